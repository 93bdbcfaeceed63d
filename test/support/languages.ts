import { file } from "./discord.js";
import { until } from "./wait.js";

/** `tableFile({ up: "+" })` is a substitution table over brainfuck, to attach. */
export const tableFile = (words, name = "table.json") =>
  file(name, JSON.stringify({ base: "brainfuck", words }));

/** In this language `hi` prints "A", and `echo` reads a byte and prints it. */
export const GREETER = { hi: "[-]++++++++[>++++++++<-]>+.[-]<", echo: ",." };

/** An engine's first run may be slow enough for a live message. This waits for the answer that takes its place. */
export async function settled(person, pending) {
  const { id } = await pending;
  return until(() =>
    person.sees().find((message) => message.id === id && !message.content.includes("**Running…**")),
  );
}

/** Adds a language as a person would: `/language add`, and then Save. Resolves to the message that says so. */
export async function addLanguage(person, name, options = {}) {
  const preview = await settled(
    person,
    person.use("language add", { name, file: tableFile(GREETER), ...options }),
  );
  await person.press(preview, "Save");
  return until(() =>
    person.sees().find(({ id, content }) => id === preview.id && content.includes("is saved")),
  );
}
