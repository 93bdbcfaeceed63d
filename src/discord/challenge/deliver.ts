import type { TaskJob } from "../../runs/context.js";
import type { ChatContext } from "../chat-context.js";

export async function deliverChallengeMessage(_context: ChatContext, _job: TaskJob): Promise<void> {}
