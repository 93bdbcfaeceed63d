// These checks say what must be true once the faults have stopped. They see only plain data.

export const isLive = ({ content }) => content.includes("**Running…**");
export const isApology = ({ content }) => content.includes("Something failed on my side");

const outputOf = ({ content }) => /^```\n(.*?)\n```/s.exec(content)?.[1];
const canBeStopped = ({ rows }) =>
  rows.some(({ components }) => components.some(({ label }) => label === "Stop"));

/**
 * `conversations` are what the users sent and expect, `messages` all that the bot has posted, and `runs` the
 * database's view: `{ sourceId, state, inputIds, owedCount }`. Returns a sentence for each violation.
 */
export function findViolations({ conversations, messages, runs }) {
  const answersById = new Map(conversations.flatMap(({ sent }) => sent.map((id) => [id, []])));
  const runsBySourceId = new Map(runs.map((run) => [run.sourceId, run]));
  const violations = [];
  for (const message of messages.filter((each) => !isApology(each))) {
    if (answersById.has(message.replyToId)) answersById.get(message.replyToId).push(message);
    else violations.push(`Message ${message.id} answers nothing that was accepted.`);
  }
  for (const conversation of conversations) {
    const [sourceId] = conversation.sent;
    const problems = [
      ...chatProblems(conversation, answersById),
      ...storageProblems(conversation, runsBySourceId.get(sourceId)),
    ];
    violations.push(...problems.map((problem) => `Run ${sourceId}: ${problem}.`));
    runsBySourceId.delete(sourceId);
  }
  return [...violations, ...[...runsBySourceId.keys()].map((id) => `Run ${id} was never asked for.`)];
}

function* chatProblems({ sent, outputs, ending }, answersById) {
  for (const [index, output] of outputs.entries()) {
    const answers = answersById.get(sent[index]) ?? [];
    const [answer] = answers;
    const isFinal = index === outputs.length - 1;
    if (answers.length !== 1) yield `message ${index} has ${answers.length} answers`;
    else if (outputOf(answer) !== output) yield `answer ${index} shows ${outputOf(answer)}, not ${output}`;
    else if (canBeStopped(answer)) yield `answer ${index} is still open`;
    else if (isFinal && !answer.content.includes(` · ${ending} · `)) yield `it did not end as ${ending}`;
  }
}

function* storageProblems({ sent: [, ...inputIds] }, run) {
  if (run === undefined) return yield "it is not stored";
  if (run.state !== "finished") yield `it is still ${run.state}`;
  if (run.owedCount > 0) yield "it still owes a reply";
  if (String(run.inputIds) !== String(inputIds)) yield `its input is [${run.inputIds}], not [${inputIds}]`;
}

/** `texts` are logs and queues by name. A text that mentions no known run was not captured, so it fails too. */
export function findLeaks(texts, secrets, runIds) {
  return Object.entries(texts).flatMap(([name, text]) => [
    ...(runIds.some((id) => text.includes(id)) ? [] : [`The ${name} were not captured.`]),
    ...secrets.flatMap((secret) => {
      const forms = [secret, Buffer.from(secret).toString("hex"), [...Buffer.from(secret)].join(",")];
      return forms.some((form) => text.includes(form)) ? [`The ${name} hold ${secret}.`] : [];
    }),
  ]);
}
