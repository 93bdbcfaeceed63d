import type { Diagnostic, FailureStatus } from "../interpreters/kit/diagnostic.js";

export const FAILURE_TITLES: Readonly<Record<FailureStatus, string>> = {
  syntax_error: "Syntax error",
  runtime_error: "Runtime error",
  step_limit: "Step limit reached",
  output_limit: "Output limit reached",
  memory_limit: "Memory limit reached",
  time_limit: "Time limit reached",
};

export const END_OF_INPUT_NOTE = "The program stopped at a read, because input had ended.";

/** Control characters move a terminal's cursor or reorder the text around them. Tabs and line feeds are harmless. */
const CONTROLS = /[^\P{Cc}\t\n]|[\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;
const CONTROL_PICTURES_START = 0x2400;

/** Swaps each control character for one visible character, so that carets stay aligned. */
export function showControls(text: string): string {
  return text.replace(CONTROLS, (control) =>
    control < " " ? String.fromCharCode(CONTROL_PICTURES_START + control.charCodeAt(0)) : "\ufffd",
  );
}

/** The words that follow a title, such as " at line 3, column 5". */
export function describePlace({ line, column, remark }: Diagnostic): string {
  if (line === undefined) return "";
  return ` at line ${line}, column ${column}${remark === undefined ? "" : ` (${remark})`}`;
}
