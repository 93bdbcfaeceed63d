import { until } from "./wait.js";

/** Talks to a playground through its page's routes. */
export function playgroundClient(url) {
  async function welcome() {
    let text = "";
    for await (const chunk of (await fetch(`${url}/events`)).body.pipeThrough(new TextDecoderStream())) {
      text += chunk;
      if (text.includes("\n\n")) break;
    }
    return JSON.parse(text.slice("data: ".length, text.indexOf("\n\n")));
  }

  const messages = async () => (await welcome()).messages;
  /** Takes a `PageAction`. */
  const act = async (action) =>
    (await fetch(`${url}/actions`, { method: "POST", body: JSON.stringify(action) })).json();

  async function ask(content, replyTo) {
    const countBefore = (await messages()).length;
    await act({ kind: "say", content, replyToId: replyTo?.id });
    return until(async () => (await messages()).slice(countBefore).find(({ author }) => author.isBot));
  }

  return { act, ask, messages, welcome };
}
