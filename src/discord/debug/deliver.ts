import type { TaskJob } from "../../runs/context.js";
import type { ChatContext } from "../chat-context.js";

export async function deliverDebugView(_context: ChatContext, _job: TaskJob): Promise<void> {}
