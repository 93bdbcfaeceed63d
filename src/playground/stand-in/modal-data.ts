// What a person fills in on a modal or picks in a select, checked as Discord's client checks it.
import { ComponentType, TextInputStyle } from "discord-api-types/v10";
import { MAX_INPUT_LENGTH } from "./component-schemas.js";
import { hasFileType } from "./files.js";
import type { FieldValue, FileUpload, Label, Modal, Select, TextInput } from "./model.js";
import { check, type Resolved } from "./resolved.js";

/** By custom id. A field that is left out keeps what it was filled with. */
export type FieldValues = Readonly<Record<string, FieldValue | undefined>>;

export function fieldsData({ components }: Modal, values: FieldValues, resolved: Resolved): object[] {
  for (const id of Object.keys(values)) {
    const exists = components.some(
      (part) => part.type === ComponentType.Label && part.component.custom_id === id,
    );
    check(exists, id, "the modal has no such field.");
  }
  let lastId = 0;
  return components.map((part) => {
    const own = { type: part.type, id: ++lastId };
    if (part.type === ComponentType.TextDisplay) return own;
    const { type, custom_id } = part.component;
    return {
      ...own,
      component: { type, id: ++lastId, custom_id, ...fieldData(part, values[custom_id], resolved) },
    };
  });
}

export function checkPicked(select: Select, picked: readonly unknown[], name: string): void {
  check(
    picked.every((value) => select.options.some((option) => option.value === value)),
    name,
    "not one of the options.",
  );
  checkCount(select, picked.length, name);
}

function fieldData({ label, component }: Label, given: FieldValue | undefined, resolved: Resolved): object {
  if (component.type === ComponentType.TextInput) return { value: textOf(component, given, label) };
  const list = given === undefined ? undefined : [given].flat();
  if (component.type === ComponentType.StringSelect) {
    const values = list ?? component.options.filter((option) => option.default).map(({ value }) => value);
    checkPicked(component, values, label);
    return { values };
  }
  checkCount(component, list?.length ?? 0, label);
  const values = (list ?? []).map((file) => {
    check(
      typeof file === "object" && hasFileType(file, component.file_types),
      label,
      "not a file that it takes.",
    );
    resolved.file(file);
    return file.id;
  });
  return { values };
}

function textOf(input: TextInput, given: FieldValue | undefined, name: string): string {
  const { min_length: min = 0, max_length: max = MAX_INPUT_LENGTH, required = true } = input;
  const value = given ?? input.value ?? "";
  check(typeof value === "string", name, "give text.");
  check(value !== "" || !required, name, "this field is required.");
  check(
    value === "" || (value.length >= min && value.length <= max),
    name,
    `give ${min} to ${max} characters.`,
  );
  check(input.style === TextInputStyle.Paragraph || !value.includes("\n"), name, "give one line.");
  return value;
}

function checkCount(field: Select | FileUpload, count: number, name: string): void {
  const { min_values: min = 1, max_values: max = 1, required } = field;
  if (count === 0 && required === false) return;
  check(count >= min, name, min === 1 ? "this field is required." : `give at least ${min}.`);
  check(count <= max, name, `give at most ${max}.`);
}
