import {
  type APIButtonComponent,
  type APILabelComponent,
  type APIModalInteractionResponseCallbackData,
  type APISelectMenuOption,
  ButtonStyle,
  ComponentType,
  TextInputStyle,
} from "discord.js";
import { characterStart } from "../interpreters/kit/text.js";

export type Modal = APIModalInteractionResponseCallbackData;

/** Discord's limits. */
export const MAX_FIELD_LENGTH = 4000;
export const MAX_CHOICES = 25;
const MAX_DESCRIPTION_LENGTH = 100;

type Style = ButtonStyle.Primary | ButtonStyle.Secondary | ButtonStyle.Success | ButtonStyle.Danger;

/** `customId` is a control's name, then a colon and its argument. It lives on in posted messages. */
export function button(
  label: string,
  customId: string,
  style: Style = ButtonStyle.Secondary,
): APIButtonComponent {
  return { type: ComponentType.Button, style, label, custom_id: customId };
}

/** For a modal with a prefill: Discord's phone app shows what it first saw under an id. Readers ignore the suffix. */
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
  const shown =
    description === undefined || description.length <= MAX_DESCRIPTION_LENGTH
      ? description
      : `${description.slice(0, characterStart(description, MAX_DESCRIPTION_LENGTH - 1))}…`;
  return { type: ComponentType.Label, label, description: shown, component };
}
