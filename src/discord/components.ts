import {
  type APIButtonComponent,
  type APILabelComponent,
  type APIModalInteractionResponseCallbackData,
  type APISelectMenuOption,
  type APIStringSelectComponent,
  ButtonStyle,
  ComponentType,
  TextInputStyle,
} from "discord.js";
import { characterStart } from "../interpreters/kit/text.js";

export type Modal = APIModalInteractionResponseCallbackData;

/** Discord sets these limits on a modal's text field, on a list of choices and on a field's description. */
export const MAX_FIELD_LENGTH = 4000;
export const MAX_CHOICES = 25;
export const MAX_DESCRIPTION_LENGTH = 100;

export type Style = ButtonStyle.Primary | ButtonStyle.Secondary | ButtonStyle.Success | ButtonStyle.Danger;

/** `customId` is a control's name, a colon and an argument. Posted messages keep it, so it must keep working. */
export function button(
  label: string,
  customId: string,
  style: Style = ButtonStyle.Secondary,
): APIButtonComponent {
  return { type: ComponentType.Button, style, label, custom_id: customId };
}

/** Makes a row that holds one select. Discord refuses an empty select, so with no options there is no row. */
export function selectRows(
  customId: string,
  placeholder: string,
  options: APISelectMenuOption[],
): APIStringSelectComponent[][] {
  if (options.length === 0) return [];
  return [[{ type: ComponentType.StringSelect, custom_id: customId, placeholder, options }]];
}

/**
 * Adds a unique suffix to the id of a prefilled modal, because Discord's phone app keeps showing the text that it first
 * saw under an id. The handlers ignore the suffix.
 */
export function freshId(customId: string): string {
  return `${customId}:${Date.now().toString(36)}`;
}

interface Field {
  readonly id: string;
  readonly label: string;
  readonly description?: string | undefined;
  readonly isRequired?: boolean;
}

export function textField(
  field: Field & { readonly value?: string | undefined; readonly isOneLine?: boolean },
): APILabelComponent {
  return labelled(field, {
    type: ComponentType.TextInput,
    custom_id: field.id,
    style: field.isOneLine ? TextInputStyle.Short : TextInputStyle.Paragraph,
    required: field.isRequired ?? false,
    value: field.value || undefined,
  });
}

export function selectField(
  field: Field & { readonly options: readonly APISelectMenuOption[] },
): APILabelComponent {
  return labelled(field, {
    type: ComponentType.StringSelect,
    custom_id: field.id,
    required: field.isRequired ?? false,
    options: [...field.options],
  });
}

export function fileField(field: Field): APILabelComponent {
  return labelled(field, {
    type: ComponentType.FileUpload,
    custom_id: field.id,
    required: field.isRequired ?? false,
    max_values: 1,
  });
}

function labelled(
  { label, description }: Field,
  component: APILabelComponent["component"],
): APILabelComponent {
  const shown = description && ellipsize(description, MAX_DESCRIPTION_LENGTH);
  return { type: ComponentType.Label, label, description: shown, component };
}

export function ellipsize(text: string, maxLength: number): string {
  return text.length <= maxLength ? text : `${text.slice(0, characterStart(text, maxLength - 1))}…`;
}
