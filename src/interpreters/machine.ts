import type { Host } from "./host/host.js";
import type { Diagnostic, Failure, Location } from "./kit/diagnostic.js";
import type { Plane } from "./kit/plane.js";
import type { View } from "./kit/view.js";
import type { Engine } from "./own/id.js";

export interface Halt {
  readonly kind: "halted";
  /** Whether the program stopped because it read when no input was left. */
  readonly atEndOfInput: boolean;
}

/** Why a machine handed control back. */
export type Pause = { readonly kind: "out_of_fuel" } | { readonly kind: "needs_input" } | Halt | Failure;

export const OUT_OF_FUEL: Pause = { kind: "out_of_fuel" };
export const NEEDS_INPUT: Pause = { kind: "needs_input" };
export const HALTED: Pause = { kind: "halted", atEndOfInput: false };
export const HALTED_AT_END_OF_INPUT: Pause = { kind: "halted", atEndOfInput: true };

/**
 * Which interpreter takes the steps, in a language that has a fast tier. `auto` starts in the plain tier and
 * switches once the run is long enough to repay that. All three give the same results: see docs/tiers.md.
 */
export type Tier = "auto" | "plain" | "fast";

/** A loaded program. It is synchronous and touches nothing but its `Host`. */
export interface Machine<State = unknown> {
  readonly kind: "machine";
  /**
   * Takes at most `fuel` steps, and fewer when they are expensive.
   * A program with nothing left to do halts even when given no fuel.
   */
  run(fuel: number): Pause;
  /** Returns everything that running has changed, as data that `structuredClone` can copy. */
  snapshot(): State;
  /** Gives a freshly loaded machine the state from a snapshot of a machine with the same source. */
  restore(state: State): void;
  /** Locates the step that runs next, or the step that failed. */
  locate(): Location | undefined;
  /** Returns a number that is equal for steps at one location. Unlike `locate`, it is cheap at every step. */
  place(): number;
  inspect(): View;
  /** The machine of a language that is `drawn` describes its program for the pictures. */
  plane?(): Plane;
  /** An engine's machine holds this much memory in a thread of its own. */
  readonly heldBytes?: number;
  /** Gives back that thread, which a halt or a failure also does. It may write the last of the output. */
  close?(): void;
}

/** No picture that may be run has room for a larger codel. */
export const MAX_CODEL_PIXELS = 2048;

/** What `/help` shows of a language. The sheet and its headings must fit one message. */
export interface CheatSheet {
  readonly commands: readonly (readonly [syntax: string, meaning: string])[];
  /** A sentence on what counts as a step. */
  readonly step: string;
  /** A sentence on what a read does once input has ended. */
  readonly endOfInput: string;
  /** A tiny program with a loop and a branch, which uses only what the sheet explains. The tests run it. */
  readonly sample?: {
    readonly source: string;
    /** This is shown in place of a source that cannot be seen. */
    readonly shown?: string;
    readonly input?: string;
    readonly output: string;
  };
}

export const FAMILIES = [
  "Home languages",
  "Cells and counters",
  "Two-dimensional",
  "Stacks",
  "Functions and rewriting",
  "Prose",
] as const;
export type Family = (typeof FAMILIES)[number] | "This server's own";

export interface Language {
  readonly id: string;
  readonly name: string;
  /** The language's other names in commands and on code fences, in lower case. */
  readonly aliases: readonly string[];
  readonly extensions: readonly string[];
  readonly author: string;
  /** Lists show a language under this heading. */
  readonly family: Family;
  readonly summary: string;
  readonly cheatSheet: CheatSheet;
  /** An own language on an engine has no debugger and no snapshots, and its steps are the engine's units. */
  readonly engine?: Engine;
  /** Matches the characters that are safe to read as Latin-1 from a file that is not UTF-8. */
  readonly latin1Characters?: RegExp;
  /** Whether a file may hold NUL characters. In other languages, a NUL shows that the file is no program. */
  readonly takesNul?: boolean;
  /** Whether a file may hold any bytes, not only text. The machine gets them from `bytesOfSource`. */
  readonly takesAnyBytes?: boolean;
  /** Says whether a source is data, such as a picture. No rule for text touches such a source, and chat attaches it. */
  isBinary?(source: string): boolean;
  /** Names the extension for a file of this source, if that is not always the first of `extensions`. */
  extensionFor?(source: string): string;
  /** Gives a picture's source with a codel size, from 1 to `MAX_CODEL_PIXELS`, in place of the one that it had. */
  withCodelSize?(source: string, pixels: number): string;
  /** Gives the part of a source that counts towards its size, if the source also carries a setting. */
  countedSource?(source: string): string;
  /** Says whether the line break that ends this source finishes a command, and so counts towards its size. */
  needsFinalLineBreak?(source: string): boolean;
  /** How programs refer to their lines, if not by counting from 1. In `written`, a line starts with its number. */
  readonly lineNumbers?: "from_zero" | "written";
  /** Whether a program waits for the end of its input before its first step. */
  readonly readsAllInputFirst?: boolean;
  /** A two-dimensional language is drawn in animations, and in the debugger too if text cannot show its shape. */
  readonly drawn?: "in_animations" | "everywhere";
  /** Whether programs are full of backticks. In chat, only backticks that stand apart then end their code. */
  readonly usesBackticks?: boolean;
  /** A hint that is added to a syntax error when the source was typed in chat, which can damage it. */
  readonly typedSourceHint?: string;
  /**
   * The commands that a phone keyboard replaces with look-alikes (any of `"'-.` and the space), if the language
   * would ignore the look-alike in silence. The first look-alike in a source gets a warning.
   */
  readonly warnsOfLookAlikes?: string;
  /** The step limit, which is about three seconds of work. docs/performance.md has the measurements. */
  readonly defaultMaxSteps: number;
  /** Raise this when the machine's state changes shape. Runs with older snapshots are then replayed. */
  readonly snapshotVersion: number;
  /** Imports what `load` needs, if that is not imported with the description. */
  importMachine?(): Promise<void>;
  /** The tier is `auto` unless it is given. A language that has no fast tier ignores it. */
  load(source: string, host: Host, tier?: Tier): Machine | Failure;
  /** Says why a source may not enter a challenge, if it uses a feature that would be unfair there. */
  refuseInChallenge?(source: string): Diagnostic | undefined;
}
