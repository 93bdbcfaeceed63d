import { expect, test } from "vitest";
import { Meter, Outgrown } from "../../src/interpreters/host/meter.js";
import { atom, Graph, NODE_BYTES, NODE_WORDS, NOTHING, tagOf } from "../../src/interpreters/kit/graph.js";
import { spellPieces } from "../../src/interpreters/kit/spell.js";

/** A graph with one root, which is `holder.root`. */
function graphWith(meter) {
  const holder = { root: NOTHING };
  const graph = new Graph(meter, new Int32Array(), 1000, (move) => {
    holder.root = move(holder.root);
  });
  return { graph, holder };
}

/** Makes a list of live nodes, and then enough garbage for several counts. */
function hold(nodeCount, meter) {
  const { graph, holder } = graphWith(meter);
  for (let index = 0; index < 1000; index++) {
    const node = graph.add(0, NOTHING, holder.root);
    if (index < nodeCount) holder.root = node;
    graph.countIfDue();
  }
  return meter.snapshot().memoryBytes;
}

test("live nodes may fill the memory limit, and garbage costs nothing", () => {
  expect(hold(100, new Meter(100 * NODE_BYTES))).toBe(100 * NODE_BYTES);
  expect(() => hold(101, new Meter(100 * NODE_BYTES))).toThrow("needs more than");
});

test("a graph outgrows a thread that has less room than the limit", () => {
  expect(() => hold(100, new Meter(100 * NODE_BYTES, 99 * NODE_BYTES))).toThrow(Outgrown);
});

test("a snapshot keeps sharing, tags and atoms, and a tree of 2^50 leaves is still spelt", () => {
  const { graph, holder } = graphWith(new Meter(2 ** 20));
  holder.root = atom(3, 7);
  for (let level = 0; level < 50; level++) {
    graph.add(0, holder.root, NOTHING);
    holder.root = graph.add(5, holder.root, holder.root);
  }
  const state = graph.snapshot();
  expect(state.words.length).toBe(50 * NODE_WORDS);

  const copy = graphWith(new Meter(2 ** 20)).graph;
  copy.restore(state);
  let link = holder.root;
  for (let level = 0; level < 50; level++, link = copy.first(link))
    expect([tagOf(link), copy.second(link)]).toEqual([5, copy.first(link)]);
  expect(link).toBe(atom(3, 7));
  expect(
    spellPieces(holder.root, (part) => (part < 0 ? ["x"] : [copy.first(part), copy.second(part)])),
  ).toMatch(/^x+…$/);
});
