import { pino } from "pino";
import { describe, expect, onTestFinished, test } from "vitest";
import { SLASH_COMMANDS } from "../../src/commands/index.js";
import { openApplicationApi } from "../../src/discord/application.js";
import { inviteLink } from "../../src/discord/client.js";
import { differingCommands } from "../../src/discord/definitions.js";
import { describeOptionalPermissions, findInstallProblems } from "../../src/discord/install-settings.js";
import { createProfile, startProfileUpdate } from "../../src/discord/profile.js";
import { startStandIn } from "../support/discord.js";
import { until } from "../support/wait.js";

async function update(standIn, { settings = {}, ...plan } = {}) {
  const lines = [];
  const log = pino({}, { write: (line) => lines.push(JSON.parse(line).msg) });
  const profile = createProfile(settings);
  const api = openApplicationApi(standIn);
  const started = startProfileUpdate(profile, {
    api,
    definitions: SLASH_COMMANDS,
    mayRegister: true,
    log,
    ...plan,
  });
  onTestFinished(started.close);
  await started.advice;
  return { profile, lines };
}

const registrations = ({ requests }) =>
  requests.filter(({ method }) => method === "PUT").map(({ status }) => status);
const described = (description) => ({ definitions: [{ name: "help", description }] });

describe("registering", () => {
  test("commands that Discord already has are not sent again", async () => {
    const standIn = await startStandIn();
    const [first, second] = [await update(standIn), await update(standIn)];
    expect(registrations(standIn)).toEqual([200]);
    expect(second.profile.commandIds).toEqual(first.profile.commandIds);
    expect([...first.lines, ...second.lines]).toEqual([]);
  });

  test("a rate limit is waited out, with one refused request", async () => {
    const standIn = await startStandIn({ registrationWindowMs: 5000 });
    for (const description of ["a", "b"]) await update(standIn, described(description));
    const { lines } = await update(standIn, described("c"));
    await until(() => lines.length === 2);
    expect(lines).toEqual([expect.stringContaining("rate-limits"), "the slash commands are now registered"]);
    expect(registrations(standIn)).toEqual([200, 200, 429, 200]);
  });

  test("a stray 401 does not end the attempts", async () => {
    const standIn = await startStandIn();
    const refusals = [Response.json({ code: 0, message: "401: Unauthorized" }, { status: 401 })];
    standIn.faultFor = () => refusals.pop();
    const { profile } = await update(standIn);
    await until(() => profile.commandIds.has("run"));
    expect(registrations(standIn)).toEqual([200]);
  });

  test("a failure is logged and tried again, and a process that may not register learns the ids later", async () => {
    const standIn = await startStandIn();
    standIn.faultFor = (method) => (method === "PUT" ? "server_error" : undefined);
    const [registrar, other] = [await update(standIn), await update(standIn, { mayRegister: false })];
    standIn.faultFor = undefined;
    await until(() => other.profile.commandIds.has("run") && registrar.lines.length > 1);
    expect(registrar.lines[0]).toContain("could not register");
    expect(registrations(standIn).filter((status) => status === 200)).toHaveLength(1);
  });

  test.each([
    [[0], [0], [0, 1], true],
    [[1], [1], [0, 1, 2], false],
    [[0, 1], [0, 1], [0, 1, 2], true],
  ])(
    "an application with install contexts %j declares %j",
    async (supported, installs, contexts, hasSettings) => {
      const config = Object.fromEntries(supported.map((type) => [type, {}]));
      const standIn = await startStandIn({ application: { integration_types_config: config } });
      await update(standIn);
      const find = (name) => standIn.interactions.commands.find((command) => command.name === name);
      expect(find("run")).toMatchObject({ integration_types: installs, contexts });
      expect(find("settings") !== undefined).toBe(hasSettings);
    },
  );

  test.each([
    ["a description", { description: "b" }],
    ["a permission", { default_member_permissions: "0" }],
    ["a context", { contexts: [0] }],
    ["a limit of zero", { options: [{ type: 4, name: "n", description: "a" }] }],
    [
      "a required option",
      { options: [{ type: 4, name: "n", description: "a", min_value: 0, required: true }] },
    ],
  ])("%s makes a command differ", (_name, change) => {
    const options = [{ type: 4, name: "n", description: "a", min_value: 0 }];
    const command = { name: "a", description: "a", contexts: [0, 1], options };
    expect(differingCommands([command], [{ ...command, contexts: [1, 0], nsfw: false, id: "1" }])).toEqual(
      [],
    );
    expect(differingCommands([command], [{ ...command, ...change }])).toEqual(["a"]);
    expect(differingCommands([], [command])).toEqual(["a"]);
  });
});

test("the portal's privacy link is used unless the operator set one", async () => {
  const standIn = await startStandIn({ application: { privacy_policy_url: "https://example.org/portal" } });
  const settings = { privacyUrl: "https://example.org/own" };
  expect((await update(standIn)).profile.privacyUrl).toBe("https://example.org/portal");
  expect((await update(standIn, { settings })).profile.privacyUrl).toBe(settings.privacyUrl);
});

const serverLink = (scopes, permissions) => ({
  integration_types_config: { 0: { oauth2_install_params: { scopes, permissions } } },
});

test.each([
  ["the invite link's own settings", serverLink(["bot"], "274878024704"), []],
  ["Administrator", serverLink(["bot"], "8"), []],
  ["no install link", { integration_types_config: { 0: {} } }, []],
  [
    "no bot scope",
    serverLink(["applications.commands"], "0"),
    [/no bot.*the scope bot and the permissions View/],
  ],
  [
    "one permission short",
    serverLink(["bot"], "117760"),
    [/add the permissions Send Messages In Threads\.$/],
  ],
  ["the invite link as the custom one", { ...serverLink([], "0"), custom_install_url: inviteLink("1") }, []],
  ["the owner's site as the link", { ...serverLink([], "0"), custom_install_url: "https://example.org" }, []],
  [
    "a custom link without the bot",
    { custom_install_url: "https://discord.com/oauth2/authorize?client_id=1&scope=applications.commands" },
    [/no bot.*Custom URL/],
  ],
  ["no server install", { integration_types_config: { 1: {} } }, [/tick Guild Install/]],
  ["a code grant", { bot_require_code_grant: true }, [/Code Grant/]],
  ["an interactions endpoint", { interactions_endpoint_url: "https://example.org" }, [/never gets them/]],
])("an application with %s", (_name, application, patterns) => {
  expect(findInstallProblems(application)).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
});

test("the role's and the threads' permissions are in the invite link, and a link without them gets only a note", () => {
  expect(describeOptionalPermissions({ custom_install_url: inviteLink("1") })).toBeUndefined();
  expect(describeOptionalPermissions(serverLink(["bot"], "274878024704"))).toContain(
    "Manage Roles, Create Public Threads",
  );
});
