const ESCAPE = "\x1b";
const BELL = "\x07";
/** No real code is longer than these allow. Node's own pattern has no such bounds, and can take many seconds. */
const CODES = {
  colourOrCursor: "\\[[0-?]{0,64}[@-~]",
  titleOrLink: `\\][^${BELL}${ESCAPE}\\n]{0,512}(?:${BELL}|${ESCAPE}\\\\)`,
  characterSet: "\\([0B]",
  resetOrSavedCursor: "[c78]",
};
const TERMINAL_CODE = new RegExp(`${ESCAPE}(?:${Object.values(CODES).join("|")})`, "g");

export function textWithoutTerminalCodes(text: string): string {
  return text.replace(TERMINAL_CODE, "");
}

/** Leaves every other byte as it is, even if the output is not UTF-8. */
export function withoutTerminalCodes(output: Buffer): Buffer {
  if (!output.includes(ESCAPE)) return output;
  return Buffer.from(textWithoutTerminalCodes(output.toString("latin1")), "latin1");
}
