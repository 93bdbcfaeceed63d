import { ChannelType } from "discord-api-types/v10";
import { expect } from "vitest";
import { DOUBLE } from "./challenges.js";
import { componentsOf, file, openServer } from "./discord.js";
import { until } from "./wait.js";

export const isPrivate = (message) => message.interaction?.isPrivate === true;
export const asFile = (fields) => file("challenge.json", JSON.stringify(fields));

/** A channel in a server of its own, with what challenge tests do there. */
export function openCourse(standIn, { isThread = false } = {}) {
  const server = openServer(standIn);
  const thread = isThread && { type: ChannelType.PublicThread, parentId: server.openChannel().channel.id };
  const place = server.openChannel(thread || {});
  const posted = (text) =>
    place.messages().filter((each) => each.author.isBot && !isPrivate(each) && each.content.includes(text));

  async function cardFor(answer) {
    expect(answer.content).toContain("is open");
    const title = /\*\*(.+?)\*\*/.exec(answer.content)[1];
    const card = await until(() => posted(`⛳ ${title}`)[0]);
    return { card, id: componentsOf(card)[0].custom_id.split(":")[1] };
  }

  return Object.assign(place, {
    server,
    /** The bot's public messages that hold this text. */
    posted,
    cardFor,
    create: async (fields = {}, options = {}) =>
      cardFor(
        await place.host.use("challenge create", { file: asFile({ ...DOUBLE, ...fields }), ...options }),
      ),
    cardSays: (card, text) => place.when(card, ({ content }) => content.includes(text)),
    async close(id) {
      await place.host.press(await place.host.use("challenge close", { challenge: id }), "Close it now");
      return until(() => posted("the results")[0]);
    },
  });
}

/** Through the card's button and its form. Resolves to the verdict. */
export async function enter(person, card, code, { language = "aeav", button = "Submit" } = {}) {
  return person.submit(await person.press(card, button), { language: [language], code });
}
