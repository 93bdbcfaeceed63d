import type { ActionResult, ExampleGroup, PageAction, PageEvent } from "../protocol.js";
import type { Message } from "../stand-in/model.js";

const OFFLINE = "Tarpit is not running. This page reconnects when it is back.";

/** What the page shows, and the things a person can do to it. */
export class PageState {
  groups: readonly ExampleGroup[] = [];
  messages = new Map<string, Message>();
  text = "";
  replyTo: Message | undefined;
  problem: string | undefined;
  /** Actions go out one at a time, so that lines typed quickly keep their order. */
  private lastAction: Promise<unknown> = Promise.resolve();

  constructor(private readonly draw: () => void) {}

  connect(): void {
    const events = new EventSource("events");
    events.addEventListener("message", ({ data }) => this.receive(JSON.parse(data)));
    events.addEventListener("error", () => this.update({ problem: OFFLINE }));
  }

  update(changes: Partial<Pick<PageState, "groups" | "messages" | "text" | "replyTo" | "problem">>): void {
    Object.assign(this, changes);
    this.draw();
  }

  async send(): Promise<void> {
    const { text, replyTo } = this;
    if (text.trim() === "") return;
    this.update({ text: "", replyTo: undefined });
    const wasTaken = await this.act({ kind: "say", content: text, replyToId: replyTo?.id });
    if (!wasTaken && this.text === "") this.update({ text, replyTo });
  }

  async act(action: PageAction): Promise<boolean> {
    const result = this.lastAction.then(() => post(action));
    this.lastAction = result;
    const { problem } = await result;
    this.update({ problem });
    return problem === undefined;
  }

  dismiss({ id }: Message): void {
    this.messages.delete(id);
    this.draw();
  }

  private receive(event: PageEvent): void {
    if (event.kind === "message") {
      this.update({ messages: this.messages.set(event.message.id, event.message) });
      return;
    }
    // As in Discord, a private answer does not come back after a reload.
    const lasting = event.messages.filter(({ interaction }) => !interaction?.isPrivate);
    this.update({
      groups: event.groups,
      messages: new Map(lasting.map((message) => [message.id, message])),
      problem: undefined,
    });
  }
}

async function post(action: PageAction): Promise<ActionResult> {
  try {
    const response = await fetch("actions", { method: "POST", body: JSON.stringify(action) });
    return response.ok ? await response.json() : { problem: `The playground answered ${response.status}.` };
  } catch {
    return { problem: OFFLINE };
  }
}
