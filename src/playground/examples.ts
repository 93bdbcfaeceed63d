import { examplesOf } from "../examples.js";
import { bytesOfSource } from "../interpreters/kit/source-bytes.js";
import { inListOrder, LANGUAGES } from "../interpreters/registry.js";
import type { ExampleGroup } from "./protocol.js";
import { MAX_USER_CONTENT_LENGTH } from "./stand-in/schemas.js";

const FENCE = "```";

export function loadExamples(): ExampleGroup[] {
  return inListOrder(LANGUAGES).map((language) => ({
    languageName: language.name,
    examples: examplesOf(language).map(({ title, fileName, source }) => {
      const command = `/run ${language.id}`;
      const message = `${command}\n${FENCE}\n${source}${source.endsWith("\n") ? "" : "\n"}${FENCE}`;
      const canBeTyped =
        language.typedSourceHint === undefined &&
        !language.isBinary?.(source) &&
        !source.includes(FENCE) &&
        message.length <= MAX_USER_CONTENT_LENGTH;
      if (canBeTyped) return { title, message };
      return {
        title,
        message: command,
        file: { name: fileName, base64: Buffer.from(bytesOfSource(source)).toString("base64") },
      };
    }),
  }));
}
