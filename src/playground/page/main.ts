import { html, render, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { repeat } from "lit/directives/repeat.js";
import type { ExampleGroup } from "../protocol.js";
import type { Message } from "../stand-in/model.js";
import { composerView, focusComposer } from "./composer.js";
import { type MessageActions, messageView } from "./message.js";
import { PageState } from "./state.js";

const state = new PageState(() => render(pageView(), document.body));

const actions: MessageActions = {
  reply(message: Message): void {
    state.update({ replyTo: message });
    focusComposer();
  },
  press: ({ id }: Message, customId: string): void =>
    void state.act({ kind: "press", messageId: id, customId }),
  dismiss: (message: Message): void => state.dismiss(message),
};

function groupView({ languageName, examples }: ExampleGroup): TemplateResult {
  const pick = (text: string): void => {
    state.update({ text, replyTo: undefined });
    focusComposer();
  };
  return html`<h2>${languageName}</h2>
    ${examples.map(({ title, message }) => html`<button type="button" @click=${() => pick(message)}>${title}</button>`)}`;
}

function pageView(): TemplateResult {
  const { groups, messages } = state;
  const entryView = (message: Message): unknown => {
    const repliedTo = messages.get(message.replyToId ?? "");
    return guard([message, repliedTo], () => messageView(message, repliedTo, actions));
  };
  return html`
    <aside>
      <h1>Tarpit</h1>
      <nav aria-label="Examples">${groups.map(groupView)}</nav>
    </aside>
    <main>
      <header><strong># playground</strong> <span>The real bot, on a stand-in for Discord on this machine</span></header>
      <div class="scroller">
        <div>
          <section class="welcome">
            <h2>Welcome to #playground</h2>
            <p>Pick an example and press Enter. If the program asks for input, reply to it. <code>/help</code> has more.</p>
          </section>
          <discord-messages no-background role="log">${repeat(messages.values(), ({ id }) => id, entryView)}</discord-messages>
        </div>
      </div>
      ${composerView(state)}
    </main>
  `;
}

state.update({});
state.connect();
