import { expect, test } from "vitest";
import { findAnimationViolations, findEntryViolations, findLeaks, findViolations } from "./invariants.js";

const STOP = [{ components: [{ label: "Stop" }] }];
const answer = (replyToId, output, footer) => ({
  id: `to-${replyToId}`,
  replyToId,
  content: `\`\`\`\n${output}\n\`\`\`\n-# AEAV · ${footer}`,
  rows: [],
});

const soundHistory = () => ({
  conversations: [{ sent: ["source", "line"], outputs: ["a", "a+b"], ending: "finished" }],
  messages: [answer("source", "a", "asked for input"), answer("line", "a+b", "finished · 5 steps")],
  runs: [{ sourceId: "source", state: "finished", inputIds: ["line"], owedCount: 0 }],
});

test("a sound history passes, with or without an apology for a message that was not taken", () => {
  const history = soundHistory();
  expect(findViolations(history)).toEqual([]);
  history.messages.push({ replyToId: "lost", content: "Something failed on my side" });
  expect(findViolations(history)).toEqual([]);
});

test.each([
  ["a missing answer", ({ messages }) => messages.pop(), "message 1 has 0 answers"],
  ["two answers", ({ messages }) => messages.push(messages[1]), "message 1 has 2 answers"],
  ["a stray answer", ({ messages }) => messages.push(answer("lost", "", "")), "answers nothing"],
  ["a line used twice", ({ messages }) => messages.fill(answer("line", "a+b+b", ""), 1), "shows a+b+b"],
  ["a run given up", ({ messages }) => messages.fill(answer("line", "a+b", "abandoned"), 1), "did not end"],
  ["a prompt left open", ({ messages }) => Object.assign(messages[0], { rows: STOP }), "still open"],
  ["a lost run", ({ runs }) => runs.pop(), "not stored"],
  ["a second run", ({ runs }) => runs.push({ sourceId: "lost" }), "never asked for"],
  ["a stuck run", ({ runs }) => Object.assign(runs[0], { state: "running" }), "still running"],
  ["an owed reply", ({ runs }) => Object.assign(runs[0], { owedCount: 1 }), "still owes"],
  ["a lost line", ({ runs }) => runs[0].inputIds.pop(), "its input is []"],
])("%s is a violation", (_name, spoil, sentence) => {
  const history = soundHistory();
  spoil(history);
  expect(findViolations(history)).toEqual([expect.stringContaining(sentence)]);
});

test("a slash command's answer may be its response or an ordinary message, but not both", () => {
  const { replyToId, ...message } = answer("slash", "canary-1-2", "finished · 1 step");
  const violationsWith = (...messages) =>
    findViolations({
      conversations: [
        { name: "canary-1-2", isSlash: true, sent: ["slash"], outputs: ["canary-1-2"], ending: "finished" },
      ],
      messages,
      runs: [{ sourceId: "slash", state: "finished", inputIds: [], owedCount: 0 }],
    });
  const response = { ...message, interaction: { id: replyToId } };
  expect([violationsWith(message), violationsWith(response)]).toEqual([[], []]);
  expect(violationsWith(message, response)).toEqual([expect.stringContaining("has 2 answers")]);
});

test.each([
  [["│ a+b\nFinished"], []],
  [["│ a+b+b\nFinished"], ["did not end with a+b"]],
  [["│ a+b\nneeds input"], ["did not end with a+b"]],
  [["│ a+b\nFinished", "│ a+b\nFinished"], ["has 2 messages"]],
])("a debugger that shows %j", (contents, sentences) => {
  const messages = contents.map((content) => ({ content, replyToId: "source" }));
  const history = {
    conversations: [],
    debuggers: [{ sourceId: "source", output: "a+b" }],
    messages,
    runs: [],
  };
  expect(findViolations(history)).toEqual(sentences.map((sentence) => expect.stringContaining(sentence)));
});

test.each([
  [{}, []],
  [{ response: undefined }, []],
  [{ response: { content: "" } }, ["did not get its verdict"]],
  [{ verdicts: [] }, ["stored 0 times"]],
  [{ verdicts: [null] }, ["never judged"]],
  [{ passes: false }, ["judged as passed"]],
])("an entry with %j", (changes, sentences) => {
  const entry = { passes: true, verdicts: [{ kind: "passed" }], response: { content: "✅" }, ...changes };
  expect(findEntryViolations([entry])).toEqual(
    sentences.map((sentence) => expect.stringContaining(sentence)),
  );
});

test.each([
  [{}, []],
  [{ files: undefined }, []],
  [{ files: [] }, ["has 0 files"]],
  [{ files: [Buffer.from("GIFF")] }, ["is not the GIF"]],
  [{ rows: [] }, ["stored 0 times"]],
  [{ rows: [{ state: "owed" }] }, ["still owed"]],
  [{ rows: [{ state: "done", partCount: 1 }] }, ["frames behind"]],
])("an animation with %j", (changes, sentences) => {
  const gif = Buffer.from("GIF");
  const animation = { gif, rows: [{ state: "done", partCount: 0 }], files: [gif], ...changes };
  expect(findAnimationViolations([animation])).toEqual(
    sentences.map((sentence) => expect.stringContaining(sentence)),
  );
});

test.each([
  ["job run-1", []],
  ["job run-1 key", ["The logs hold key."]],
  ["job run-1 \\x6b6579", ["The logs hold key."]],
  [`job run-1 ${JSON.stringify(Buffer.from("key"))}`, ["The logs hold key."]],
  ["", ["The logs were not captured."]],
])("leaks in %j", (logs, leaks) => {
  expect(findLeaks({ logs }, ["key"], ["run-1"])).toEqual(leaks);
});
