import type { CommandOption } from "../stand-in/command-schemas.js";

export function focusComposer(): void {
  document.querySelector<HTMLElement>(".box textarea, .box .option input, .box .send")?.focus();
}

export function focusOption(option: CommandOption | undefined): void {
  if (option === undefined) focusComposer();
  else document.querySelector<HTMLElement>(`.box input[name="${CSS.escape(option.name)}"]`)?.focus();
}

export function showNewest(): void {
  // The list is reversed, so its top is the newest message.
  document.querySelector(".scroller")?.scrollTo({ top: 0 });
}

/** As in Discord, Enter sends, except with Shift or inside a code block. */
export function isSendKey({ key, shiftKey, isComposing, target }: KeyboardEvent): boolean {
  const isInCodeBlock =
    target instanceof HTMLTextAreaElement &&
    target.value.slice(0, target.selectionStart).split("```").length % 2 === 0;
  return key === "Enter" && !shiftKey && !isComposing && !isInCodeBlock;
}
