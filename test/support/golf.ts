import { ChannelType } from "discord-api-types/v10";
import pg from "pg";
import { expect } from "vitest";
import { GRACE_SECONDS } from "../../src/challenges/closing.js";
import { DOUBLE } from "./challenges.js";
import { componentsOf, file, openServer } from "./discord.js";
import { embeddedLogin } from "./stored.js";
import { until } from "./wait.js";

export const isPrivate = (message) => message.interaction?.isPrivate === true;
export const asFile = (fields) => file("challenge.json", JSON.stringify(fields));

/** Spares a test the wait for the last entries. A deadline that has passed is moved back until its challenge closes. */
export async function skipGrace({ TARPIT_DATA_DIR: dataDir }) {
  const db = new pg.Client(embeddedLogin(dataDir));
  await db.connect();
  try {
    const { rows } = await db.query("select id from challenges where not is_closed and deadline < now()");
    const ids = rows.map(({ id }) => id);
    const move = "update challenges set deadline = deadline + make_interval(secs => $2) where id = any($1)";
    await db.query(move, [ids, -GRACE_SECONDS]);
    const open = "select from challenges where id = any($1) and not is_closed";
    await until(async () => (await db.query(open, [ids])).rowCount === 0);
    await db.query(move, [ids, GRACE_SECONDS]);
  } finally {
    await db.end();
  }
}

/** Opens a channel in a server of its own, with helpers for hosting a challenge there. */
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
    /** Lists the bot's public messages that hold this text. */
    posted,
    cardFor,
    create: async (fields = {}, options = {}) =>
      cardFor(
        await place.host.use("challenge create", { file: asFile({ ...DOUBLE, ...fields }), ...options }),
      ),
    cardSays: (card, text) => place.when(card, ({ content }) => content.includes(text)),
    async close(id, settings) {
      await place.host.press(await place.host.use("challenge close", { challenge: id }), "Close it now");
      await skipGrace(settings);
      return until(() => posted("the results")[0]);
    },
  });
}

/** Enters a challenge through the card's button and its form, and resolves to the verdict. */
export async function enter(person, card, code, { language = "aeav", button = "Submit" } = {}) {
  return person.submit(await person.press(card, button), { language: [language], code });
}

/** Returns each row of a board as "rank name score". */
export function rowsOf({ content }, people) {
  const rows = [...content.matchAll(/^(🥇|🥈|🥉|`\d+\.`) <@(\d+)> · \*\*([\d,]+)/gm)];
  return rows.map(([, mark, id, score]) => {
    const rank = 1 + ["🥇", "🥈", "🥉"].indexOf(mark) || mark.replace(/\D/g, "");
    return `${rank} ${people.find((person) => person.id === id).user.name} ${score}`;
  });
}
