import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { GlobalAllowance } from "../../src/discord/pacing/global-allowance.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** Asks for permits, uses each at once, and adds its server to `served`. */
function ask(allowance, served, serverId, count, hasBacklog = true) {
  for (let n = 0; n < count; n++)
    allowance.take({ serverId, line: crypto.randomUUID(), hasBacklog }).then((permit) => {
      served.push(serverId);
      permit(true);
    });
}

test("no second sees more requests than the limit", async () => {
  const [allowance, served] = [new GlobalAllowance(50), []];
  for (let server = 0; server < 120; server++) ask(allowance, served, `server ${server}`, 1, false);
  await vi.advanceTimersByTimeAsync(999);
  expect(served).toHaveLength(50);
  await vi.advanceTimersByTimeAsync(1);
  expect(served).toHaveLength(100);
});

test("servers take turns, however much each has waiting", async () => {
  const [allowance, served] = [new GlobalAllowance(4), []];
  ask(allowance, served, "large", 100);
  ask(allowance, served, "small", 3);
  await vi.advanceTimersByTimeAsync(2100);
  expect(served.join()).toBe("large,large,small,large,small,large,small,large,large");
});

test.each([
  ["many servers with a backlog", (n) => `server ${n}`, true],
  ["one server with many channels", () => "server", false],
])("%s leave room for a quiet server", async (_name, serverOf, hasBacklog) => {
  const [allowance, served] = [new GlobalAllowance(50), []];
  for (let n = 0; n < 200; n++) ask(allowance, served, serverOf(n), 1, hasBacklog);
  await vi.advanceTimersByTimeAsync(2990);
  expect(served).toHaveLength(3 * 45);
  expect(allowance.tryTake({ serverId: "quiet", line: "quiet", hasBacklog: false })).toBeTypeOf("function");
});

test("busy servers are served evenly, not in bursts", async () => {
  const [allowance, served] = [new GlobalAllowance(50), []];
  for (let n = 0; n < 100; n++) ask(allowance, served, `server ${n}`, 1);
  await vi.advanceTimersByTimeAsync(200);
  expect(served).toHaveLength(11);
});

test("a line that asks twice in a second leaves the reserve to the others", () => {
  const allowance = new GlobalAllowance(50);
  const take = (name) => allowance.tryTake({ serverId: name, line: name, hasBacklog: false });
  for (let n = 0; n < 45; n++) take(n);
  expect([take(0), take("quiet")]).toEqual([undefined, expect.any(Function)]);
});

test("a permit that was not used is free again at once", () => {
  const allowance = new GlobalAllowance(1);
  const applicant = { serverId: "a", line: "a", hasBacklog: false };
  const permit = allowance.tryTake(applicant);
  expect(allowance.tryTake(applicant)).toBeUndefined();
  permit(false);
  expect(allowance.tryTake(applicant)).toBeTypeOf("function");
});
