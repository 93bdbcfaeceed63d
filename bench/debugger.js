// From a button press to the edited message, through the stand-in, a real bot, queue, worker and database.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { sql } from "kysely";
import { openDatabase } from "../dist/internal/db/connect.js";
import { EmbeddedDatabase } from "../dist/internal/db/embedded/embedded-database.js";
import { createLog } from "../dist/internal/log.js";
import { nextId } from "../dist/internal/playground/stand-in/ids.js";
import { StandIn } from "../dist/internal/playground/stand-in/stand-in.js";

const FAR_STEP = 100_000_000;
const PRESSES = 40;
const program = (name) => readFileSync(new URL(`programs/${name}`, import.meta.url), "utf8");
const CASES = [
  ["sum.lain", "lain", program("sum.lain")],
  ["count.ln", "lnlang", program("count.ln")],
  ["sum.aeav", "aeav", program("sum.aeav")],
  ["a brainfuck loop", "brainfuck", "+[>+[>+<-]<]"],
  ["sum.aeav holding 8 MiB", "aeav", `t = "a" loop 22 t = t ;loop ${program("sum.aeav")}`],
];

const folder = mkdtempSync(join(tmpdir(), "tarpit-bench-"));
const log = createLog("bench", "silent");
const server = new EmbeddedDatabase(folder, log);
const databaseUrl = await server.open();
const standIn = new StandIn({});
await standIn.listen(0);
const { chat, interactions } = standIn;
const tarpit = spawn(
  process.execPath,
  [fileURLToPath(new URL("../dist/cli.js", import.meta.url)), "--stop-with-parent"],
  {
    cwd: folder,
    stdio: ["ignore", "pipe", "inherit"],
    env: {
      DISCORD_TOKEN: standIn.token,
      DISCORD_API_URL: standIn.apiUrl,
      DATABASE_URL: databaseUrl,
      TARPIT_DATA_DIR: folder,
      TARPIT_WORKERS: "1",
    },
  },
);

async function measure(db, [name, language, source]) {
  const user = chat.addUser({ id: nextId(), name: "Player 1", isBot: false });
  const channel = chat.addChannel({});
  const shownAt = (step) =>
    standIn.nextMessage(channel.id, ({ content }) =>
      new RegExp(`· step ${step.toLocaleString("en-US")}\\s`).test(content),
    );
  const opened = shownAt(0);
  chat.say(user, channel.id, `./debug ${language}\n\`\`\`\n${source}\n\`\`\`\n\`\`\`\n${FAR_STEP}\n\`\`\``);
  let message = await opened;

  async function moveMs(label, step, text) {
    const { custom_id } = message.rows
      .flatMap(({ components }) => components)
      .find((each) => each.label === label);
    const [startMs, shown] = [performance.now(), shownAt(step)];
    const form = await interactions.pressButton(user, message, custom_id);
    if (text !== undefined) await interactions.submit(user, form, { step: text });
    message = await shown;
    return Math.round(performance.now() - startMs);
  }

  const thereMs = await moveMs("Go to", FAR_STEP, String(FAR_STEP));
  const backMs = [];
  for (let press = 1; press <= PRESSES; press++) backMs.push(await moveMs("Back", FAR_STEP - press));
  const halfwayMs = await moveMs("Go to", FAR_STEP / 2, String(FAR_STEP / 2));
  const stored = await db
    .selectFrom("debug_checkpoints")
    .innerJoin("debug_sessions", "id", "session_id")
    .select([sql`count(*)`.as("count"), sql`sum(octet_length(state))`.as("bytes")])
    .where("author_id", "=", user.id)
    .executeTakeFirstOrThrow();
  return {
    program: name,
    "there, ms": thereMs,
    "first back": backMs[0],
    "median back": backMs.toSorted((a, b) => a - b)[PRESSES >> 1],
    "worst back": Math.max(...backMs),
    "halfway back": halfwayMs,
    checkpoints: Number(stored.count),
    KiB: Math.round(stored.bytes / 1024),
  };
}

const exited = once(tarpit, "close");
const db = await openDatabase(databaseUrl, log);
try {
  await new Promise((resolve, reject) => {
    tarpit.stdout.on("data", (text) => String(text).includes("Press Ctrl+C") && resolve());
    exited.then(() => reject(new Error("Tarpit did not start.")), reject);
  });
  console.log(
    `${cpus().length} x ${cpus()[0].model}, Node ${process.version}, ${PRESSES} steps back from step ${FAR_STEP}`,
  );
  const rows = [];
  for (const each of CASES) rows.push(await measure(db, each));
  console.table(rows);
} finally {
  tarpit.kill("SIGINT");
  await exited;
  await db.destroy();
  await Promise.all([standIn.close(), server.close()]);
  rmSync(folder, { recursive: true, force: true });
}
