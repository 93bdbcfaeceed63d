import { syntaxFault } from "../kit/diagnostic.js";
import { type Play, type Step, step } from "./play.js";
import { Reader } from "./reader.js";
import { type Part, readPart, Sentences } from "./sentences.js";
import { Values } from "./values.js";
import { phrasesOf } from "./words.js";

const CAST_HINT = "A character has a name from Shakespeare's plays, such as Romeo, Juliet, Hamlet or Puck.";
const DIRECTION_HINT = "The directions are [Enter Romeo and Juliet], [Exit Romeo] and [Exeunt].";

export function parse(source: string): Play {
  const reader = new Reader(source);
  reader.skipFreeText();
  return new Parser(reader, readCast(reader)).parse();
}

function readCast(reader: Reader): string[] {
  const cast = new Set<string>();
  while (!reader.sees("act")) {
    const name = reader.acceptKind("character");
    if (name === undefined) {
      const words = [...phrasesOf("character"), "Act"];
      const hint =
        reader.peek(1).text === "," ? CAST_HINT : "After the title and the cast comes Act I: Its name.";
      throw reader.unexpected({ what: "a character or the first act", words, hint });
    }
    reader.expect(",", `A line of the cast is a name and a description, as in: ${name.text}, a stranger.`);
    reader.skipFreeText();
    cast.add(name.text);
  }
  return [...cast];
}

/** Parses the acts of a play. */
class Parser {
  private readonly values: Values;
  private readonly sentences: Sentences;
  private readonly steps: Step[] = [];
  /** The index of the first step of each part, by its label. */
  private readonly starts = new Map<string, number>();
  private readonly jumps: { readonly step: Step; readonly target: Part; readonly label: string }[] = [];
  private act = "";

  constructor(
    private readonly reader: Reader,
    private readonly cast: readonly string[],
  ) {
    this.values = new Values(reader, cast);
    this.sentences = new Sentences(reader, this.values, cast);
  }

  parse(): Play {
    const { reader } = this;
    while (reader.peek().kind !== "end") {
      if (reader.sees("act", "scene")) this.heading();
      else if (reader.sees("[")) this.direction();
      else this.speech();
    }
    for (const { step, target, label } of this.jumps) {
      const start = this.starts.get(label);
      const hint =
        target.unit === "scene" ? "A jump can go to an act, or to a scene of its own act." : undefined;
      if (start === undefined) throw syntaxFault(`There is no ${label}.`, target.word, hint);
      step.argument = start;
    }
    return { cast: this.cast, registers: Int32Array.from(this.values.registers), steps: this.steps };
  }

  private labelOf({ unit, numeral }: Part): string {
    return unit === "act" ? `act ${numeral}` : `scene ${numeral} in act ${this.act}`;
  }

  private heading(): void {
    const { reader } = this;
    const part = readPart(reader);
    const label = this.labelOf(part);
    if (this.starts.has(label)) throw syntaxFault(`There is already a part called ${label}.`, part.word);
    this.starts.set(label, this.steps.length);
    reader.expect(":", "A heading is written like Scene I: Its name.");
    reader.skipFreeText();
    if (part.unit === "scene") return;
    this.act = part.numeral;
    if (reader.sees("scene", "act") || reader.peek().kind === "end") return;
    throw reader.unexpected({
      what: "a scene",
      words: ["Scene"],
      hint: "An act starts with Scene I: Its name.",
    });
  }

  private direction(): void {
    const { reader } = this;
    const bracket = reader.next();
    if (reader.peek(1).text === "pause") reader.accept("a");
    const verb = reader.accept("enter", "exit", "exeunt", "pause")?.text;
    if (verb === undefined) {
      const words = ["Enter", "Exit", "Exeunt"];
      throw reader.unexpected({ what: "a stage direction", words, hint: DIRECTION_HINT });
    }
    const isBare = verb === "pause" || (verb === "exeunt" && reader.sees("]"));
    const characters = isBare ? [] : this.characters();
    reader.expect("]", DIRECTION_HINT);
    const bareAction = verb === "pause" ? "pause" : "exeunt";
    const action = isBare ? bareAction : verb === "enter" ? "enter" : "exit";
    this.steps.push(step(action, reader.spanFrom(bracket), { characters }));
  }

  private characters(): number[] {
    const { reader } = this;
    const characters: number[] = [];
    for (let hasMore = true; hasMore; ) {
      characters.push(this.values.character());
      const separators = [reader.accept(","), reader.accept("and")];
      hasMore =
        separators.some(Boolean) || (reader.peek().kind === "character" && !reader.seesCharacterAnd(":"));
    }
    return characters;
  }

  private speech(): void {
    const { reader } = this;
    const hint = "A speech starts with a name and a colon, as in Romeo: Speak your mind.";
    if (reader.peek().kind !== "character") {
      const words = [...this.cast, "Scene", "Act"];
      throw reader.unexpected({ what: "a speaker, a stage direction or a heading", words, hint });
    }
    const speaker = this.values.character();
    reader.expect(":", hint);
    do {
      const { step, target } = this.sentences.sentence(speaker);
      this.steps.push(step);
      if (target !== undefined) this.jumps.push({ step, target, label: this.labelOf(target) });
    } while (!reader.sees("act", "scene", "[") && !["character", "end"].includes(reader.peek().kind));
  }
}
