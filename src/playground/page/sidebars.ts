import { html, nothing, type TemplateResult } from "lit";
import type { Example, ExampleGroup, Person, Place } from "../protocol.js";
import { avatarOf } from "./avatar.js";
import { focusComposer } from "./focus.js";
import { EMPTY_COMPOSER, type PageState } from "./state.js";

const SIGNS = { channel: "#", thread: "↳", dm: "@" };

export function titleOf(place: Place | undefined): string {
  if (place === undefined) return "";
  return place.kind === "thread" ? place.name : SIGNS[place.kind] + place.name;
}

export function placesView(state: PageState): TemplateResult {
  const go = (changes: Parameters<PageState["go"]>[0]): void => {
    state.go(changes);
    focusComposer();
  };
  const placeView = ({ id, name, kind, section }: Place, index: number, all: Place[]): TemplateResult =>
    html`${section === all[index - 1]?.section ? nothing : html`<h2>${section}</h2>`}
      <button
        type="button"
        class="${kind} ${state.unreadPlaceIds.has(id) ? "unread" : ""}"
        aria-current=${id === state.place?.id}
        @click=${() => go({ placeId: id })}
      ><span class="sign" aria-hidden="true">${SIGNS[kind]}</span>${name}</button>`;
  const personView = (person: Person): TemplateResult =>
    html`<button type="button" aria-current=${person === state.person} @click=${() => go({ personId: person.id })}>
      <img src=${avatarOf(person)} alt="" /><span>${person.name}<small>${person.about}</small></span>
    </button>`;

  return html`<aside class="places">
    <h1>Tarpit</h1>
    <nav aria-label="Places">${state.ownPlaces.map(placeView)}</nav>
    <nav class="people" aria-label="People"><h2>You are</h2>${state.people.map(personView)}</nav>
  </aside>`;
}

export function examplesView(state: PageState): TemplateResult {
  const pick = ({ message, file }: Example): void => {
    state.write({ ...EMPTY_COMPOSER, text: message, files: file === undefined ? [] : [file] });
    focusComposer();
  };
  // Browsers keep only one `details` element of each name open, so one language is open at a time.
  const groupView = ({ languageName, examples }: ExampleGroup, index: number): TemplateResult =>
    html`<details name="language" ?open=${index === 0}>
      <summary>${languageName}</summary>
      ${examples.map((example) => html`<button type="button" class="example" @click=${() => pick(example)}>${example.title}</button>`)}
    </details>`;

  return html`<aside class="examples">
    <h1>Examples</h1>
    <nav aria-label="Examples">${state.groups.map(groupView)}</nav>
  </aside>`;
}
