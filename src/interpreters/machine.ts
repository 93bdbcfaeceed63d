import type { Host } from "./host/host.js";
import type { Diagnostic, Failure, Location } from "./kit/diagnostic.js";
import type { View } from "./kit/view.js";

export interface Halt {
  readonly kind: "halted";
  /** Whether it was a read with no input left that stopped the program. */
  readonly atEndOfInput: boolean;
}

/** Why a machine handed control back. */
export type Pause = { readonly kind: "out_of_fuel" } | { readonly kind: "needs_input" } | Halt | Failure;

export const OUT_OF_FUEL: Pause = { kind: "out_of_fuel" };
export const NEEDS_INPUT: Pause = { kind: "needs_input" };
export const HALTED: Pause = { kind: "halted", atEndOfInput: false };
export const HALTED_AT_END_OF_INPUT: Pause = { kind: "halted", atEndOfInput: true };

/** A loaded program. It is synchronous and touches nothing but its `Host`. */
export interface Machine<State = unknown> {
  /**
   * Takes at most `fuel` steps, and fewer when they are expensive.
   * A program with nothing left to do halts even when given no fuel.
   */
  run(fuel: number): Pause;
  /** Everything that running has changed, as data that `structuredClone` can copy. */
  snapshot(): State;
  /** Puts a freshly loaded machine into a state that one with the same source reported. */
  restore(state: State): void;
  /** The step that runs next, or the one that failed. */
  locate(): Location | undefined;
  /** A number that is the same for steps at the same location. Unlike `locate`, it is cheap at every step. */
  place(): number;
  inspect(): View;
}

/** What `/help` shows of a language. With its headings it must fit one message. */
export interface CheatSheet {
  readonly commands: readonly (readonly [syntax: string, meaning: string])[];
  /** A sentence on what counts as a step. */
  readonly step: string;
  /** A sentence on what a read does once input has ended. */
  readonly endOfInput: string;
}

export interface Language {
  readonly id: string;
  readonly name: string;
  /** Other names for it in commands and on code fences, in lower case. */
  readonly aliases: readonly string[];
  readonly extensions: readonly string[];
  readonly author: string;
  readonly summary: string;
  readonly cheatSheet: CheatSheet;
  /** Matches the characters that are safe to read as Latin-1 from a file that is not UTF-8. */
  readonly latin1Characters?: RegExp;
  /** Added to a syntax error when the source was typed in chat, which may not keep all that it needs. */
  readonly typedSourceHint?: string;
  /**
   * Commands that a phone keyboard replaces (any of `"'-.` and the space), if the language would pass over the
   * replacement in silence. The first one in a source gets a warning.
   */
  readonly warnsOfLookAlikes?: string;
  /** About three seconds of work; docs/performance.md has the measurements. */
  readonly defaultMaxSteps: number;
  /** Raise it when the machine's state changes shape, so that older snapshots are replayed instead. */
  readonly snapshotVersion: number;
  load(source: string, host: Host): Machine | Failure;
  /** Why this source may not enter a challenge, where the language has a feature that would be unfair. */
  refuseInChallenge?(source: string): Diagnostic | undefined;
}
