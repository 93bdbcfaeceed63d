import {
  type Failure,
  type FailureStatus,
  failure,
  type Location,
  locateInSource,
  type Span,
} from "./diagnostic.js";

interface FaultDetails {
  readonly hint?: string | undefined;
  /** The text to blame, where that is narrower than the whole step. */
  readonly span?: Span | undefined;
}

/**
 * Unwinds a parser or a step, so that hot paths need not check a result after every operation.
 * It never leaves a language: `catchFault` turns it into a `Failure` value.
 */
export class Fault extends Error {
  constructor(
    readonly status: FailureStatus,
    message: string,
    readonly details: FaultDetails = {},
  ) {
    super(message);
  }
}

export function syntaxFault(message: string, span?: Span, hint?: string): Fault {
  return new Fault("syntax_error", message, { span, hint });
}

export function runtimeFault(message: string, span?: Span, hint?: string): Fault {
  return new Fault("runtime_error", message, { span, hint });
}

export function catchFault<Result>(
  action: () => Result,
  locate: (span: Span | undefined) => Location | undefined,
): Result | Failure {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const { hint, span } = error.details;
    return failure(error.status, { message: error.message, ...locate(span), ...(hint && { hint }) });
  }
}

/** For a language that parses all of its source before it runs. */
export function catchLoadFault<Result>(source: string, load: () => Result): Result | Failure {
  return catchFault(load, (span) => span && locateInSource(source, span));
}
