import type { Meter } from "../host/meter.js";
import * as links from "../kit/graph.js";
import { Graph, type Link, NODE_BYTES } from "../kit/graph.js";
import { FRAMES, TERMS } from "./terms.js";

// The engine folds a module's own constants into the hot loop, and would load imported ones at each use.
const { addressOf, linkTo, tagOf, NODE_WORDS, NOTHING } = links;
const { CALL, S, S1, S2, K, K1, I, V, D } = TERMS;
const { ARGUMENT, FUNCTION } = FRAMES;

/** A step in the hot loop is charged the most nodes that it can make, so that its short cuts change no count. */
const NODES_PER_STEP = 2;
/** A program builds its own functions as it starts, and every count copies them all, so counts must be rare. */
const MIN_ROOM_NODES = 2 ** 20;
/**
 * The hot loop returns this often, so that young nodes are collected while they are in the cache. Short calls also get
 * the engine to compile the whole method, which runs twice as fast as a loop that it compiles in the middle of a call.
 */
const MAX_STRETCH_STEPS = 2 ** 11;

/** Between steps, `applied` is about to be applied to `argument`, and `frames` wait for the result. */
export class Evaluator {
  readonly graph: Graph;
  /** This is `NOTHING` once the program has ended. */
  applied: Link = NOTHING;
  /** Only `d` can have an argument that is not a value. */
  argument: Link = NOTHING;
  frames: Link = NOTHING;

  constructor(
    nodes: Int32Array,
    private readonly meter: Meter,
  ) {
    this.graph = new Graph(meter, nodes, MIN_ROOM_NODES, (move) => {
      this.applied = move(this.applied);
      this.argument = move(this.argument);
      this.frames = move(this.frames);
    });
  }

  /** Finds the first step of a term, or else gives its value to the frames and finds the step that follows. */
  evaluate(whole: Link): void {
    const { graph } = this;
    let term = whole;
    for (;;) {
      for (; tagOf(term) <= CALL; term = graph.first(term)) {
        this.frames = graph.add(ARGUMENT, graph.second(term), this.frames);
        this.meter.work(NODE_BYTES);
      }
      const frame = this.frames;
      if (frame === NOTHING) {
        this.applied = NOTHING;
        this.argument = term;
        return;
      }
      const held = graph.first(frame);
      this.frames = graph.second(frame);
      if (tagOf(frame) === FUNCTION || tagOf(held) > CALL || tagOf(term) === D) {
        this.applied = tagOf(frame) === FUNCTION ? held : term;
        this.argument = tagOf(frame) === FUNCTION ? term : held;
        return;
      }
      this.frames = graph.add(FUNCTION, term, this.frames);
      term = held;
    }
  }

  /** Takes the steps of `s`, `k`, `i` and `v`, for as long as no other function and no source is met. */
  combine(): void {
    const { graph, meter } = this;
    graph.collectYoungIfDue();
    const maxSteps = Math.min(
      meter.fuel,
      MAX_STRETCH_STEPS,
      Math.ceil(graph.startStretch() / NODES_PER_STEP),
    );
    const { words } = graph;
    // `| 0` lets the engine keep these as plain integers.
    let applied = this.applied | 0;
    let argument = this.argument | 0;
    let frames = this.frames | 0;
    let top = graph.top | 0;
    let left = maxSteps | 0;
    /** A result that the loop could not pass on. */
    let unpassed = NOTHING;
    while (left > 0) {
      const tag = tagOf(applied);
      const address = addressOf(applied);
      let value: Link;
      /** Unless the loop goes round early, `value` is next applied to what `y` makes of `argument`. */
      let y: Link;
      if (tag === S2) {
        left--;
        const x = words[address] ?? 0;
        y = words[address + 1] ?? 0;
        value = tagOf(x) === K1 ? (words[addressOf(x)] ?? 0) : tagOf(x) === I ? argument : NOTHING;
        if (value === NOTHING || tagOf(value) === D || left === 0) {
          words[top] = y;
          words[top + 1] = argument;
          words[top + 2] = linkTo(top, CALL);
          words[top + 3] = frames;
          frames = linkTo(top + NODE_WORDS, ARGUMENT);
          top += 2 * NODE_WORDS;
          applied = x;
          continue;
        }
        // The result of x is at hand, as it most often is, so its step needs no frame.
        left--;
      } else {
        if (tag === S1) {
          words[top] = words[address] ?? 0;
          words[top + 1] = argument;
          value = linkTo(top, S2);
          top += NODE_WORDS;
        } else if (tag === K || tag === S) {
          words[top] = argument;
          words[top + 1] = applied;
          value = linkTo(top, tag === K ? K1 : S1);
          top += NODE_WORDS;
        } else if (tag === K1) value = words[address] ?? 0;
        else if (tag === I) value = argument;
        else if (tag === V) value = applied;
        else break;
        left--;

        if (tagOf(frames) === FUNCTION) {
          applied = words[addressOf(frames)] ?? 0;
          argument = value;
          frames = words[addressOf(frames) + 1] ?? 0;
          continue;
        }
        const held = frames === NOTHING ? NOTHING : (words[addressOf(frames)] ?? 0);
        if (tagOf(held) !== CALL || tagOf(value) === D) {
          unpassed = value;
          break;
        }
        y = words[addressOf(held)] ?? 0;
        argument = words[addressOf(held) + 1] ?? 0;
        frames = words[addressOf(frames) + 1] ?? 0;
      }

      if (tagOf(y) === K1 && left > 0) {
        // The step of y needs no frame either.
        left--;
        applied = value;
        argument = words[addressOf(y)] ?? 0;
      } else {
        words[top] = value;
        words[top + 1] = frames;
        frames = linkTo(top, FUNCTION);
        top += NODE_WORDS;
        applied = y;
      }
    }
    this.applied = applied;
    this.argument = argument;
    this.frames = frames;
    meter.fuel -= maxSteps - left;
    graph.endStretch(top, (maxSteps - left) * NODES_PER_STEP);
    if (unpassed !== NOTHING) this.evaluate(unpassed);
  }
}
