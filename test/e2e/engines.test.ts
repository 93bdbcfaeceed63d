import { beforeAll, expect, test } from "vitest";
import { fenced, file, openChannel, outputOf, settingsFor, startStandIn } from "../support/discord.js";
import { Tarpit, WORKER } from "../support/tarpit.js";
import { until } from "../support/wait.js";
import { parrot, wasiModule } from "../support/wasi-modules.js";

const standIn = await startStandIn();
let tarpit: Tarpit;
beforeAll(async () => {
  tarpit = await Tarpit.start(
    settingsFor(standIn, { TARPIT_MAX_STEPS: String(2 ** 50), TARPIT_MAX_CPU_SECONDS: "2" }),
  );
});

const says = (place, message, text) =>
  until(() => place.answersTo(message).find(({ content }) => content.includes(text)));
const attach = (place, module) =>
  place.author.say(`./run ${fenced("x")}`, undefined, { files: [file("polly.wasm", Buffer.from(module))] });

test("a conversation with a WASI module goes on after its worker is killed", async () => {
  const place = openChannel(standIn);
  const first = await says(place, attach(place, parrot()), "Waiting");
  const second = await says(place, place.author.say("one", first), "Waiting");
  process.kill(tarpit.pidOf(WORKER), "SIGKILL");
  const third = await says(place, place.author.say("two", second), "Waiting");
  expect([first, second, third].map(outputOf)).toEqual([expect.stringMatching(/^[A-P]$/), "one", "two"]);
});

test("the time of an engine's own thread counts against the run's time limit", async () => {
  const place = openChannel(standIn);
  const endless = attach(place, wasiModule("(loop $again (br $again))"));
  expect((await says(place, endless, "still running after")).content).toContain("2 s of computing");
});
