const ESCAPE = "\x1b";
/** This is a code for a colour or for the cursor. No real one has longer parameters. */
const TERMINAL_CODE = new RegExp(`${ESCAPE}(?:\\[[0-?]{0,64}[@-~]|c)`, "g");

/** Leaves every other byte as it is, even if the output is not UTF-8. */
export function withoutTerminalCodes(output: Buffer): Buffer {
  if (!output.includes(ESCAPE)) return output;
  return Buffer.from(output.toString("latin1").replace(TERMINAL_CODE, ""), "latin1");
}
