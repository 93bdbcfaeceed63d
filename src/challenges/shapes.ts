// The JSON in the challenge tables. These shapes may be added to but not changed.
import type { Diagnostic, Failure, FailureStatus } from "../interpreters/kit/diagnostic.js";

/** A board is ordered by a metric. The score for `solved` is the milliseconds from the opening to the entry. */
export type Metric = "bytes" | "steps" | "solved";
export type Scoring = Metric | "both";

export interface Program {
  readonly language: string;
  readonly code: string;
}

export interface Case {
  readonly input: string;
  readonly output: string;
}

/** If a test has no output, the reference solution supplies one. */
export interface WrittenCase {
  readonly input: string;
  readonly output?: string | undefined;
}

/** Each field lists characters, and may hold ranges of digits or letters, such as `0-9`. */
export interface SourceRules {
  readonly allowed?: string | undefined;
  readonly forbidden?: string | undefined;
}

/** A definition is what a host wrote, in the shape of a challenge file. Only hosts may see it. */
export interface Definition {
  readonly title: string;
  readonly statement: string;
  /** Each language is named by its board. An empty list means every language. */
  readonly languages: readonly string[];
  readonly scoring: Scoring;
  readonly deadline?: string | undefined;
  readonly exact: boolean;
  readonly quine: boolean;
  readonly limits: { readonly [Name in "steps" | "memory" | "output" | "size"]?: number | undefined };
  readonly examples: readonly WrittenCase[];
  readonly tests: readonly WrittenCase[];
  readonly generator?: (Program & { readonly count: number; readonly seed?: number | undefined }) | undefined;
  readonly reference?: Program | undefined;
  readonly checker?: Program | undefined;
  readonly source?: SourceRules | undefined;
}

/** These limits apply to each test. They are stored with the tests, so that a change of settings changes no verdict. */
export interface CaseLimits {
  readonly maxSteps: number;
  /** An own language that runs on an engine has this limit instead, and without it the engine's own. */
  readonly maxEngineSteps?: number;
  readonly maxCpuMs: number;
  readonly maxMemoryBytes: number;
  readonly maxOutputBytes: number;
  readonly maxSourceBytes: number;
}

/** The rules hold all that players may know about how they are judged. */
export interface Rules {
  readonly languages: readonly string[];
  readonly isExact: boolean;
  readonly isQuine: boolean;
  readonly limits: CaseLimits;
  readonly examples: readonly Case[];
  readonly hiddenCount: number;
  readonly hasChecker?: true;
  readonly source?: SourceRules;
}

/** A checker decides whether an output is right. It is as secret as the hidden tests, and has limits of its own. */
export interface Checker {
  readonly program: Program;
  readonly limits: CaseLimits;
}

/** A fault says how a checker failed. It may quote a hidden test, so only hosts may see it. */
export interface CheckerFault {
  readonly failure: Failure;
  /** If the checker's thread had to be ended, the test is not known. */
  readonly test?: { readonly name: string; readonly checkerInput: string };
}

/** A suite is what a passed check gives: the rules with their examples, and the hidden tests. */
export interface Suite {
  readonly rules: Rules;
  readonly hidden: readonly Case[];
  readonly checker?: Checker;
}

/** A proposal is a new challenge, or an edit of one, that has yet to pass its check. */
export interface Proposal {
  readonly definition: Definition;
  readonly limits: CaseLimits;
  /** Limits that are meant to be tight for players do not bind the generator or the checker. */
  readonly generatorLimits: CaseLimits;
  /** An edit without this field keeps the old deadline. */
  readonly deadlineMs?: number | undefined;
  /** The time at which an edit reached Discord decides whether the edit may still change the deadline. */
  readonly sentAtMs?: number;
  readonly isFromForm?: boolean;
  /** With this field, the challenge is kept as a draft. Its definition's deadline is read when it opens. */
  readonly draft?: "aside" | "queued" | undefined;
  /** With this field, the challenge waits for Publish. The deadline is read again then, so that `7d` is seven days. */
  readonly preview?: { readonly deadline: string } | undefined;
}

/** A comparison holds a few short lines of two outputs, around their first difference if they have one. */
export interface Comparison {
  readonly expected: readonly string[];
  readonly actual: readonly string[];
  /** A checker judges the output, so the expected one is only one right answer, and no difference is pointed out. */
  readonly isChecked?: true;
  readonly difference?: {
    readonly line: number;
    readonly column: number;
    /** These two fields place the difference in the excerpts, counting from 0. */
    readonly shownRow: number;
    readonly shownColumn: number;
    /** Each of these two fields is a character, or is empty where the output has ended. */
    readonly expected: string;
    readonly actual: string;
  };
}

export interface CaseReport {
  /** The name is a phrase such as "example 2". */
  readonly name: string;
  readonly inputExcerpt: string;
  /** A report without this field may have left the input's final line break out of its excerpt. */
  readonly inputEnd?: "line_break" | "no_line_break";
  readonly comparison?: Comparison | undefined;
  readonly failure?: Failure | undefined;
  readonly steps?: number;
  /** The start of what the checker printed when it did not accept the output. */
  readonly checkerExcerpt?: string;
}

export type Verdict =
  | {
      readonly kind: "passed";
      readonly bytes: number;
      /** Steps are counted on the examples alone. */
      readonly steps: number;
      readonly isNewlineFree: boolean;
      readonly lastExample?: CaseReport | undefined;
    }
  | { readonly kind: "refused"; readonly diagnostic: Diagnostic }
  | { readonly kind: "failed_example"; readonly report: CaseReport }
  /** This verdict holds only a status, so that nothing which renders it can leak the hidden test. */
  | { readonly kind: "failed_hidden"; readonly status: FailureStatus | "wrong_output" }
  /** The entry is neither right nor wrong yet. The fault is taken out before the verdict is stored with the entry. */
  | { readonly kind: "checker_failed"; readonly fault?: CheckerFault }
  /** The judging was stopped: its thread had to be ended, it kept killing its worker, or it took too long in all. */
  | { readonly kind: "ended"; readonly status: FailureStatus | "abandoned" | "over_budget" };

/** Why a proposal did not pass its check. */
export interface Rejection {
  readonly kind: "rejected";
  readonly reason: string;
  readonly report?: CaseReport | undefined;
  /** The language of the program that the report is about. */
  readonly language?: string;
}

export type Outcome =
  | Verdict
  | Rejection
  | ({ readonly kind: "previewed" } & Suite)
  | { readonly kind: "opened" }
  | { readonly kind: "drafted" }
  | {
      readonly kind: "edited";
      readonly changes: readonly string[];
      readonly rejudgedCount: number;
      /** So many entries cannot be judged again while own languages are turned off. */
      readonly leftCount?: number;
    }
  | { readonly kind: "deleted" };

export interface BrokenRecord {
  readonly metric: Metric;
  readonly score: number;
  /** The first entry in a language has no previous record. */
  readonly previous?: number | undefined;
  readonly isOverall: boolean;
}

/** A host typed these fields into a form, or gave them as options of the command that opened the form. */
export interface FormFields {
  readonly title?: string | undefined;
  readonly statement?: string | undefined;
  readonly examples?: string | undefined;
  readonly tests?: string | undefined;
  readonly reference?: string | undefined;
  readonly deadline?: string | undefined;
  readonly scoring?: string | undefined;
  readonly languages?: string | undefined;
  readonly allowed?: string | undefined;
  readonly forbidden?: string | undefined;
  readonly size?: string | undefined;
  readonly isDraft?: boolean | undefined;
  /** The host was asked whether these lines have a mistyped arrow, and said that they do not. */
  readonly keptLines?: readonly string[] | undefined;
}
