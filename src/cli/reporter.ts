import type { Diagnostic, Failure } from "../interpreters/kit/diagnostic.js";
import { counted } from "../interpreters/kit/text.js";
import type { Halt } from "../interpreters/machine.js";
import { describePlace, END_OF_INPUT_NOTE, FAILURE_TITLES, showControls } from "../text/describe.js";

const LINE_FEED = 0x0a;

/** Writes a run to the terminal. Standard output carries the program's output or the JSON, and nothing else. */
export class Reporter {
  private readonly held: Uint8Array[] = [];
  private isAtLineStart = true;

  constructor(private readonly asJson: boolean) {}

  async output(bytes: Uint8Array): Promise<void> {
    if (bytes.length === 0) return;
    if (this.asJson) {
      this.held.push(bytes);
      return;
    }
    this.isAtLineStart = bytes.at(-1) === LINE_FEED;
    await new Promise((resolve) => process.stdout.write(bytes, resolve));
  }

  /** An interpreter's own standard error is passed on as its output is. */
  standardError(bytes: Uint8Array): void {
    if (bytes.length > 0) process.stderr.write(bytes);
  }

  prompt(): void {
    if (!process.stdin.isTTY) return;
    // A program that stops mid-line has written its own prompt.
    if (this.isAtLineStart) process.stderr.write("> ");
    this.isAtLineStart = true;
  }

  warning(diagnostic: Diagnostic): void {
    this.note(describe("Warning", diagnostic));
  }

  end(ending: Halt | Failure, steps: number): void {
    if (ending.kind === "halted" && ending.atEndOfInput) this.note(END_OF_INPUT_NOTE);
    const failed = ending.kind === "failed" ? ending : undefined;
    if (this.asJson) {
      const stdout = Buffer.concat(this.held).toString();
      const result = { status: failed?.status ?? "ok", stdout, steps, error: failed?.diagnostic };
      process.stdout.write(`${JSON.stringify(result)}\n`);
    } else if (failed !== undefined) {
      this.note(describe(FAILURE_TITLES[failed.status], failed.diagnostic));
    } else if (process.stdout.isTTY && !this.isAtLineStart) {
      process.stderr.write("\n");
      this.isAtLineStart = true;
    }
  }

  stats(steps: number, bytes: number): void {
    this.note(`${counted(steps, "step")}, ${counted(bytes, "byte")}`);
  }

  private note(text: string): void {
    process.stderr.write(`${this.isAtLineStart ? "" : "\n"}${showControls(text)}\n`);
    this.isAtLineStart = true;
  }
}

function describe(title: string, diagnostic: Diagnostic): string {
  const { message, excerpt, hint, traceback } = diagnostic;
  const lines = [
    `${title}${describePlace(diagnostic)}: ${message}`,
    ...[excerpt, traceback].map((block) => block?.trimEnd().replace(/^/gm, "    ")),
    hint,
  ];
  return lines.filter((line) => line !== undefined).join("\n");
}
