import { until } from "./wait.js";

export const fenced = (source, tag = "") => `\`\`\`${tag}\n${source}\n\`\`\``;

export const componentsOf = ({ rows }) => rows.flatMap(({ components }) => components);

/** Returns a modal's text inputs, selects and uploads by custom id, each with its `label`. */
export const fieldsOf = ({ components }) =>
  Object.fromEntries(
    components
      .filter((part) => part.component)
      .map(({ label, component }) => [component.custom_id, { ...component, label }]),
  );

/** Lets a test pass a person, a role or a channel where Discord wants its id. */
const withIds = (values) =>
  Object.fromEntries(
    Object.entries(values).map(([name, value]) => [
      name,
      value?.id && !("base64" in value) ? value.id : value,
    ]),
  );

/**
 * Returns what one person can do in one channel.
 *
 * The interactions (`use` and below) throw if Discord's client would not send them. They resolve to a message
 * (new, or updated in place; after "thinking", the one that fills it), a modal, "acknowledged", "unanswered",
 * or "deleted" if the bot took its "thinking" message away.
 */
export function personIn(standIn, channel, user, answerTo) {
  const { chat, interactions } = standIn;
  const say = (content, replyTo, options) => chat.say(user, channel.id, content, replyTo?.id, options);
  const ask = (content, replyTo, options) => answerTo(say(content, replyTo, options));

  async function filled(pending) {
    const result = await pending;
    if (!result.isLoading) return result;
    await until(() => !chat.messages.get(result.id)?.isLoading);
    return chat.messages.get(result.id) ?? "deleted";
  }

  return {
    id: user.id,
    user,
    /** `say(content, replyTo?, { files: [file(...)], pingsReplied: false }?)` returns the message. */
    say,
    /** Like `say`, but resolves to the bot's first reply to it. */
    ask,
    run: (language, source) => ask(`/run ${language}\n${fenced(source)}`),
    /** One person's messages are handled in order, so when this resolves their earlier messages are done. */
    catchUp: () => ask("./languages"),
    edit: (message, content) => chat.reword(user, message, content),
    /** Deleting several messages at once is a bulk delete. */
    delete: (...messages) => chat.remove(messages),
    pin: (message) => chat.decorate(message, { isPinned: true }),
    /** Lists the channel's messages, without other people's ephemeral messages. */
    sees: () =>
      chat
        .messagesIn(channel.id)
        .filter(({ interaction }) => !interaction?.isPrivate || interaction.user.id === user.id),

    /** `use("challenge create", { title: "a", file: file(...), who: other }, { isOpenedToAll: true }?)` */
    use: (command, values = {}, how = {}) =>
      filled(interactions.useCommand(user, channel.id, command, withIds(values), how)),
    /** `complete("run", "language", { language: "la" })` resolves to the choices. */
    complete: (command, focused, values = {}) =>
      interactions.useCommand(user, channel.id, command, withIds(values), { focused }),
    /** A message's context menu: `useOn(message, "Run code")`. */
    useOn: (message, command) => filled(interactions.useOnMessage(user, message, command)),
    /** Presses a button by its label, emoji or custom id, on the message as it was when the test read it. */
    press(message, name) {
      const button = componentsOf(message).find(({ label, emoji, custom_id }) =>
        [label, emoji?.name, custom_id].includes(name),
      );
      if (button === undefined)
        throw new Error(`There is no "${name}" among ${JSON.stringify(message.rows)}.`);
      return filled(interactions.pressButton(user, message, button.custom_id));
    },
    /** Picks options, by label or value, in the select that has them. */
    pick(message, ...names) {
      const isNamed = ({ label, value }) => names.includes(label) || names.includes(value);
      const select = componentsOf(message).find(({ options }) => options?.some(isNamed));
      if (select === undefined)
        throw new Error(`There is no "${names}" among ${JSON.stringify(message.rows)}.`);
      const values = select.options.filter(isNamed).map(({ value }) => value);
      return filled(interactions.pick(user, message, select.custom_id, values));
    },
    /** Sends a custom id that the message need not have: as a button, or with `values` as a select. */
    forge: (message, customId, values) => filled(interactions.forge(user, message, customId, values)),
    /**
     * `submit(modal, { code: "text", language: ["lain"], upload: [file(...)] })`, by custom id. Fields left out keep
     * their prefill. To forge one, pass `{ ...modal, custom_id }`.
     */
    submit: (modal, values) => filled(interactions.submit(user, modal, values)),
  };
}
