import { ellipsize } from "../../discord/components.js";
import { inlineCode, type Markdown, markdown, mention } from "../../discord/markdown.js";
import {
  type Contribution,
  type Contributions,
  MIN_SHOWN_CONTRIBUTION_LENGTH,
} from "../../runs/contributions.js";
import { MAX_SHOWN_INPUT_LENGTH } from "../../runs/replies.js";
import { spellEscapes } from "../../text/escapes.js";

/** The texts of a reply's contributions share this many characters, which leaves room for output and an error. */
const TEXTS_LENGTH = 200;

export interface ContributionLines {
  /** What the program read, in the order in which it read it. */
  readonly taken: Markdown[];
  readonly late: Markdown[];
}

/** Says who said what in an open run. */
export function describeContributions(contributions: Contributions | undefined): ContributionLines {
  const { shown = [], count = 0, lateCount = 0 } = contributions ?? {};
  const evenLength = Math.floor(TEXTS_LENGTH / Math.max(1, shown.length));
  const length = Math.min(MAX_SHOWN_INPUT_LENGTH, Math.max(MIN_SHOWN_CONTRIBUTION_LENGTH, evenLength));
  const list = (isLate: boolean, total: number): Markdown[] => {
    const lines = shown.filter((each) => each.isLate === isLate).map((each) => describe(each, length));
    const restCount = total - lines.length;
    return restCount === 0
      ? lines
      : [...lines, markdown`-# And the next ${restCount}, in the order they were sent.`];
  };
  return {
    taken: list(false, count - lateCount),
    late:
      lateCount === 0
        ? []
        : [markdown`**Too late.** The run ended before it read:`, ...list(true, lateCount)],
  };
}

function describe({ number, authorId, bytes }: Contribution, maxLength: number): Markdown {
  const text = spellEscapes(bytes.at(-1) === "\n".charCodeAt(0) ? bytes.subarray(0, -1) : bytes);
  return markdown`${number}\\. ${mention("@", authorId)} ${inlineCode(ellipsize(text, maxLength))}`;
}
