import { isDeepStrictEqual } from "node:util";
import {
  type APIApplication,
  type APIApplicationCommand,
  ApplicationCommandType,
  ApplicationIntegrationType as Install,
  InteractionContextType,
} from "discord.js";
import type { Definition } from "./application.js";
import { installContextsOf } from "./install-settings.js";

type Comparable = Definition | APIApplicationCommand;

/** Discord sets these fields of a command itself. */
const ADDED_FIELDS = [
  "id",
  "application_id",
  "version",
  "dm_permission",
  "default_permission",
  "name_localized",
  "description_localized",
];

/** Leaves out the install contexts that the application does not support, since Discord would refuse the whole list. */
export function definitionsFor(
  application: APIApplication,
  definitions: readonly Definition[],
): Definition[] {
  const supported = installContextsOf(application);
  return definitions.flatMap((definition) => {
    const installs = supported.filter((install) => definition.integration_types?.includes(install) ?? true);
    // Only a command on a person's account can be used in their DMs with other people.
    const contexts = definition.contexts?.filter(
      (context) =>
        context !== InteractionContextType.PrivateChannel || installs.includes(Install.UserInstall),
    );
    return installs.length === 0 ? [] : [{ ...definition, integration_types: installs, contexts }];
  });
}

/** Names the commands that registering `wanted` would add, change or remove. */
export function differingCommands(
  wanted: readonly Comparable[],
  registered: readonly Comparable[],
): string[] {
  const without = (commands: readonly Comparable[], others: readonly Comparable[]): Comparable[] =>
    commands.filter((command) => !others.some((other) => isSameCommand(command, other)));
  return [
    ...new Set([...without(wanted, registered), ...without(registered, wanted)].map(({ name }) => name)),
  ];
}

function isSameCommand(a: Comparable, b: Comparable): boolean {
  const [first, second] = [a, b].map((command) =>
    essenceOf({ ...command, type: command.type ?? ApplicationCommandType.ChatInput }),
  );
  return isDeepStrictEqual(first, second);
}

/** Discord adds and drops empty fields as it likes, and need not keep the order of a list of numbers. */
function essenceOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.every(Number.isInteger) ? new Set(value) : value.map(essenceOf);
  if (typeof value !== "object" || value === null) return value;
  const fields = Object.entries(value).filter(
    ([name, field]) => !ADDED_FIELDS.includes(name) && !isEmpty(field),
  );
  return Object.fromEntries(fields.map(([name, field]) => [name, essenceOf(field)]));
}

function isEmpty(value: unknown): boolean {
  return typeof value === "object" ? Object.keys(value ?? {}).length === 0 : !value && value !== 0;
}
