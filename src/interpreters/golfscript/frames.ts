import { compileLate } from "./compile.js";
import type { Heap } from "./heap.js";
import { asSequence, type Revive, type SavedValue, type Saver } from "./saving.js";
import { textOf } from "./spelling.js";
import { type Code, NOT_FIXED, type Sequence, type Value } from "./values.js";
import { END_SLOT, type Variables } from "./variables.js";

export const FRAME_BYTES = 128;
/** The code of text that the program made costs this, with a byte for each of its bytes and `TOKEN_BYTES` for each token. */
const CODE_BYTES = 256;
const TOKEN_BYTES = 16;

/** What happens when a frame's block ends. For all but `Return`, that is a step. */
export enum Sequel {
  Return,
  Finish,
  Repeat,
  Each,
  Map,
  Filter,
  Find,
  Sort,
  If,
  Do,
  WhileTest,
  UntilTest,
  WhileBody,
  UntilBody,
  UnfoldTest,
  UnfoldBody,
}

/** A running block, and the loop that it is part of. */
export class Frame {
  position: number;
  /** A loop's two operands. A loop over a list has the list and its results so far. */
  first: Value = 0;
  second: Value = 0;
  /** What an unfold has collected. */
  third: Value = 0;
  /** The turn that a loop over a list has reached, or the turns that `*` has left. */
  turn = 0;
  /** The size of the stack before a map's turn. */
  stackSize = 0;
  /** Whether the block is the program's own `!`, which is testing a condition. */
  isNegating = false;

  constructor(
    public block: Sequence,
    public code: Code,
    public sequel: Sequel,
    /** The byte of the source whose token began this frame, or began the nearest frame around it. */
    readonly site: number,
  ) {
    this.position = code.entry;
  }
}

type SavedFrame = readonly [
  block: SavedValue,
  first: SavedValue,
  second: SavedValue,
  third: SavedValue,
  sequel: Sequel,
  site: number,
  position: number,
  turn: number,
  stackSize: number,
  isNegating: boolean,
];

export interface FramesState {
  readonly frames: readonly SavedFrame[];
  readonly paidDepth: number;
}

/** The blocks that are running. The outermost frame is never removed. */
export class Frames {
  current: Frame;
  readonly outer: Frame[] = [];
  /** There have been this many outer frames since the last count, and a further one is paid for. */
  private paidDepth = 0;

  constructor(
    main: Sequence,
    private readonly variables: Variables,
    private readonly heap: Heap,
  ) {
    const code = this.codeOf(main);
    this.current = new Frame(main, code, Sequel.Finish, main.length);
  }

  /** The current frame must have moved past the token that calls. */
  call(block: Sequence, sequel: Sequel = Sequel.Return): Frame {
    const { current, outer } = this;
    if (outer.length === this.paidDepth) {
      this.heap.allocate(FRAME_BYTES);
      this.paidDepth++;
    }
    this.current = new Frame(block, this.codeOf(block), sequel, siteOf(current, current.position - 1));
    outer.push(current);
    return this.current;
  }

  /** Starts a block in the current frame. */
  enter(block: Sequence, sequel: Sequel): void {
    const { current } = this;
    current.block = block;
    current.code = this.codeOf(block);
    current.position = current.code.entry;
    current.sequel = sequel;
  }

  leave(): void {
    this.current = this.outer.pop() ?? this.current;
  }

  /** Gives what the frames hold, ahead of a count. */
  trim(): { readonly bytes: number; readonly values: readonly Value[] } {
    this.paidDepth = this.outer.length;
    const values: Value[] = [];
    for (const { block, first, second, third } of [...this.outer, this.current])
      values.push(block, first, second, third);
    return { bytes: this.outer.length * FRAME_BYTES, values };
  }

  snapshot({ save }: Saver): FramesState {
    const frames = [...this.outer, this.current].map((frame): SavedFrame => {
      const { block, first, second, third, sequel, site, position, turn, stackSize, isNegating } = frame;
      return [
        save(block),
        save(first),
        save(second),
        save(third),
        sequel,
        site,
        position,
        turn,
        stackSize,
        isNegating,
      ];
    });
    return { frames, paidDepth: this.paidDepth };
  }

  restore(state: FramesState, revive: Revive): void {
    for (const [
      saved,
      first,
      second,
      third,
      sequel,
      site,
      position,
      turn,
      stackSize,
      isNegating,
    ] of state.frames) {
      const block = asSequence(revive(saved));
      const operands = { first: revive(first), second: revive(second), third: revive(third) };
      const frame = new Frame(block, this.codeOf(block), sequel, site);
      this.outer.push(Object.assign(frame, operands, { position, turn, stackSize, isNegating }));
    }
    this.leave();
    this.paidDepth = state.paidDepth;
  }

  private codeOf(block: Sequence): Code {
    return block.code ?? this.compile(block);
  }

  private compile(block: Sequence): Code {
    const code = compileLate(textOf(block), this.variables);
    block.code = code;
    // After a restore the code is compiled again, but it has been paid for. A literal's code is as free as it is.
    if (block.codeBytes === 0 && block.fixedIndex === NOT_FIXED) {
      block.codeBytes = CODE_BYTES + block.length + TOKEN_BYTES * code.words.length;
      this.heap.allocate(block.codeBytes);
    }
    return code;
  }
}

/** A token that is not in the source has the site of its frame. So has the end of a loop's block. */
export function siteOf({ code, site }: Frame, position: number): number {
  return code.isInSource && code.words[position] !== END_SLOT ? (code.starts[position] ?? site) : site;
}
