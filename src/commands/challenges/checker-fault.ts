import { type Challenge, loadSecrets } from "../../challenges/challenges.js";
import { loadFault } from "../../challenges/checker-faults.js";
import { markdown } from "../../discord/markdown.js";
import { FAILURE_TITLES } from "../../text/describe.js";
import { type Answer, plain, say } from "../answer.js";
import type { Control } from "../command.js";
import { describeDiagnostic } from "../runs/render.js";
import { type ChallengePress, challengeControl, forHosts } from "./access.js";
import { titleOf } from "./render/wording.js";

/** The fault quotes the checker and may quote a hidden test, so only hosts may open it. */
export const checkerFaultControl: Control = challengeControl("fault", forHosts(showFault));

async function showFault({ context: { db } }: ChallengePress, challenge: Challenge): Promise<Answer> {
  const fault = await loadFault(db, challenge.id);
  if (fault === undefined)
    return say`I have no failure of the checker of ${titleOf(challenge)} to show. If entries still wait, any \`/challenge edit\` judges them again.`;
  const { failure, test } = fault;
  const language = (await loadSecrets(db, challenge.id))?.definition.checker?.language;
  return plain({
    lines: [
      markdown`The checker of ${titleOf(challenge)} failed on an entry's output${test ? ` for ${test.name}` : ""}.`,
      describeDiagnostic(FAILURE_TITLES[failure.status], failure.diagnostic, language),
      markdown`Get the file with \`/challenge export\`, mend the checker, and attach the file to \`/challenge edit\`. The entries that wait are then judged.`,
    ],
    footer: test && markdown`The checker's input is attached. Keep it from players.`,
    files: test ? [{ name: "checker-input.txt", data: Buffer.from(test.checkerInput) }] : [],
  });
}
