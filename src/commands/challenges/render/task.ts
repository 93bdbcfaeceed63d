// The task is what a challenge asks for. A card and a host's preview show it in the same way.
import type { RawFile } from "discord.js";
import { type Challenge, languagesOf } from "../../../challenges/challenges.js";
import { drawPairs, type Pair } from "../../../challenges/judge/side-by-side.js";
import { nameOfBoard } from "../../../challenges/own/names.js";
import type { Case, Rules } from "../../../challenges/shapes.js";
import { ellipsize } from "../../../discord/components.js";
import { codeBlock, joinMarkdown, type Markdown, markdown } from "../../../discord/markdown.js";
import { replaceSpoilers } from "../../../discord/markup/read-prose.js";
import { hideFile } from "../../../discord/spoiler.js";
import { counted } from "../../../interpreters/kit/text.js";
import { isOwnId } from "../../../interpreters/own/id.js";
import { LANGUAGES } from "../../../interpreters/registry.js";
import { LINE_BREAK_MARK, markBlankEnds } from "../../../text/blank-lines.js";
import { PHONE_COLUMNS } from "../../../text/phone.js";
import { describeSourceRules } from "./source-rules.js";
import { fitStatement } from "./statement.js";
import { GOALS } from "./wording.js";

/** A message stays under Discord's 2,000 characters by enough for the outbox to add a note. */
const MESSAGE_ROOM = 1880;
/** At these sizes the examples do not push the rest of the card off a phone's screen. */
const EXAMPLES_ROOM = 450;
const MAX_EXAMPLES_HEIGHT = 18;
const MAX_EXAMPLE_ROWS = 6;
const MAX_SHOWN_EXAMPLES = 3;
/** On a crowded card the examples leave this much for the statement's start, and for the note under them. */
const MIN_STATEMENT_ROOM = 200;
/** More names than this are a wall of text on a phone. */
const MAX_NAMED_LANGUAGES = 5;

export type Task = Pick<Challenge, "title" | "statement" | "scoring" | "rules">;

/** The statement is cut to the room that the task's other parts and the message's `otherLines` leave. */
export function describeTask(task: Task, otherLines: readonly Markdown[]): Markdown[] {
  const heading = markdown`## ⛳ ${String(task.title)}`;
  const terms = [
    markdown`**${GOALS[task.scoring]}** · ${summariseLanguages(task)} · ${describeTests(task)}`,
    ...describeSourceRules(task.rules),
  ];
  const roomBeside = (lines: readonly Markdown[]): number =>
    MESSAGE_ROOM - joinMarkdown([heading, ...lines, ...terms, ...otherLines], "\n").text.length;
  const examples = describeExamples(task.rules, Math.min(EXAMPLES_ROOM, roomBeside([]) - MIN_STATEMENT_ROOM));
  return [heading, fitStatement(String(task.statement), roomBeside(examples)), ...examples, ...terms];
}

/** Makes a file of the whole statement and every example. Pass `hidden` only for a host. */
export function taskFile({ title, statement, rules }: Task, hidden: readonly Case[] = []): RawFile {
  const sectionsOf = (cases: readonly Case[], noun: string): string[] =>
    cases.flatMap(({ input, output }, index) => [
      `--- ${noun} ${index + 1}: input, ${describeEnd(input)} ---\n${input}`,
      `--- ${noun} ${index + 1}: ${rules.hasChecker ? "one right output" : "output"}${rules.isExact ? `, ${describeEnd(output)}` : ""} ---\n${output}`,
    ]);
  const sections = [...sectionsOf(rules.examples, "Example"), ...sectionsOf(hidden, "Hidden test")];
  return { name: "challenge.txt", data: Buffer.from([`${title}\n\n${statement}\n`, ...sections].join("\n")) };
}

/** Discord shows a text file's start unasked, so a statement's spoilers are only in a second file, which it covers. */
export function playersFiles(task: Task): RawFile[] {
  const whole = String(task.statement);
  const shown = replaceSpoilers(whole, "(a spoiler, which is in the other file)");
  const covered = shown === whole ? [] : [hideFile({ name: "statement.txt", data: Buffer.from(whole) })];
  return [taskFile({ ...task, statement: Buffer.from(shown) }), ...covered];
}

function describeEnd(text: string): string {
  if (text === "") return "which is empty";
  return text.endsWith("\n") ? "with a final line break" : "with no final line break";
}

/** Names the allowed languages, or the built-in others if those are few and fewer. */
export function describeLanguages(task: Pick<Task, "rules">): string {
  const { allowed, others } = splitLanguages(task);
  if (others?.length === 0) return "any language";
  const isShorter = others && others.length <= MAX_NAMED_LANGUAGES && allowed.length > MAX_NAMED_LANGUAGES;
  return isShorter ? `any language but ${others.join(", ")}` : allowed.join(", ");
}

function summariseLanguages(task: Task): string {
  const { allowed, others = allowed } = splitLanguages(task);
  const isLong = Math.min(allowed.length, others.length) > MAX_NAMED_LANGUAGES;
  return isLong ? `${allowed.length} languages, listed under Details` : describeLanguages(task);
}

/** Gives the languages' names. A list that has an own language cannot be told by what it leaves out. */
function splitLanguages(task: Pick<Task, "rules">): { allowed: string[]; others?: string[] } {
  const own = task.rules.languages.filter(isOwnId).map(nameOfBoard);
  const builtIn = languagesOf(task);
  const allowed = [...own, ...builtIn.map(({ name }) => name)];
  const others = LANGUAGES.filter((language) => !builtIn.includes(language)).map(({ name }) => name);
  return own.length > 0 ? { allowed } : { allowed, others };
}

export function describeTests({ rules: { isQuine, hiddenCount } }: Task): string {
  if (isQuine) return "it must print its own source";
  return hiddenCount === 0 ? "no hidden tests" : counted(hiddenCount, "hidden test");
}

/** Shows as many examples as fit, which may be none. */
function describeExamples({ examples, isExact, hasChecker }: Rules, room: number): Markdown[] {
  for (let count = Math.min(examples.length, MAX_SHOWN_EXAMPLES); count > 0; count--) {
    const shown = examples.slice(0, count);
    const pairs = shown.map(({ input, output }): Pair => [exactCell(input), outputCell(output, isExact)]);
    const drawn = drawPairs(["Input", hasChecker ? "One answer" : "Output"], pairs);
    const block = codeBlock(drawn);
    if (block.text.length <= room && drawn.split("\n").length <= MAX_EXAMPLES_HEIGHT)
      return [block, ...explainExamples(shown, drawn, hasChecker)];
  }
  return examples.length === 0 ? [] : [markdown`*The examples are under Details.*`];
}

function explainExamples(examples: readonly Case[], drawn: string, hasChecker = false): Markdown[] {
  const inputs = examples.map(({ input }) => input).filter((input) => input !== "");
  const sentences = [
    ...(drawn.includes(LINE_BREAK_MARK) ? [`${LINE_BREAK_MARK} is a line break.`] : []),
    ...(inputs.some((input) => !input.endsWith("\n")) ? ["No line break is added to an input."] : []),
    ...(hasChecker ? ["A checker accepts any right answer."] : []),
  ];
  return sentences.length === 0 ? [] : [markdown`-# ${sentences.join(" ")}`];
}

/** Draws every line break, and keeps the final one in sight however much is cut. */
function exactCell(text: string): string[] {
  const lines = cutLines(text.replace(/\n$/, "").split("\n"));
  const markedCount = text.endsWith("\n") ? lines.length : lines.length - 1;
  return lines.map((line, index) => (index < markedCount ? line + LINE_BREAK_MARK : line));
}

function outputCell(text: string, isExact: boolean): string[] {
  if (isExact) return exactCell(text);
  const compared = text.trimEnd();
  return compared === "" ? [""] : markBlankEnds(cutLines(compared.split("\n")));
}

/** Each line leaves a column for its mark. */
function cutLines(lines: readonly string[]): string[] {
  const kept = lines.length > MAX_EXAMPLE_ROWS ? [...lines.slice(0, MAX_EXAMPLE_ROWS - 1), "…"] : lines;
  return kept.map((line) => ellipsize(line.replaceAll("\t", "⇥"), PHONE_COLUMNS - 1));
}
