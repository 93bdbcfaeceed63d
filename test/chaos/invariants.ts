// These checks say what must be true once the faults have stopped. They see only plain data.
import { stripVTControlCharacters } from "node:util";

export const isLive = ({ content }) => content.includes("**Running…**");
export const isApology = ({ content }) => content.includes("Something failed on my side");

/** Every program has a name, which is in its source and starts its output. */
export const nameIn = ({ content }) => /\bcanary-\d+-\d+/.exec(content)?.[0];

/** The answer to a slash command shows the program first. */
const outputOf = ({ content }) => /^```\n(.*?)\n```/s.exec(content.split("-# Output\n").at(-1))?.[1];
const canBeStopped = ({ rows }) =>
  rows.some(({ components }) => components.some(({ label }) => label === "Stop"));

/**
 * `conversations` and `debuggers` are what the users sent and expect, `messages` all that the bot has posted in
 * public, and `runs` the database's view:  `{ sourceId, state, inputIds, owedCount }`. Returns a sentence for each violation.
 */
export function findViolations({ conversations, debuggers = [], messages, runs }) {
  const acceptedIds = [
    ...conversations.flatMap(({ sent }) => sent),
    ...debuggers.map(({ sourceId }) => sourceId),
  ];
  const answersById = new Map(acceptedIds.map((id) => [id, []]));
  const slashIdsByName = new Map(
    conversations.filter(({ isSlash }) => isSlash).map(({ name, sent }) => [name, sent[0]]),
  );
  const runsBySourceId = new Map(runs.map((run) => [run.sourceId, run]));
  const violations = [];
  for (const message of messages.filter((each) => !isApology(each))) {
    const answeredId = message.replyToId ?? message.interaction?.id ?? slashIdsByName.get(nameIn(message));
    // If the bot dies between "thinking…" and storing the command, nothing is left that could fill that message.
    if (answersById.has(answeredId)) answersById.get(answeredId).push(message);
    else if (!message.isLoading) violations.push(`Message ${message.id} answers nothing that was accepted.`);
  }
  for (const { sourceId, output } of debuggers) {
    const problem = debuggerProblem(answersById.get(sourceId), output);
    if (problem !== undefined) violations.push(`Debugger ${sourceId}: ${problem}.`);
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

function debuggerProblem(views, output) {
  if (views.length !== 1) return `it has ${views.length} messages`;
  const text = stripVTControlCharacters(views[0].content);
  return text.includes("Finished") && text.includes(`│ ${output}\n`)
    ? undefined
    : `it did not end with ${output}, but shows ${JSON.stringify(text)}`;
}

/**
 * Each of the `entries` has what its player expects, the `verdicts` that are stored for that player, and the private
 * `response` to the form. There is no response if the bot died before giving one.
 */
export function findEntryViolations(entries) {
  return entries.flatMap(({ authorId, passes, verdicts, response }) => {
    const report = (problem) => `The entry of ${authorId} ${problem}.`;
    if (verdicts.length !== 1) return report(`is stored ${verdicts.length} times`);
    if (verdicts[0] === null) return report("was never judged");
    if (verdicts[0].kind !== (passes ? "passed" : "failed_example"))
      return report(`was judged as ${verdicts[0].kind}`);
    const isShown = response === undefined || response.content.includes(passes ? "✅" : "❌");
    return isShown ? [] : report("did not get its verdict");
  });
}

/**
 * Each of the `animations` has the `gif` that it must be, the `rows` that are stored for its person, and the `files` of
 * the response to the press. There is no response if the bot died before giving one.
 */
export function findAnimationViolations(animations) {
  return animations.flatMap(({ authorId, gif, rows, files }) => {
    const report = (problem) => `The animation of ${authorId} ${problem}.`;
    if (rows.length !== 1) return report(`is stored ${rows.length} times`);
    if (rows[0].state !== "done") return report(`is still ${rows[0].state}`);
    if (rows[0].partCount > 0) return report("has left its frames behind");
    if (files === undefined) return [];
    if (files.length !== 1) return report(`has ${files.length} files`);
    return gif.equals(files[0]) ? [] : report("is not the GIF of its run");
  });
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
