import { Redis } from "ioredis";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type { StandIn } from "../../src/playground/stand-in/stand-in.js";
import {
  fenced,
  labelsOf,
  openChannel,
  outputOf,
  SUBTRACTION,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { REDIS_SERVER } from "../support/optional-tools.js";
import { startRedis } from "../support/redis.js";
import { BOT, POSTGRES, Tarpit, WORKER } from "../support/tarpit.js";
import { until } from "../support/wait.js";

/** Long enough to need many slices in the slow lane. */
const MAX_STEPS = 60_000_000;

/** Not the live message that a long run shows first. */
const isAnswer = (message) => labelsOf(message).includes("Run again");

for (const backend of ["PostgreSQL", "Redis"]) {
  describe.skipIf(backend === "Redis" && !REDIS_SERVER)(`with BullMQ on ${backend}`, () => {
    let standIn: StandIn;
    let redis: Awaited<ReturnType<typeof startRedis>> | undefined;
    let settings: ReturnType<typeof settingsFor>;
    let tarpit: Tarpit;

    beforeAll(async () => {
      standIn = await startStandIn();
      redis = backend === "Redis" ? await startRedis() : undefined;
      settings = settingsFor(standIn, { REDIS_URL: redis?.url, TARPIT_MAX_STEPS: String(MAX_STEPS) });
      tarpit = await Tarpit.start(settings);
    });

    afterAll(async () => {
      await tarpit?.stop();
      await redis?.stop();
    });

    test.each([
      ["lain", "Hello\n\n  there", "Hello\n\n  there", "LAIN · finished · 3 steps"],
      ["aeav", "out 2 pow 70", "1180591620717411303424", "AEAV · finished · 1 step"],
      ["lnlang", "1 ~nop()\n2 print(1)", "-1", "lnlang · finished · 2 steps"],
    ])("a plain %s run", async (language, source, output, footer) => {
      const answer = await openChannel(standIn).author.run(language, source);
      expect(outputOf(answer)).toBe(output);
      expect(answer).toMatchObject({ content: expect.stringContaining(footer), pings: [] });
    });

    test("a run with several prompts reads as a conversation", async () => {
      const { author, messages } = openChannel(standIn);
      const first = await author.run("aeav", SUBTRACTION);
      expect(labelsOf(first)).toEqual(["Input", "End input", "Open to all", "Stop"]);
      const second = await author.ask("50", first);
      expect(labelsOf(second)).toEqual(["Input", "End input", "Undo", "Open to all", "Stop"]);
      await author.ask("8", second);

      await until(() => messages().every((message) => !labelsOf(message).includes("Stop")));
      const transcript = messages().map((message) =>
        message.author.isBot ? outputOf(message) : message.content,
      );
      expect(transcript.slice(1)).toEqual(["a?", "50", "b?", "8", "42"]);
    });

    test("two people's runs interleave in one channel", async () => {
      const { author, other, answersTo } = openChannel(standIn);
      const [mine, theirs] = await Promise.all([
        author.run("aeav", SUBTRACTION),
        other.run("aeav", SUBTRACTION),
      ]);
      const intrusion = other.say("999", mine);
      const theirsAgain = await other.ask("20", theirs);
      await author.ask("10");
      const answers = await Promise.all([author.ask("1"), other.ask("2", theirsAgain)]);
      expect(answers.map(outputOf)).toEqual(["9", "18"]);
      const notice = await until(() => answersTo(intrusion)[0]);
      expect(labelsOf(notice)).toEqual(["Run my own copy"]);
    });

    test("an endless loop ends at the step limit, with its output shown", async () => {
      const { author, when } = openChannel(standIn);
      const answer = await when(await author.run("lain", "before the loop\ngoto 1;"), isAnswer);
      expect(outputOf(answer)).toBe("before the loop");
      expect(answer.content).toContain("**Step limit reached** at line 1");
      expect(answer.content).toContain("step limit · 60,000,000 steps");
    });

    test("a reply arrives after everything was killed and restarted", async () => {
      const { author, messages } = openChannel(standIn);
      const prompt = await author.ask("50", await author.run("aeav", SUBTRACTION));
      await tarpit.killEverything();
      if (redis) {
        await redis.stop();
        redis = await startRedis(redis.port);
      }
      tarpit = await Tarpit.start(settings);
      expect(outputOf(await author.ask("8", prompt))).toBe("42");
      expect(messages().filter(({ author: { isBot } }) => isBot)).toHaveLength(3);
    });

    test("runs under way survive the death of their worker", async () => {
      const { author, answerTo, answersTo, when } = openChannel(standIn);
      const program = `/run aeav ${fenced("n = 0 loop 25000000 n = n + 2 ;loop out n")}`;
      const sources = Array.from({ length: 4 }, () => author.say(program));
      await author.run("lain", "queued behind their first slices");
      const workerPid = tarpit.pidOf(WORKER);
      process.kill(workerPid, "SIGKILL");
      expect(sources.flatMap(answersTo).filter(isAnswer).length).toBeLessThan(sources.length);
      for (const source of sources)
        expect(outputOf(await when(await answerTo(source), isAnswer))).toBe("50000000");
      expect(tarpit.pidOf(WORKER)).not.toBe(workerPid);
    });

    test("the bot is started again when it dies", async () => {
      const { author } = openChannel(standIn);
      const prompt = await author.run("aeav", "out _input_");
      standIn.interactions.commands = [];
      process.kill(tarpit.pidOf(BOT), "SIGKILL");
      await until(() => standIn.interactions.commands.length > 0);
      expect(outputOf(await author.ask("still here", prompt))).toBe("still here");
    });

    test("so is the database, and a message sent meanwhile is not lost", async () => {
      const { author } = openChannel(standIn);
      await author.run("aeav", "out _input_");
      const pid = tarpit.pidOf(POSTGRES);
      process.kill(pid, "SIGKILL");
      await until(() => tarpit.pidOf(POSTGRES) !== pid);
      expect(outputOf(await author.ask("still here"))).toBe("still here");
    });

    if (backend !== "Redis") return;

    test("a Redis that hangs holds up nobody's messages", async () => {
      const { author, answerTo } = openChannel(standIn);
      process.kill(redis.pid, "SIGSTOP");
      const source = author.say(`/run lain ${fenced("kept")}`);
      await author.catchUp();
      process.kill(redis.pid, "SIGCONT");
      expect(outputOf(await answerTo(source))).toBe("kept");
    });

    test("losing Redis and all its jobs loses no run", async () => {
      const { author, answerTo } = openChannel(standIn);
      const client = new Redis(redis.url);
      expect(await client.keys("{tarpit-*}:runs-quick:*")).not.toEqual([]);
      client.disconnect();

      // Freshly started processes have not opened their queues yet, which is the harder case.
      await tarpit.stop();
      tarpit = await Tarpit.start(settings);
      await redis.stop();
      const source = author.say(`/run lain ${fenced("kept")}`);
      await author.catchUp();
      redis = await startRedis(redis.port);
      expect(outputOf(await answerTo(source))).toBe("kept");
    });
  });
}
