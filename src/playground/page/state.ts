import type {
  ActionResult,
  ExampleGroup,
  OfferedCommand,
  OpenModal,
  PageAction,
  PageEvent,
  PageFile,
  Person,
  Place,
} from "../protocol.js";
import { BOT } from "../stand-in/ids.js";
import type { Message } from "../stand-in/model.js";
import type { CommandDraft } from "./command-draft.js";
import { showNewest } from "./focus.js";
import { OFFLINE, post } from "./post.js";

/** What is in the composer. Each person has one in each place. */
export interface Draft {
  readonly text: string;
  readonly files: readonly PageFile[];
  readonly replyTo?: Message;
  readonly command?: CommandDraft;
}

export const EMPTY_DRAFT: Draft = { text: "", files: [], replyTo: undefined, command: undefined };

/** What the page shows, and the things a person can do to it. */
export class PageState {
  groups: readonly ExampleGroup[] = [];
  people: readonly Person[] = [];
  places: readonly Place[] = [];
  messages = new Map<string, Message>();
  /** Of users, roles and channels, by id. */
  names: ReadonlyMap<string, string> = new Map();
  readonly unreadPlaceIds = new Set<string>();
  /** Each tab keeps its own, also across a reload. */
  personId = sessionStorage.getItem("personId");
  placeId = sessionStorage.getItem("placeId");
  problem: string | undefined;
  modal: OpenModal | undefined;
  /** The messages that are being edited, and whose Apps menu is open. */
  editingId: string | undefined;
  menuId: string | undefined;
  /** The marked line of the list above the composer. */
  highlighted = 0;
  private allCommands: readonly OfferedCommand[] = [];
  private readonly drafts = new Map<string, Draft>();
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

  /** Someone who takes over from a person in a DM lands in their own DM. */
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

  get draft(): Draft {
    return this.drafts.get(JSON.stringify(this.actor)) ?? EMPTY_DRAFT;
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

  write(changes: Partial<Draft>): void {
    this.drafts.set(JSON.stringify(this.actor), { ...this.draft, ...changes });
    this.update({ highlighted: 0 });
  }

  /** Empties the composer at once, and fills it again if the action is refused. */
  async send(action: PageAction): Promise<void> {
    const [key, draft] = [JSON.stringify(this.actor), this.draft];
    this.drafts.delete(key);
    this.update();
    if ((await this.act(action)) || this.drafts.has(key)) return;
    this.drafts.set(key, draft);
    this.update();
  }

  /** Returns whether it was taken. */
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
    else if (event.kind === "commands") this.allCommands = event.commands;
    else if (event.kind === "deleted") for (const id of event.ids) this.messages.delete(id);
    else this.take(event.message);
    this.update();
  }

  private take(message: Message): void {
    const { id, channelId, author, interaction } = message;
    const isNew = !this.messages.has(id);
    this.messages.set(id, message);
    if (!isNew) return;
    if (channelId !== this.place?.id) this.unreadPlaceIds.add(channelId);
    else if ((interaction?.user ?? author).id === this.person?.id) showNewest();
  }

  private start({ groups, people, places, commands, messages }: PageEvent & { kind: "welcome" }): void {
    // As in Discord, a private answer does not come back after a reload.
    for (const { id, interaction } of messages) {
      if (interaction?.isPrivate && !this.messages.has(id)) this.dismissedIds.add(id);
    }
    const named = [BOT, ...people, ...places, ...places.flatMap(({ roles }) => roles)];
    this.names = new Map(named.map(({ id, name }) => [id, name]));
    this.messages = new Map(messages.map((message) => [message.id, message]));
    [this.groups, this.people, this.places, this.allCommands] = [groups, people, places, commands];
    this.problem = undefined;
  }
}
