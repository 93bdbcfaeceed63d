import { afterAll } from "vitest";
import { nextId } from "../../src/playground/stand-in/ids.js";
import { StandIn } from "../../src/playground/stand-in/stand-in.js";
import { scratchFolder } from "./scratch.js";
import { until } from "./wait.js";

const standIns = [];
afterAll(() => Promise.all(standIns.map((standIn) => standIn.close())));

export async function startStandIn(options) {
  const standIn = new StandIn(options);
  await standIn.listen(0);
  standIns.push(standIn);
  return standIn;
}

/** Settings for a new installation that logs in to a stand-in. */
export function settingsFor(standIn, extra) {
  return {
    DISCORD_TOKEN: standIn.token,
    DISCORD_API_URL: standIn.apiUrl,
    TARPIT_DATA_DIR: scratchFolder(),
    ...extra,
  };
}

export const fenced = (source, tag = "") => `\`\`\`${tag}\n${source}\n\`\`\``;

/** What is in a message's first code block. */
export const outputOf = ({ content }) => /^```\n(.*?)\n```/s.exec(content)?.[1];

export const labelsOf = ({ rows }) => rows.flatMap(({ components }) => components.map(({ label }) => label));

/** A fresh channel, and people to talk in it. */
export function openChannel(standIn, fields = {}) {
  const { chat, interactions } = standIn;
  const channel = chat.addChannel(fields);
  const messages = () => [...chat.messages.values()].filter(({ channelId }) => channelId === channel.id);
  const answersTo = ({ id }) =>
    messages().filter(({ author, replyToId }) => author.isBot && replyToId === id);
  const answerTo = (message, index = 0) => until(() => answersTo(message)[index]);

  const person = (name) => {
    const user = { id: nextId(), name, isBot: false };
    const say = (content, replyTo) => chat.say(user, channel.id, content, replyTo?.id);
    const ask = (content, replyTo) => answerTo(say(content, replyTo));
    return {
      say,
      ask,
      run: (language, source) => ask(`/run ${language}\n${fenced(source)}`),
      use: (command) => interactions.useCommand(user, channel.id, command),
      press(message, label) {
        const button = message.rows[0].components.find((candidate) => candidate.label === label);
        return interactions.pressButton(user, message, button.custom_id);
      },
      /** One person's messages are handled in order, so after this their earlier ones have been. */
      catchUp: () => ask("./languages"),
    };
  };
  const current = ({ id }) => chat.messages.get(id);
  return {
    channel,
    messages,
    answersTo,
    answerTo,
    current,
    author: person("author"),
    other: person("other"),
  };
}

/** Asks for two numbers, and prints their difference. */
export const SUBTRACTION = 'out "a?" a = _input_ out "b?" b = _input_ out a - b';
