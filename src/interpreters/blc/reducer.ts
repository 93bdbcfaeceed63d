import type { Meter } from "../host/meter.js";
import * as links from "../kit/graph.js";
import { Graph, type Link, type MoveRoots } from "../kit/graph.js";
import type { Scopes } from "./scopes.js";
import * as scopes from "./scopes.js";
import * as terms from "./terms.js";
import { getConstants, PROGRAM, type Term } from "./terms.js";

// The engine folds a module's own constants into the hot loop, and would load imported ones at each use.
const { addressOf, linkTo, tagOf, NODE_WORDS, NOTHING } = links;
const { kindOf, operandOf, BUSY_TERM } = terms;
const { APPLICATION, VARIABLE, UNREAD, LAMBDA } = terms.KINDS;
const { CAPTURE_END, SHARES_REST } = scopes;
const { ARGUMENT, UPDATE } = terms.FRAMES;

/** An argument that is a variable further out than this is looked up when it is needed, which keeps a step short. */
const MAX_EAGER_INDEX = 255;
/** Few nodes stay live, so counts are cheap, and this many fit the processor's cache. */
const MIN_ROOM_NODES = 2 ** 15;

/** A lazy Krivine machine: it reduces `term`, which has these `variables`, against the arguments on `stack`. */
export class Reducer {
  readonly graph: Graph;
  term: Term = PROGRAM;
  variables: Link = NOTHING;
  stack: Link = NOTHING;

  constructor(
    private readonly scopes: Scopes,
    private readonly meter: Meter,
    moveOtherRoots: MoveRoots,
  ) {
    this.graph = new Graph(meter, getConstants().nodes, MIN_ROOM_NODES, (move) => {
      this.variables = move(this.variables);
      this.stack = move(this.stack);
      moveOtherRoots(move);
    });
  }

  get kind(): number {
    return kindOf(this.scopes.code[this.term] ?? 0);
  }

  push(argument: Link): void {
    this.stack = this.graph.add(ARGUMENT, argument, this.stack);
  }

  /** The stack must have an argument on top. An update that lies under that argument is given up. */
  pop(): Link {
    const frame = this.stack;
    this.stack = this.argumentAfter(frame);
    return this.graph.first(frame);
  }

  hasTwoArguments(): boolean {
    return this.stack !== NOTHING && this.argumentAfter(this.stack) !== NOTHING;
  }

  /** Reduces until the term is no lambda that can be applied, or is one and the fuel is gone. */
  reduce(): void {
    do this.graph.countIfDue();
    while (!this.reduceStretch());
  }

  /** No update lies directly on another, so there is at most one to pass. */
  private argumentAfter(frame: Link): Link {
    const next = this.graph.second(frame);
    return tagOf(next) === UPDATE ? this.graph.second(next) : next;
  }

  /** Returns false if it stopped only for the graph's or the meter's sake. */
  private reduceStretch(): boolean {
    const { graph, meter } = this;
    const { code, captures } = this.scopes;
    const lastTop = graph.top + graph.startStretch() * NODE_WORDS;
    const { words } = graph;
    let { term, variables, stack } = this;
    let { top } = graph;
    let { fuel } = meter;
    // Looking up a variable makes no node, so it brings the end nearer instead.
    let end = lastTop;
    while (top < end) {
      const word = code[term] ?? 0;
      const kind = kindOf(word);
      if (kind === APPLICATION) {
        const argumentWord = code[operandOf(word)] ?? 0;
        let argument: Link;
        if (kindOf(argumentWord) === VARIABLE && operandOf(argumentWord) <= MAX_EAGER_INDEX) {
          argument = lookUp(words, variables, operandOf(argumentWord));
        } else {
          argument = linkTo(top, 0);
          top = writeClosure(words, top, operandOf(word), captures[operandOf(word)] ?? 0, variables);
        }
        words[top] = argument;
        words[top + 1] = stack;
        stack = linkTo(top, ARGUMENT);
        top += NODE_WORDS;
        term++;
      } else if (kind === VARIABLE) {
        end -= operandOf(word);
        let closure = lookUp(words, variables, operandOf(word));
        const content = words[addressOf(closure)] ?? 0;
        if (content >= 0) closure = content;
        const address = addressOf(closure);
        term = ~(words[address] ?? 0);
        variables = words[address + 1] ?? 0;
        if (kindOf(code[term] ?? 0) >= LAMBDA) continue;
        words[address + 1] = NOTHING;
        if (tagOf(stack) === UPDATE) {
          // Both closures wait for one value. Linking them lets a tail call run without growing the stack.
          words[address] = words[addressOf(stack)] ?? 0;
        } else {
          words[address] = ~BUSY_TERM;
          words[top] = closure;
          words[top + 1] = stack;
          stack = linkTo(top, UPDATE);
          top += NODE_WORDS;
        }
      } else if (tagOf(stack) === ARGUMENT) {
        if (kind !== LAMBDA || fuel === 0) break;
        do {
          fuel--;
          // Nothing else links to a frame, so it can become the node of the new variable.
          const frame = stack;
          stack = words[addressOf(frame) + 1] ?? 0;
          words[addressOf(frame) + 1] = variables;
          variables = frame;
          term++;
        } while (kindOf(code[term] ?? 0) === LAMBDA && tagOf(stack) === ARGUMENT && fuel > 0);
      } else {
        if (kind === UNREAD || stack === NOTHING) break;
        const address = addressOf(words[addressOf(stack)] ?? 0);
        words[address] = ~term;
        words[address + 1] = variables;
        stack = words[addressOf(stack) + 1] ?? 0;
      }
    }
    this.term = term;
    this.variables = variables;
    this.stack = stack;
    meter.fuel = fuel;
    meter.work(top - graph.top + lastTop - end);
    graph.endStretch(top, (top - graph.top) / NODE_WORDS);
    return top < end;
  }
}

const lookUp = (words: Int32Array, variables: Link, index: number): Link => {
  let node = variables;
  for (let left = index; left > 0; left--) node = words[addressOf(node) + 1] ?? 0;
  return words[addressOf(node)] ?? 0;
};

/** Writes a closure at `start`, followed by the variables that it copies, and returns the address after them. */
const writeClosure = (
  words: Int32Array,
  start: number,
  term: Term,
  capture: number,
  variables: Link,
): number => {
  words[start] = ~term;
  let top = start + NODE_WORDS;
  let rest = variables;
  for (let choices = capture >> 1; choices !== CAPTURE_END; choices >>= 1) {
    if (choices & 1) {
      words[top - 1] = linkTo(top, 0);
      words[top] = words[addressOf(rest)] ?? 0;
      top += NODE_WORDS;
    }
    rest = words[addressOf(rest) + 1] ?? 0;
  }
  words[top - 1] = capture & SHARES_REST ? rest : NOTHING;
  return top;
};
