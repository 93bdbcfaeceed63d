import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type Node,
  parseDocument,
  type YAMLError,
} from "yaml";

/** This is several times what any challenge needs. An alias counts at each use, so aliases cannot blow a file up. */
const MAX_VALUES = 5000;
/** Parsing a file of nothing but punctuation would hold up the bot for seconds. One test takes about 25 tokens. */
const MAX_TOKENS = 8000;
const MAX_DEPTH = 6;
const TOO_MANY = "The file has too many values.";
const TOO_DEEP = "It is nested too deeply.";
/** Some of the YAML library's messages quote the file, so they are cut to this length. */
const MAX_MESSAGE_LENGTH = 100;
const QUOTE_IT = "Put the text in quotes, or in a block after |.";
/** In these fields a # may be meant as part of the text. After any other field, it can only start a comment. */
const FREE_TEXT_FIELDS = ["title", "statement", "input", "output", "code", "allowed", "forbidden"];

export type Path = readonly PropertyKey[];

export interface FileProblem {
  readonly line: number;
  readonly path: Path;
  readonly message: string;
}

type YamlResult = LocatedYaml | (FileProblem & { readonly kind: "bad_line" });

interface LocatedYaml {
  readonly kind: "yaml";
  /** The value holds only text, arrays and objects. */
  readonly value: unknown;
  /** Gives the line of a field. For a missing field, it gives the line of the nearest field around it. */
  lineOf(path: Path): number;
}

class Unreadable extends Error {
  constructor(readonly problem: FileProblem) {
    super(problem.message);
  }
}

/** Reads YAML, and so JSON. Every scalar stays the text it is: `007` is no number and `no` no boolean. A file holds one `subject`. */
export function readYaml(text: string, subject = "challenge"): YamlResult {
  const excessLine = findExcessLine(text);
  if (excessLine !== undefined) return { kind: "bad_line", line: excessLine, path: [], message: TOO_MANY };
  const lineCounter = new LineCounter();
  // The library's own check for repeated keys takes quadratic time.
  const document = parseDocument(text, {
    schema: "failsafe",
    lineCounter,
    uniqueKeys: false,
    prettyErrors: false,
  });
  const lineAt = (offset = 0): number => Math.max(1, lineCounter.linePos(offset).line);
  const anchors = new Map<string, Node>();
  const lines = new Map<string, number>();
  const starts: { readonly line: number; readonly path: Path }[] = [];

  function toPlain(node: unknown, path: Path, line: number): unknown {
    const refuse = (message: string): Unreadable => new Unreadable({ line, path: path.slice(0, 3), message });
    if (starts.push({ line, path }) > MAX_VALUES) throw refuse(TOO_MANY);
    if (path.length > MAX_DEPTH) throw refuse(TOO_DEEP);
    lines.set(JSON.stringify(path), line);
    if (!isNode(node)) return "";
    if (node.tag !== undefined && node.tag !== "tag:yaml.org,2002:str")
      throw refuse(`YAML takes a leading ! for a tag. ${QUOTE_IT}`);
    if (isAlias(node)) {
      if (!anchors.has(node.source)) throw refuse(`YAML takes a leading * for an alias. ${QUOTE_IT}`);
      return toPlain(anchors.get(node.source), path, line);
    }
    if (node.anchor !== undefined) {
      if (isScalar(node) && !node.value) throw refuse(`YAML takes a leading & for an anchor. ${QUOTE_IT}`);
      anchors.set(node.anchor, node);
    }
    const lineOfChild = (child: unknown): number => (isNode(child) ? lineAt(child.range?.[0]) : line);
    if (isSeq(node))
      return node.items.map((item, index) => toPlain(item, [...path, index], lineOfChild(item)));
    if (!isMap(node)) return String(node.value ?? "");
    const fields = new Map<string, unknown>();
    for (const { key, value } of node.items) {
      if (isJsonNull(key, value)) continue;
      const name = isScalar(key) ? String(key.value ?? "") : "?";
      const place = { line: lineOfChild(key), path: [...path, name] };
      if (fields.has(name)) throw new Unreadable({ ...place, message: "It is given twice." });
      if (FREE_TEXT_FIELDS.includes(name) && losesTextToComment(key, value))
        throw new Unreadable({ ...place, message: `YAML takes # for the start of a comment. ${QUOTE_IT}` });
      fields.set(name, toPlain(value, place.path, place.line));
    }
    return Object.fromEntries(fields);
  }

  /** Tells whether an unquoted value has a comment before it, after it on its line, or indented under it. */
  function losesTextToComment(key: unknown, value: unknown): boolean {
    if (!isScalar(key) || !key.range || !isScalar(value) || value.type !== "PLAIN" || !value.range)
      return false;
    const [start, end] = value.range;
    if (text.slice(key.range[1], start).includes("#")) return true;
    const following = /[ \t]*(?:\n\s*)?#/y;
    following.lastIndex = end;
    if (!following.test(text)) return false;
    const comment = lineCounter.linePos(following.lastIndex - 1);
    return comment.line === lineAt(end) || comment.col > lineCounter.linePos(key.range[0]).col;
  }

  function lineOf(path: Path): number {
    return lines.get(JSON.stringify(path)) ?? (path.length === 0 ? 1 : lineOf(path.slice(0, -1)));
  }

  let read: YamlResult;
  try {
    read = { kind: "yaml", value: toPlain(document.contents, [], 1), lineOf };
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    read = { kind: "bad_line", ...error.problem };
  }
  const [error] = document.errors;
  if (error === undefined) return read;
  const line = lineAt(error.pos[0]);
  const path = starts.findLast((start) => start.line <= line)?.path.slice(0, 3) ?? [];
  // After a syntax error, what looks like a field's name may be any stretch of the file.
  const nameless = path.findIndex((key) => !/^\w+$/.test(String(key)));
  const namedPath = nameless < 0 ? path : path.slice(0, nameless);
  return { kind: "bad_line", line, path: namedPath, message: describeSyntaxError(error, subject) };
}

function findExcessLine(text: string): number | undefined {
  let [line, count] = [1, 0];
  for (const token of new Lexer().lex(text)) {
    if (++count > MAX_TOKENS) return line;
    line += token.split("\n").length - 1;
  }
  return undefined;
}

function describeSyntaxError({ code, message }: YAMLError, subject: string): string {
  if (code === "RESOURCE_EXHAUSTION") return TOO_DEEP;
  if (code === "MULTIPLE_DOCS") return `A file holds one ${subject}.`;
  if (code === "MULTILINE_IMPLICIT_KEY")
    return "A field is a name, a colon and an ordinary space. Take out code fences, and comments that do not start with #.";
  const mayBeText = ["BLOCK_AS_IMPLICIT_KEY", "BAD_SCALAR_START", "UNEXPECTED_TOKEN"].includes(code);
  return `${message.slice(0, MAX_MESSAGE_LENGTH)}.${mayBeText ? ` ${QUOTE_IT}` : ""}`;
}

/** `"output": null` is how JSON leaves a field out. YAML's `output: null` is the word. */
function isJsonNull(key: unknown, value: unknown): boolean {
  return (
    isScalar(key) &&
    key.type === "QUOTE_DOUBLE" &&
    isScalar(value) &&
    value.type === "PLAIN" &&
    value.value === "null"
  );
}
