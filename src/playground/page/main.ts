import { html, render, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { repeat } from "lit/directives/repeat.js";
import type { Message } from "../stand-in/model.js";
import { openCommand } from "./command-box.js";
import { attach, composerView } from "./composer.js";
import { markdownView } from "./markdown.js";
import { messageView } from "./message.js";
import { modalView } from "./modal.js";
import { examplesView, placesView, titleOf } from "./sidebars.js";
import { PageState } from "./state.js";
import { slashCommandsIn } from "./unsent-command.js";

/** Relative times, such as "in 5 minutes", are redrawn this often. */
const CLOCK_INTERVAL_MS = 15_000;

const state = new PageState(() => render(pageView(), document.body));

function cachedMessageView(message: Message): unknown {
  const target = state.messages.get(message.replyToId ?? "");
  // A public answer to a button on a private message must not quote the private message.
  const repliedTo = target?.interaction?.isPrivate ? undefined : target;
  const tick = message.author.isBot && Math.floor(Date.now() / CLOCK_INTERVAL_MS);
  const inputs = [
    message,
    repliedTo,
    state.person,
    state.editingId === message.id,
    state.menuId === message.id,
  ];
  return guard([...inputs, state.commands.length, tick], () => messageView(state, message, repliedTo));
}

function onDrop(event: DragEvent): void {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  void attach(state, event.dataTransfer.files);
}

/** As in Discord, a click on a command's mention starts that command, if the person may use it here. */
function openMentionedCommand({ target }: Event): void {
  const mentioned = (target as HTMLElement).closest<HTMLElement>("[data-command]")?.dataset.command;
  const definition = slashCommandsIn(state.commands).find(({ name }) => name === mentioned);
  if (definition !== undefined) openCommand(state, { definition, fields: new Map(), suggestions: [] });
}

function pageView(): TemplateResult {
  const { place } = state;
  return html`
    ${placesView(state)}
    <main @dragover=${(event: Event) => event.preventDefault()} @drop=${onDrop}>
      <header><strong>${titleOf(place)}</strong> <span>${place?.topic}</span></header>
      <div class="scroller" @click=${openMentionedCommand}>
        <div>
          <section class="welcome" ?hidden=${place === undefined}>
            <h2>${place?.kind === "channel" ? "Welcome to " : ""}${titleOf(place)}</h2>
            <p>${markdownView(place?.welcome ?? "", state.names)}</p>
          </section>
          <discord-messages no-background role="log">${repeat(state.shownMessages, ({ id }) => id, cachedMessageView)}</discord-messages>
        </div>
      </div>
      ${composerView(state)}
    </main>
    ${examplesView(state)}
    ${modalView(state)}
  `;
}

function closeMenu(): void {
  if (state.menuId !== undefined) state.update({ menuId: undefined });
}

document.addEventListener("click", closeMenu);
document.addEventListener("keydown", ({ key }) => key === "Escape" && closeMenu());
setInterval(() => state.update(), CLOCK_INTERVAL_MS);
state.update();
state.connect();
