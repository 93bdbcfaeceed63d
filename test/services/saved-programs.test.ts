import { randomUUID } from "node:crypto";
import { beforeEach, expect, test } from "vitest";
import { LIST_PAGE_SIZE, renderList } from "../../src/commands/saved/render.js";
import { MAX_CONTENT_LENGTH, toPayload } from "../../src/discord/draft.js";
import { findLanguage } from "../../src/interpreters/registry.js";
import { startRun } from "../../src/runs/start.js";
import { MAX_NAME_LENGTH, MAX_SUMMARY_LENGTH, readLabel } from "../../src/saved/names.js";
import { listPrograms } from "../../src/saved/programs.js";
import {
  MAX_PROGRAMS_PER_PERSON,
  MAX_PROGRAMS_PER_SERVER,
  SAVES_PER_MINUTE,
  saveProgram,
} from "../../src/saved/save.js";
import { readLimits } from "../../src/settings/limits.js";
import { openTables } from "../support/database.js";
import { holdingJobs, sweep } from "../support/jobs.js";

const db = await openTables();
const { context, tasks } = holdingJobs(db, readLimits({}));
const from = (authorId) => ({
  botId: "bot",
  guildId: "server",
  channelId: "channel",
  authorId,
  messageId: randomUUID(),
});

/** Starts a run, and gives a function that saves it under a name. */
async function saver(authorId, limits = {}) {
  await startRun(
    context,
    { language: findLanguage("aeav"), source: "out 1", input: undefined },
    from(authorId),
  );
  const { id } = tasks.at(-1);
  const limited = { ...context, limits: { ...context.limits, ...limits } };
  return async (name) => {
    const outcome = await saveProgram(limited, id, readLabel(name, ""), from(authorId));
    return outcome.kind ?? outcome;
  };
}

function fill(count, authorId) {
  const row = {
    guild_id: "server",
    author_id: authorId,
    description: "",
    language: "aeav",
    is_spoiler: false,
  };
  const rows = Array.from({ length: count }, (_, index) => ({
    ...row,
    name: `p${index}`,
    source: Buffer.from("out 1"),
  }));
  return db.insertInto("saved_programs").values(rows).execute();
}

beforeEach(async () => {
  for (const table of ["runs", "rate_windows", "saved_programs"]) await db.deleteFrom(table).execute();
});

test.each([
  ["Guess  The_Number\u200b", "guess-the-number"],
  ["ＦＩＺＺ", "fizz"],
  ["a\u0308ly", "äly"],
  ["猜数字", "猜数字"],
  ["a".repeat(MAX_NAME_LENGTH), "a".repeat(MAX_NAME_LENGTH)],
  ["a".repeat(MAX_NAME_LENGTH + 1), undefined],
  ["\u3164", undefined],
  ["-a", undefined],
  ["<@1>", undefined],
])("the name %j is read as %j", (typed, name) => {
  expect(readLabel(typed, "").name).toBe(name);
});

test("a person's quota holds at its edge, and still lets them save over a program", async () => {
  await fill(MAX_PROGRAMS_PER_PERSON - 1, "a");
  const save = await saver("a");
  expect((await Promise.all([save("x"), save("y")])).sort()).toEqual(["person_full", "saved"]);
  expect(await save("p0")).toBe("saved");
});

test("of two people who want one name, or a server's last place, one gets it", async () => {
  await fill(MAX_PROGRAMS_PER_SERVER - 2, "c");
  const [a, b] = [await saver("a"), await saver("b")];
  expect((await Promise.all([a("x"), b("x")])).sort()).toEqual(["saved", "taken"]);
  expect((await Promise.all([a("y"), b("z")])).sort()).toEqual(["saved", "server_full"]);
});

test("size, the total budget and pace are limited", async () => {
  await fill(3, "a");
  const small = await saver("a", { maxSourceBytes: "out 1".length });
  expect([await small("x"), await small("y")]).toEqual(["saved", "person_too_large"]);
  expect(await (await saver("b", { totalStoredBytes: 1000 }))("z")).toBe("over_budget");
  for (let count = 1; count < SAVES_PER_MINUTE; count++) expect(await small("x")).toBe("saved");
  expect(await small("x")).toBe("too_often");
});

test("a saved program outlives its run's retention", async () => {
  await (await saver("a"))("kept");
  await db
    .updateTable("runs")
    .set({ state: "finished", changed_at: new Date(0) })
    .execute();
  await sweep(context);
  expect(await db.selectFrom("runs").select("id").execute()).toEqual([]);
  expect(await listPrograms(db, "server")).toMatchObject([{ name: "kept" }]);
});

test("a page of the longest names and descriptions fits one message", () => {
  const program = {
    id: randomUUID(),
    name: "n".repeat(MAX_NAME_LENGTH),
    description: "*".repeat(MAX_SUMMARY_LENGTH),
    language: "shakespeare",
    author_id: "9".repeat(20),
  };
  const { content } = toPayload(renderList(Array(MAX_PROGRAMS_PER_SERVER).fill(program), 0)).body;
  expect(content.match(/<@/g)).toHaveLength(LIST_PAGE_SIZE);
  expect(content.length).toBeLessThanOrEqual(MAX_CONTENT_LENGTH);
});
