import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { PageState } from "./state.js";

/** The box grows with its text up to this many lines, and then scrolls. */
const MAX_ROWS = 16;

export function focusComposer(): void {
  document.querySelector("textarea")?.focus();
}

export function composerView(state: PageState): TemplateResult {
  const { text, replyTo, problem } = state;
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    void state.send();
    // The list is reversed, so its top is the newest message.
    document.querySelector(".scroller")?.scrollTo({ top: 0 });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Escape") state.update({ replyTo: undefined });
    if (event.key === "Enter" && !event.shiftKey && !event.isComposing && !isInCodeBlock(event.target))
      onSubmit(event);
  };
  const onInput = ({ target }: Event): void => state.update({ text: (target as HTMLTextAreaElement).value });
  const replying = html`<div class="replying">
    <span>Replying to <strong>${replyTo?.author.name}</strong></span>
    <button type="button" aria-label="Cancel the reply" @click=${() => state.update({ replyTo: undefined })}>✕</button>
  </div>`;

  return html`<form @submit=${onSubmit}>
    <p class="problem" role="alert">${problem}</p>
    ${replyTo === undefined ? nothing : replying}
    <div class="box">
      <textarea
        aria-label="Message"
        placeholder="Message #playground"
        spellcheck="false"
        autofocus
        rows=${Math.min(MAX_ROWS, text.split("\n").length)}
        .value=${live(text)}
        @input=${onInput}
        @keydown=${onKeyDown}
      ></textarea>
      <button class="send" type="submit">Send</button>
    </div>
  </form>`;
}

/** As in Discord, Enter inside a code block starts a new line. */
function isInCodeBlock(target: EventTarget | null): boolean {
  return (
    target instanceof HTMLTextAreaElement &&
    target.value.slice(0, target.selectionStart).split("```").length % 2 === 0
  );
}
