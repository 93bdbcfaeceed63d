// These adapters serve the chat exports whose arguments or results had no `kind` in 0.2.0, or had other fields.
import type { Client, Interaction, RepliableInteraction } from "discord.js";
import type { Caller } from "../caller.js";
import type { Answer } from "../commands/answer.js";
import * as challenges from "../commands/challenges/index.js";
import type { ChatContext, Command, Control, HandlerOptions } from "../commands/command.js";
import { debug } from "../commands/debugger/index.js";
import * as debuggerRender from "../commands/debugger/render.js";
import { help as liveHelp, languages as liveLanguages } from "../commands/help/index.js";
import * as commands from "../commands/index.js";
import * as listening from "../commands/listen.js";
import * as choosing from "../commands/programs/choose-language.js";
import * as starting from "../commands/programs/start.js";
import type { IncomingMessage } from "../commands/read-command.js";
import * as routing from "../commands/route-interaction.js";
import * as delivering from "../commands/runs/deliver.js";
import { isUuid } from "../db/schema.js";
import * as attachments from "../discord/attachments.js";
import type { Draft } from "../discord/draft.js";
import type { Markdown } from "../discord/markdown.js";
import type { Outbox } from "../discord/outbox.js";
import type { Language } from "../interpreters/machine.js";
import type { Log } from "../log.js";
import type { RunRequest } from "../runs/start.js";
import type { Problem } from "../text/problem.js";
import { runMethodsOf, takingReleasedContext } from "./context.js";
import type { ReleasedSession } from "./features.js";

/** In 0.2.0 an answer had no `kind`, and was recognised by which of these fields it had. */
function tagged(answer: object | undefined): Answer {
  if (answer === undefined) return undefined;
  const kind = ["modal", "pending", "show", "remove", "refusal"].find((field) => field in answer) ?? "plain";
  return { ...answer, kind } as Answer;
}

export function say(line: Markdown): Draft {
  return { lines: [line] };
}

export function keepingProgram(answer: object | undefined, request: RunRequest, caller: Caller): Answer {
  return starting.keepingProgram(tagged(answer), request, caller);
}

export function handingBack(control: Control): Control {
  return challenges.handingBack({
    ...control,
    handle: async (context, press) => tagged(await control.handle(context, press)),
  });
}

export function answerInteraction(
  context: ChatContext,
  interaction: RepliableInteraction,
  route: (context: ChatContext) => Promise<object | undefined>,
): Promise<void> {
  return routing.answerInteraction(context, interaction, async (held) =>
    tagged(await route({ ...held, dispatch: { ...held.dispatch, ...runMethodsOf(held.dispatch) } })),
  );
}

function described(command: Command): Command & { readonly slashDescription: unknown } {
  return { ...command, slashDescription: Reflect.get(command.definitions?.[0] ?? {}, "description") };
}

export const help: Command = described(liveHelp);
export const languages: Command = described(liveLanguages);
export const DEBUG_COMMANDS: readonly Command[] = [debug];

function released(command: Command | undefined): Command | undefined {
  return command === liveHelp ? help : command === liveLanguages ? languages : command;
}

export function findCommand(name: string): Command | undefined {
  return released(commands.findCommand(name));
}

export function findDefiner(name: string): Command | undefined {
  return released(commands.findSlashCommand(name));
}

export function handlingOf(interaction: Interaction): HandlerOptions | undefined {
  const handler =
    "customId" in interaction
      ? commands.findControl(interaction.customId.split(":")[0] ?? "")
      : findDefiner(interaction.commandName);
  return takingReleasedContext(handler);
}

export function commandOf(message: IncomingMessage): Command | undefined {
  return message.command && findCommand(message.command.name);
}

export function listen(
  client: Client,
  context: ChatContext,
  outbox: Outbox,
  log: Log,
): { close(): Promise<void> } {
  return listening.listen(client, { ...context, outbox }, log);
}

export function deliverReplies(context: ChatContext, outbox: Outbox, runId: string): Promise<void> {
  return delivering.deliverReplies({ ...context, outbox }, runId);
}

export { readMessage } from "./messages.js";

export async function downloadBytes(file: attachments.ChatFile, maxBytes: number): Promise<Buffer | Problem> {
  const download = await attachments.downloadBytes(file, maxBytes);
  return download.kind === "bytes" ? download.bytes : download;
}

export async function downloadInput(file: attachments.ChatFile, maxBytes: number): Promise<Buffer | Problem> {
  const download = await attachments.downloadInput(file, maxBytes);
  return download.kind === "bytes" ? download.bytes : download;
}

export function chooseLanguage(lead: string, fromCode: Language | undefined): Language | Problem {
  const chosen = choosing.chooseLanguage(lead, fromCode);
  return chosen.kind === "language" ? chosen.language : chosen;
}

export function renderDebugger(session: ReleasedSession): Draft {
  return debuggerRender.renderDebugger({ ...session, askedGoal: session.wish });
}

export function readRunButton(
  customId: string,
): { readonly action: string; readonly runId: string } | undefined {
  const [, action = "", runId = ""] = /^(end-input|stop):(.*)$/.exec(customId) ?? [];
  return isUuid(runId) ? { action, runId } : undefined;
}
