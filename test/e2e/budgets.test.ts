import { beforeAll, expect, test } from "vitest";
import { fenced, file, openChannel, outputOf, settingsFor, startStandIn } from "../support/discord.js";
import { query } from "../support/postgres.js";
import { embeddedLogin } from "../support/stored.js";
import { Tarpit, WORKER } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn();
const settings = settingsFor(standIn, { TARPIT_USER_STORED_BYTES: String(2 ** 20) });
let tarpit: Tarpit;
beforeAll(async () => {
  tarpit = await Tarpit.start(settings);
});

/** This builds 28 MiB of text, as the meter counts it. */
const HOARD = `t = "${"字".repeat(900)}" loop 14 t = "[t][t]" ;loop`;

const says = (place, message, text) =>
  until(() => place.answersTo(message).find(({ content }) => content.includes(text)));

test("a program keeps its 32 MiB, and goes on with its conversation after others and a new worker", async () => {
  const place = openChannel(standIn);
  const command = place.author.say(
    `./run aeav ${fenced(`${HOARD} n = 0 loopi n = n + _input_ out n ;loopi`)}`,
  );
  const first = await says(place, command, "Waiting");
  const second = await says(place, place.author.say("40", first), "Waiting");
  await says(place, place.other.say(`./run brainfuck ${fenced("+[>+]")}`), "needs more than 32 MiB");
  process.kill(tarpit.pidOf(WORKER), "SIGKILL");
  const third = await says(place, place.author.say("2", second), "Waiting");
  expect([outputOf(second), outputOf(third)]).toEqual(["40", "42"]);
  const stored = await query(embeddedLogin(settings.TARPIT_DATA_DIR), "select lane, snapshot from runs");
  expect(stored).toEqual(Array(2).fill({ lane: "large", snapshot: null }));
});

test("someone who has written too much is told so, and nobody else is", async () => {
  const place = openChannel(standIn);
  const prompt = await place.author.run("aeav", "loopi line = _input_ out 1 ;loopi");
  const files = [file("input.txt", "a".repeat(2 ** 19))];
  const next = await says(place, place.author.say("", prompt, { files }), "Waiting");
  expect((await place.author.ask("more", next)).content).toContain("512 KiB in a minute, which is the limit");
  expect(outputOf(await place.other.run("aeav", "out 1"))).toBe("1");
});
