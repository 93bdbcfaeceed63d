// A table's machine is its base language's machine, run on the translated text. Only places are translated back.
import type { Meter } from "../../host/meter.js";
import {
  catchLoadFault,
  type Diagnostic,
  type Failure,
  failure,
  type Location,
  locateInSource,
  type Span,
} from "../../kit/diagnostic.js";
import { quote } from "../../kit/text.js";
import type { Language, Machine } from "../../machine.js";
import type { Table } from "../interpreter.js";
import type { Runner } from "../runner.js";
import { type Translation, translator } from "./translate.js";

/** Each character has its place in the source. Counting that sends a long translation to the large lane. */
const BYTES_PER_TRANSLATED_CHARACTER = 32;

export function tableRunner(table: Table, base: Language): Runner {
  const translate = translator(table);
  const read = (source: string, meter?: Meter): Program | Failure =>
    catchLoadFault(source, () => {
      const translation = translate(source);
      meter?.checkFits(BYTES_PER_TRANSLATED_CHARACTER * translation.text.length);
      return new Program(source, translation, base);
    });
  return {
    load(source, host, tier) {
      const program = read(source, host.meter);
      if (!(program instanceof Program)) return program;
      host.relocateWarning = (warning) => program.relocate(warning);
      const loaded = base.load(program.translation.text, host, tier);
      return loaded.kind === "failed" ? program.relocateFailure(loaded) : inOwnWords(loaded, program);
    },
    refuseInChallenge(source) {
      const program = read(source);
      if (!(program instanceof Program)) return undefined;
      const refusal = base.refuseInChallenge?.(program.translation.text);
      return refusal && program.relocate(refusal);
    },
  };
}

function inOwnWords(machine: Machine, program: Program): Machine {
  return {
    kind: "machine",
    run(fuel) {
      const pause = machine.run(fuel);
      return pause.kind === "failed" ? program.relocateFailure(pause) : pause;
    },
    snapshot: () => machine.snapshot(),
    restore: (state) => machine.restore(state),
    locate: () => program.locate(machine.locate()),
    place: () => machine.place(),
    // A listing would show the base language's text. Without one, the debugger shows the source.
    inspect: () => ({ panels: machine.inspect().panels }),
  };
}

/** A source beside its translation. */
class Program {
  constructor(
    private readonly source: string,
    readonly translation: Translation,
    private readonly base: Language,
  ) {}

  locate(place: Partial<Location> | undefined): Location | undefined {
    const span = this.translation.spanOf(this.indexOf(place));
    return span && locateInSource(this.source, span);
  }

  relocateFailure({ status, diagnostic }: Failure): Failure {
    return failure(status, this.relocate(diagnostic));
  }

  /** The message speaks of the base language's commands, so a hint says what the word at fault stands for. */
  relocate(diagnostic: Diagnostic): Diagnostic {
    const index = this.indexOf(diagnostic);
    const span = this.translation.spanOf(index);
    const hint = [span && this.explain(span, index), diagnostic.hint].filter(Boolean).join(" ");
    return { message: diagnostic.message, ...this.locate(diagnostic), ...(hint && { hint }) };
  }

  private explain(span: Span, index: number): string | undefined {
    const { text, spanOf } = this.translation;
    let [start, end] = [index, index];
    while (spanOf(start - 1)?.start === span.start) start--;
    while (spanOf(end)?.start === span.start) end++;
    const [word, meaning] = [this.source.slice(span.start, span.end), text.slice(start, end)];
    if (word === meaning) return undefined;
    return `${quote(word.replace(/\s+/g, " "))} stands for ${quote(meaning)} in ${this.base.name}.`;
  }

  /** Gives -1 for a place outside the translated text, such as an empty cell of a grid. */
  private indexOf({ line = 0, column = 0 }: Partial<Location> = {}): number {
    const { text } = this.translation;
    if (line < 1 || column < 1) return -1;
    let index = 0;
    for (let count = 1; count < line; count++) {
      index = text.indexOf("\n", index) + 1;
      if (index === 0) return -1;
    }
    for (let count = 1; count < column; count++) {
      const codePoint = text.codePointAt(index);
      if (codePoint === undefined || text[index] === "\n") return -1;
      index += String.fromCodePoint(codePoint).length;
    }
    return index;
  }
}
