import { TASK_TABLES } from "../all-features/list.js";
import type { Context } from "../queue/context.js";
import type { Dispatcher, Lane } from "../queue/dispatch.js";
import { readLimits } from "../settings/limits.js";

// In 0.2.0 a context had no task tables or storage budgets, a run's jobs had methods of their own, and a caller was called `origin`.

export interface SliceJob {
  readonly runId: string;
  readonly revision: number;
}

export interface ReplyJob {
  readonly runId: string;
  readonly number: number;
}

export interface RunMethods {
  slice(lane: Lane, job: SliceJob): Promise<void>;
  reply(botId: string, job: ReplyJob): Promise<void>;
}

/** The two methods of 0.2.0, for one of today's dispatchers. The jobs keep their old fields beside the new ones. */
export function runMethodsOf(dispatch: Dispatcher): RunMethods {
  return {
    slice: (lane, job) => dispatch.task(lane, { ...job, kind: "run", id: job.runId }),
    reply: (botId, job) =>
      dispatch.delivery(botId, { ...job, kind: "run", id: job.runId, revision: job.number }),
  };
}

/** Sends a run's jobs to the methods that a dispatcher of 0.2.0 has for them, and keeps all its other members. */
function upgradeDispatcher(released: Dispatcher & Partial<RunMethods>): Dispatcher {
  const methods: Dispatcher = {
    task: (lane, job) =>
      job.kind === "run" && released.slice
        ? released.slice(lane, { runId: job.id, revision: job.revision })
        : released.task(lane, job),
    delivery: (botId, job) =>
      job.kind === "run" && released.reply
        ? released.reply(botId, { runId: job.id, number: job.revision })
        : released.delivery(botId, job),
  };
  return new Proxy(released, {
    get(target, name): unknown {
      const member: unknown = Reflect.get(Object.hasOwn(methods, name) ? methods : target, name);
      return typeof member === "function" ? member.bind(target) : member;
    },
  });
}

export function upgradeContext<Given extends Partial<Context>>(context: Given): Given & Context {
  // These two are read by name because a context may be an instance of a class, whose getters a spread leaves out.
  const { db, limits: given } = context;
  const limits = given && (given.userStoredBytes === undefined ? { ...readLimits({}), ...given } : given);
  const dispatch = context.dispatch && upgradeDispatcher(context.dispatch);
  return { canReadMessages: true, ...context, db, limits, dispatch, taskTables: TASK_TABLES } as Given &
    Context;
}

/** An argument may be a context, or hold one, or hold a caller under its old name. */
function upgradeArgument(argument: unknown, index: number): unknown {
  if (!isObject(argument)) return argument;
  // A proposal has limits too, but it is never the first argument.
  if (argument.db ?? argument.dispatch ?? (index === 0 && (argument.limits ?? argument.outbox)))
    return upgradeContext(argument);
  if (isObject(argument.context)) return { ...argument, context: upgradeContext(argument.context) };
  return argument.origin === undefined ? argument : { ...argument, caller: argument.origin };
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return isObject(value) && Object.getPrototypeOf(value) === Object.prototype;
}

/** One wrapper for each value, so that a command is the same object however it is reached. */
const wrappers = new WeakMap<object, unknown>();

/**
 * Lets a function take a context of 0.2.0. For a command, a control or a list of them, it does so for every
 * function inside. The build applies this to each export that `released.json` marks as taking a context.
 */
export function takingReleasedContext<Value>(value: Value): Value {
  if (typeof value !== "function" && !Array.isArray(value) && !isPlainObject(value)) return value;
  if (!wrappers.has(value)) {
    const wrapper = wrap(value);
    wrappers.set(value, wrapper).set(wrapper, wrapper);
  }
  return wrappers.get(value) as Value;
}

function wrap(value: object): object {
  if (Array.isArray(value)) return value.map(takingReleasedContext);
  if (typeof value !== "function")
    return Object.fromEntries(
      Object.entries(value).map(([name, member]) => [name, takingReleasedContext(member)]),
    );
  const wrapper = (...args: unknown[]): unknown => {
    const result: unknown = value(...args.map(upgradeArgument));
    // Some functions find or make a command, a control or a subcommand, which takes a context in its turn.
    const isHandler =
      typeof result === "function" || (isPlainObject(result) && (result.handle ?? result.use));
    return isHandler ? takingReleasedContext(result) : result;
  };
  return Object.defineProperties(wrapper, { name: { value: value.name }, length: { value: value.length } });
}
