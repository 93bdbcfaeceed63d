import type { PageAction, PageFile } from "../action-schema.js";
import type {
  ActionResult,
  ExampleGroup,
  OfferedCommand,
  OpenModal,
  PageEvent,
  Person,
  Place,
} from "../protocol.js";
import { BOT } from "../stand-in/ids.js";
import type { Message } from "../stand-in/model.js";
import { showNewest } from "./focus.js";
import type { Names } from "./markdown.js";
import type { UnsentCommand } from "./unsent-command.js";

const OFFLINE = "Tarpit is not running. This page reconnects when it is back.";

/** The composer is the box in which a person writes. Its content is kept for each person in each place. */
export interface ComposerContent {
  readonly text: string;
  readonly files: readonly PageFile[];
  readonly replyTo?: Message;
  readonly command?: UnsentCommand;
}

export const EMPTY_COMPOSER: ComposerContent = {
  text: "",
  files: [],
  replyTo: undefined,
  command: undefined,
};

/** Holds what the page shows, and has a method for each thing that a person can do. */
export class PageState {
  groups: readonly ExampleGroup[] = [];
  people: readonly Person[] = [];
  places: readonly Place[] = [];
  messages = new Map<string, Message>();
  names: Names = new Map();
  readonly unreadPlaceIds = new Set<string>();
  /** Each tab keeps its own person and place, even across a reload. */
  personId = sessionStorage.getItem("personId");
  placeId = sessionStorage.getItem("placeId");
  problem: string | undefined;
  modal: OpenModal | undefined;
  /** These name the message that is being edited, and the message whose Apps menu is open. */
  editingId: string | undefined;
  menuId: string | undefined;
  /** This is the index of the highlighted line in the picker. */
  highlighted = 0;
  private allCommands: readonly OfferedCommand[] = [];
  private readonly composers = new Map<string, ComposerContent>();
  private readonly dismissedIds = new Set<string>();
  /** Actions go out one at a time, so that lines typed quickly keep their order. */
  private lastAction: Promise<unknown> = Promise.resolve();

  constructor(private readonly draw: () => void) {}

  get person(): Person | undefined {
    return this.people.find(({ id }) => id === this.personId) ?? this.people[0];
  }

  get ownPlaces(): Place[] {
    return this.places.filter(({ ownerId }) => ownerId === undefined || ownerId === this.person?.id);
  }

  /** After a switch of person in a DM, the page shows the new person's own DM. */
  get place(): Place | undefined {
    const chosen = this.places.find(({ id }) => id === this.placeId) ?? this.places[0];
    return chosen?.kind === "dm" ? this.ownPlaces.find(({ kind }) => kind === "dm") : chosen;
  }

  get actor(): Pick<PageAction, "userId" | "channelId"> {
    return { userId: this.person?.id, channelId: this.place?.id };
  }

  get commands(): OfferedCommand[] {
    const { userId = "", channelId = "" } = this.actor;
    return this.allCommands.filter(({ userIds }) => userIds[channelId]?.includes(userId));
  }

  get shownMessages(): Message[] {
    const { userId, channelId } = this.actor;
    return [...this.messages.values()].filter(
      ({ id, channelId: own, interaction }) =>
        own === channelId &&
        !this.dismissedIds.has(id) &&
        (!interaction?.isPrivate || interaction.user.id === userId),
    );
  }

  get composer(): ComposerContent {
    return this.composers.get(JSON.stringify(this.actor)) ?? EMPTY_COMPOSER;
  }

  connect(): void {
    const events = new EventSource("events");
    events.addEventListener("message", ({ data }) => this.receive(JSON.parse(data)));
    events.addEventListener("error", () => this.update({ problem: OFFLINE }));
  }

  update(
    changes: Partial<Pick<PageState, "problem" | "modal" | "editingId" | "menuId" | "highlighted">> = {},
  ): void {
    Object.assign(this, changes);
    this.draw();
  }

  go(changes: { personId: string } | { placeId: string }): void {
    Object.assign(this, changes);
    for (const [key, id] of Object.entries(changes)) sessionStorage.setItem(key, id);
    this.unreadPlaceIds.delete(this.place?.id ?? "");
    this.update({ problem: undefined, editingId: undefined, menuId: undefined, highlighted: 0 });
    showNewest();
  }

  write(changes: Partial<ComposerContent>): void {
    this.composers.set(JSON.stringify(this.actor), { ...this.composer, ...changes });
    this.update({ highlighted: 0 });
  }

  /** Empties the composer at once, and fills it again if the action is refused. */
  async send(action: PageAction): Promise<void> {
    const [key, content] = [JSON.stringify(this.actor), this.composer];
    this.composers.delete(key);
    this.update();
    if ((await this.act(action)) || this.composers.has(key)) return;
    this.composers.set(key, content);
    this.update();
  }

  /** Sends an action, and returns whether the stand-in accepted it. */
  async act(action: PageAction): Promise<boolean> {
    const whole = { ...this.actor, ...action };
    const result: Promise<ActionResult> = this.lastAction.then(() => post(whole));
    this.lastAction = result;
    const { problem, modal = this.modal } = await result;
    this.update({ problem, modal });
    return problem === undefined;
  }

  dismiss({ id }: Message): void {
    this.dismissedIds.add(id);
    this.update();
  }

  private receive(event: PageEvent): void {
    if (event.kind === "welcome") this.start(event);
    else if (event.kind === "scene") this.setScene(event);
    else if (event.kind === "commands") this.allCommands = event.commands;
    else if (event.kind === "deleted") for (const id of event.ids) this.messages.delete(id);
    else this.addMessage(event.message);
    this.update();
  }

  private addMessage(message: Message): void {
    const { id, channelId, author, interaction } = message;
    const isNew = !this.messages.has(id);
    this.messages.set(id, message);
    if (!isNew) return;
    if (channelId !== this.place?.id) this.unreadPlaceIds.add(channelId);
    else if ((interaction?.user ?? author).id === this.person?.id) showNewest();
  }

  private start(welcome: PageEvent & { kind: "welcome" }): void {
    const { groups, commands, messages } = welcome;
    // As in Discord, a private answer does not come back after a reload.
    for (const { id, interaction } of messages) {
      if (interaction?.isPrivate && !this.messages.has(id)) this.dismissedIds.add(id);
    }
    this.setScene(welcome);
    this.messages = new Map(messages.map((message) => [message.id, message]));
    [this.groups, this.allCommands] = [groups, commands];
    this.problem = undefined;
  }

  private setScene({ people, places }: Pick<PageState, "people" | "places">): void {
    const named = [BOT, ...people, ...places, ...places.flatMap(({ roles }) => roles)];
    this.names = new Map(named.map(({ id, name }) => [id, name]));
    [this.people, this.places] = [people, places];
  }
}

export async function post(action: PageAction): Promise<ActionResult> {
  try {
    const response = await fetch("actions", { method: "POST", body: JSON.stringify(action) });
    return response.ok ? await response.json() : { problem: `The playground answered ${response.status}.` };
  } catch {
    return { problem: OFFLINE };
  }
}
