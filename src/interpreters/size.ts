// A program has one size wherever it is shown, which is the size that a challenge's judge gives it.
import { bytesOfSource } from "./kit/source-bytes.js";
import type { Language } from "./machine.js";

/** Gives the source as its language sees it, without a byte-order mark or CRLFs. */
export function normalise(source: string, language?: Language): string {
  return language?.isBinary?.(source) ? source : source.replace(/^\ufeff/, "").replaceAll("\r\n", "\n");
}

/** Chat and editors add a final line break that the author never meant. In a binary source, that byte is data. */
export function endsInLineBreak(source: string, language: Language | undefined): boolean {
  return source.endsWith("\n") && !language?.isBinary?.(source);
}

/** Gives a program's size. Its final line break is free, unless the language needs it to finish a command. */
export function countedBytes(source: string, language: Language | undefined): number {
  const code = normalise(source, language);
  const isLineBreakFree = endsInLineBreak(code, language) && !language?.needsFinalLineBreak?.(code);
  return bytesAsItIs(isLineBreakFree ? code.slice(0, -1) : code, language);
}

/** Counts a normalised source with any final line break, for the judge, which finds out whether that is free. */
export function bytesAsItIs(code: string, language: Language | undefined): number {
  return bytesOfSource(language?.countedSource?.(code) ?? code).length;
}
