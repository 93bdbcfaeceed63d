/** This word is in every source, input and output, so that a leak can be searched for. */
export const CANARY = "canary";

/** Each kind gives its source, the lines that it reads, and what the answer to each of those messages must show. */
const KINDS = {
  quick: (name) => ({ source: `out "${name}"`, inputs: [], outputs: [name], ending: "finished" }),

  failing: (name) => ({
    source: `out "${name}" out "${name}" mul 2`,
    inputs: [],
    outputs: [name],
    ending: "runtime error",
  }),

  /** This program prints between slices, so a slice that was stored twice or not at all shows. */
  long(name, dice) {
    const [rounds, passes] = [dice.between(3, 6), dice.between(1, 4) * 250_000];
    const sums = Array.from({ length: rounds }, (_, round) => `,${(round + 1) * passes}`);
    return {
      source: `out "${name}" n = 0 loop ${rounds} loop ${passes} n = n + 1 ;loop out ",[n]" ;loop`,
      inputs: [],
      outputs: [name + sums.join("")],
      ending: "finished",
    };
  },
};

/** Each answer has all the input so far, so a line that was used twice or lost shows. */
export function conversation(name, dice, { isDebugged = false } = {}) {
  const inputs = Array.from({ length: dice.between(1, 3) }, (_, index) => `+${CANARY}${index}`);
  const think = `loop ${dice.pick([0, 0, isDebugged ? 300_000 : 3_000_000])} ;loop`;
  // A debugger shows all of the output, so each answer needs a line of its own.
  const show = isDebugged ? 'out all out "\\n"' : "out all";
  return {
    source: `all = "${name}" ${show} loop ${inputs.length} all = $$ _input_ ${think} ${show} ;loop`,
    inputs,
    outputs: [name, ...inputs.map((_, index) => name + inputs.slice(0, index + 1).join(""))],
    ending: "finished",
  };
}

export function nextProgram(name, dice) {
  const { quick, failing, long } = KINDS;
  return dice.pick([quick, quick, failing, long, conversation, conversation, conversation])(name, dice);
}
