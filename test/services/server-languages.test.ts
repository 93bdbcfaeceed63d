import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import { describe, expect, test } from "vitest";
import { eraseServer } from "../../src/all-features/forget.js";
import { VERSION_USES } from "../../src/all-features/list.js";
import { MAX_UPLOAD_BYTES } from "../../src/interpreters/own/interpreter.js";
import { findStoredLanguage, removeLanguage } from "../../src/languages/languages.js";
import { MAX_MEMBER_VERSION_BYTES, MAX_SERVER_VERSION_BYTES } from "../../src/languages/limits.js";
import { propose, saveProposal } from "../../src/languages/proposals.js";
import { loadVocabulary } from "../../src/languages/server-vocabulary.js";
import { languageOfVersion, loadUpload, versionOf } from "../../src/languages/versions.js";
import { ROW_BYTES } from "../../src/queue/storage.js";
import { trimStorage } from "../../src/queue/trim.js";
import { startRun } from "../../src/runs/start.js";
import { loadServerSettings } from "../../src/servers/server-settings.js";
import { readLimits } from "../../src/settings/limits.js";
import { openTables } from "../support/database.js";
import { holdingJobs, sweep } from "../support/jobs.js";

const db = await openTables();
const { context } = holdingJobs(db, readLimits({}));

const DETAILS = { description: null, link: null, extension: null, example: null, example_input: null };
const member = (guildId = randomUUID()) => ({
  guildId,
  authorId: randomUUID(),
  authorName: "A",
  isHost: true,
});
const uploadOf = (bytes) => ({ fileName: "a.py", data: Buffer.alloc(bytes, randomUUID()) });
const isStored = async (id) => (await loadUpload(db, id)) !== undefined;

async function proposeAs(who, name, { bytes = 40, details, using = context } = {}) {
  const replaced = await findStoredLanguage(db, who.guildId, name);
  const proposed = {
    name,
    upload: uploadOf(bytes),
    runsOn: "python",
    details: { ...DETAILS, ...details },
    replaced,
  };
  return propose(using, VERSION_USES, proposed, who);
}

/** Resolves to the new version's id, or to the reason why there is none. */
async function save(who, name, options) {
  const proposal = await proposeAs(who, name, options);
  if (typeof proposal === "string") return proposal;
  expect(await saveProposal(db, proposal.id, who)).toBe("saved");
  return proposal.version_id;
}

function run(who, id, newVersion, using = context) {
  const caller = { ...who, botId: "1", channelId: "1", messageId: randomUUID() };
  return startRun(using, { language: languageOfVersion(id), source: "", input: "", newVersion }, caller);
}

const finishRunsIn = (id) =>
  db.updateTable("runs").set({ state: "finished" }).where("language", "=", id).execute();

async function sweepLater() {
  await sql`update language_versions set check_at = now() - interval '1 second' where check_at is not null`.execute(
    db,
  );
  await sweep(context);
}

describe("a version", () => {
  test("stays while it is current or a run refers to it, and is then swept", async () => {
    const who = member();
    const [unused, used] = [await save(who, "a"), await save(who, "a")];
    await run(who, used);
    await finishRunsIn(used);
    const current = await save(who, "a");
    await sweep(context);
    expect(await isStored(unused)).toBe(true);
    await sweepLater();
    expect(await Promise.all([unused, used, current].map(isStored))).toEqual([false, true, true]);

    await db.deleteFrom("runs").where("language", "=", used).execute();
    await removeLanguage(db, await findStoredLanguage(db, who.guildId, "A"));
    await sweepLater();
    expect(await Promise.all([used, current].map(isStored))).toEqual([false, false]);
    expect(await run(who, current)).toBe("interpreter_gone");
  });

  test("that was proposed and left is swept with its proposal", async () => {
    const { id, version_id } = await proposeAs(member(), "a");
    await sweepLater();
    expect(await isStored(version_id)).toBe(true);
    await sql`update language_proposals set created_at = now() - interval '61 minutes' where id = ${id}`.execute(
      db,
    );
    await sweepLater();
    expect(await isStored(version_id)).toBe(false);
  });

  test("goes with its server", async () => {
    const who = member();
    const [saved, proposed] = [await save(who, "a"), (await proposeAs(who, "b")).version_id];
    await eraseServer(db, who.guildId);
    expect(await Promise.all([saved, proposed].map(isStored))).toEqual([false, false]);
  });
});

test("of two people who save one name, or update one version, the second is told", async () => {
  const first = member();
  const people = [first, member(first.guildId)];
  for (const refusal of ["name_taken", "changed_meanwhile"]) {
    const proposals = await Promise.all(people.map((who) => proposeAs(who, "a")));
    const outcomes = await Promise.all(proposals.map(({ id }, index) => saveProposal(db, id, people[index])));
    expect(outcomes.sort()).toEqual([refusal, "saved"]);
  }
});

describe("room", () => {
  test("old versions count against the server's quota, and give way only once their runs have finished", async () => {
    const who = member();
    const bytes = MAX_UPLOAD_BYTES - ROW_BYTES;
    const ids = [];
    for (let count = 0; count < MAX_SERVER_VERSION_BYTES / MAX_UPLOAD_BYTES; count++) {
      ids.push(await save(who, "a", { bytes }));
      expect(await run(who, ids.at(-1))).toBe("started");
    }
    expect(await save(who, "b", { bytes: 1 })).toBe("server_full");
    for (const id of ids.slice(1, 3)) await finishRunsIn(id);
    expect(await save(who, "b", { bytes })).toMatch(/^b@/);
    expect(await Promise.all(ids.slice(0, 3).map(isStored))).toEqual([true, false, true]);
    await eraseServer(db, who.guildId);
  });

  test("a member who keeps old versions in use cannot fill the server, or push out others' versions", async () => {
    const host = member();
    const who = { ...member(host.guildId), isHost: false };
    const [spare] = [await save(host, "h"), await save(host, "h")];
    const bytes = MAX_UPLOAD_BYTES - ROW_BYTES;
    const ids = [];
    for (let count = 0; count < MAX_MEMBER_VERSION_BYTES / MAX_UPLOAD_BYTES; count++) {
      ids.push(await save(who, "a", { bytes }));
      await run(who, ids.at(-1));
    }
    expect(await save(who, "b", { bytes: 1 })).toBe("member_full");
    expect(await save(host, "c", { bytes })).toMatch(/^c@/);
    await finishRunsIn(ids[0]);
    expect(await save(who, "b", { bytes })).toMatch(/^b@/);
    expect(await Promise.all([spare, ids[0]].map(isStored))).toEqual([true, false]);
    await eraseServer(db, host.guildId);
  });

  test("past the total, the server that keeps the most is refused, and a small one is not", async () => {
    const using = { ...context, limits: { ...context.limits, totalStoredBytes: 2 ** 20 } };
    const large = member();
    expect(await save(large, "a", { bytes: 600_000, using })).toMatch(/^a@/);
    expect(await save(large, "b", { bytes: 600_000, using })).toBe("server_over_budget");
    expect(await save(member(), "a", { using })).toMatch(/^a@/);
  });

  test("an attached interpreter is stored once, is its author's work, and is then trimmed as their history", async () => {
    const who = member();
    const place = { ...who, name: "a.py", runsOn: "python", isAttached: true };
    const upload = uploadOf(3 * 2 ** 20);
    const { id, unstored } = await versionOf(db, upload, place);
    expect(await run(who, id, unstored)).toBe("started");
    expect(await versionOf(db, upload, place)).toEqual({ id });

    await db.deleteFrom("rate_windows").execute();
    const next = await versionOf(db, uploadOf(40), place);
    expect(await run(who, next.id, next.unstored)).toMatchObject({ reason: "user_storage" });
    expect(await isStored(next.id)).toBe(false);

    const tight = { ...context, limits: { ...context.limits, userStoredBytes: 2 ** 20 } };
    await trimStorage(tight, [who.authorId]);
    expect(await isStored(id)).toBe(true);
    await finishRunsIn(id);
    await trimStorage(tight, [who.authorId]);
    expect(await isStored(id)).toBe(false);
  });
});

describe("a server's vocabulary", () => {
  test("comes in the one statement that loads the settings", async () => {
    const who = member();
    await save(who, "a");
    let count = 0;
    const counting = db.withPlugin({
      transformQuery: ({ node }) => {
        count++;
        return node;
      },
      transformResult: async ({ result }) => result,
    });
    await loadServerSettings(counting, who.guildId);
    expect((await loadVocabulary({ ...context, db: counting }, who.guildId)).named("A")?.author).toBe("A");
    expect(count).toBe(1);
  });

  test("an extension stays with whatever had it first", async () => {
    const who = member();
    const extensions = { first: ".x", second: ".x", copy: ".lain", plain: ".txt", x: null, free: null };
    for (const [name, extension] of Object.entries(extensions))
      await save(who, name, { details: { extension } });
    const { ofFile } = await loadVocabulary(context, who.guildId);
    const names = ["a.x", "a.lain", "a.txt", "a.free"].map((name) => ofFile({ name })?.name);
    expect(names).toEqual(["first", "LAIN", undefined, "free"]);
  });

  test("the operator's switch hides every own language, and starts none", async () => {
    const who = member();
    const id = await save(who, "a");
    const off = { ...context, limits: readLimits({ TARPIT_OWN_LANGUAGES: "off" }) };
    const vocabulary = await loadVocabulary(off, who.guildId);
    expect(vocabulary.named("a")).toBeUndefined();
    expect(vocabulary.describeUnknown("a")).toContain("Whoever hosts me");
    expect(await run(who, id, undefined, off)).toBe("languages_off");
  });
});
