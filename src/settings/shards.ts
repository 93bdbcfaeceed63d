import { UserError } from "../errors.js";
import { quote } from "../interpreters/kit/text.js";
import type { Environment } from "./environment.js";
import { readWholeNumber } from "./whole-number.js";

/** At 2,500 servers for each shard, this is more than any bot needs. */
const MAX_SHARD_COUNT = 16_384;

/** A shard is one of the bot's gateway connections. This process holds `ids`, out of `count` in all. */
export interface Shards {
  readonly ids: readonly number[];
  readonly count: number;
}

/** Returns `undefined` if the process should hold every shard, in the number that Discord recommends. */
export function readShards({ TARPIT_SHARDS: list, TARPIT_SHARD_COUNT }: Environment): Shards | undefined {
  const count = readWholeNumber("TARPIT_SHARD_COUNT", TARPIT_SHARD_COUNT, 1, MAX_SHARD_COUNT);
  if (count === undefined) {
    if (list === undefined) return undefined;
    throw new UserError("TARPIT_SHARDS needs TARPIT_SHARD_COUNT, the same in every bot process.");
  }
  const ids = (list ?? `0-${count - 1}`).split(",").flatMap((part) => {
    const [, from, to = from] = /^\s*(\d+)(?:-(\d+))?\s*$/.exec(part) ?? [];
    const [first, last] = [Number(from), Number(to)];
    if (first <= last && last < count) return Array.from({ length: last - first + 1 }, (_, n) => first + n);
    throw new UserError(
      `TARPIT_SHARDS must list numbers or ranges from 0 to ${count - 1}, with commas between, not ${quote(part)}.`,
    );
  });
  return { ids: [...new Set(ids)], count };
}
