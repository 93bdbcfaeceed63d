import type { Meter } from "../host/meter.js";
import * as links from "../kit/graph.js";
import { Graph, type Link, type MoveRoots } from "../kit/graph.js";
import * as terms from "./terms.js";
import { getConstants, PROGRAM, type Term } from "./terms.js";

// The engine folds a module's own constants into the hot loop, and would load imported ones at each use.
const { addressOf, linkTo, tagOf, NODE_WORDS, NOTHING } = links;
const { kindOf, operandOf, BUSY_TERM } = terms;
const { APPLICATION, VARIABLE, UNREAD, LAMBDA } = terms.KINDS;
const { ARGUMENT, UPDATE } = terms.FRAMES;

/** An argument that is a variable further out than this is looked up when it is needed, which keeps a step short. */
const MAX_EAGER_INDEX = 255;

/** A lazy Krivine machine: it reduces `term`, which has these `variables`, against the arguments on `stack`. */
export class Reducer {
  readonly graph: Graph;
  term: Term = PROGRAM;
  variables: Link = NOTHING;
  stack: Link = NOTHING;

  constructor(
    private readonly code: Int32Array,
    private readonly meter: Meter,
    moveOtherRoots: MoveRoots,
  ) {
    this.graph = new Graph(meter, getConstants().nodes, (move) => {
      this.variables = move(this.variables);
      this.stack = move(this.stack);
      moveOtherRoots(move);
    });
  }

  get kind(): number {
    return kindOf(this.code[this.term] ?? 0);
  }

  /** Gives the closure of a variable, in a list of variables. The nearest has index 0. */
  lookUp(variables: Link, index: number): Link {
    return lookUp(this.graph.words, variables, index);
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
    const { code, graph, meter } = this;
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
          words[top] = ~operandOf(word);
          words[top + 1] = variables;
          argument = linkTo(top, 0);
          top += NODE_WORDS;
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
        fuel--;
        // Nothing else links to a frame, so it can become the node of the new variable.
        const frame = stack;
        stack = words[addressOf(frame) + 1] ?? 0;
        words[addressOf(frame) + 1] = variables;
        variables = frame;
        term++;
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
