import { ComponentType, PermissionFlagsBits } from "discord.js";
import { loadOwedAnimation, recordSent } from "../../animations/sending.js";
import { type AnimateOutcome, animateRun } from "../../animations/start.js";
import { timestamp } from "../../discord/markdown.js";
import type { Job } from "../../queue/dispatch.js";
import { type Answer, pending, REMOVE, refuse, say } from "../answer.js";
import type { ChatContext, Command, Control } from "../command.js";
import { renderRefusal } from "../programs/start.js";
import { runControl } from "../runs/controls.js";
import { DELETE_CONTROL, REVEAL_CONTROL, renderAnimation } from "./render.js";

// A slow press is deferred before the run's author is known, and an animation of someone else's run must be private.
const animateControl = runControl("animate", { whenSlow: "private" }, async (context, originId, press) => {
  // Discord would take a file on the press's token, but a server that withholds the permission wants none posted.
  const mayAttach = press.interaction.appPermissions.has(PermissionFlagsBits.AttachFiles);
  return answerAnimate(
    await animateRun(context, originId, press.caller, mayAttach ? "channel" : "no_permission"),
  );
});

/** What a filter hid is not kept, so Show draws it again. */
const revealControl = runControl(
  REVEAL_CONTROL,
  { whenSlow: "private" },
  async (context, originId, { caller }) =>
    answerAnimate(await animateRun(context, originId, caller, "revealed")),
);

/** The button's id names the person who pressed Animate, so it still works once the row is gone. */
const deleteControl: Control = {
  name: DELETE_CONTROL,
  whenSlow: "update",
  isAlwaysAllowed: true,
  async handle(_context, { argument, caller, interaction }): Promise<Answer> {
    // A client can send any id, so the pressed message must really have this button.
    const isReal = interaction.message?.components.some(
      (row) =>
        row.type === ComponentType.ActionRow &&
        row.components.some(({ customId }) => customId === interaction.customId),
    );
    return isReal && (argument === caller.authorId || caller.isModerator)
      ? REMOVE
      : say`Only the person who asked for this animation, or a moderator, can delete it.`;
  },
};

export const animate: Command = {
  name: "animate",
  controls: [animateControl, revealControl, deleteControl],
  deliveries: { animation: deliverAnimation },
};

function answerAnimate(outcome: AnimateOutcome): Answer {
  switch (outcome.kind) {
    case "started":
      return pending(outcome.audience === "channel" ? "public" : "private");
    case "gone":
      return say`That run is no longer stored. Run its code again, and press **Animate** on the answer.`;
    case "not_owner":
      return say`Only the person who opened this debugger can use its buttons.`;
    case "not_drawn":
      return say`Only a program in a two-dimensional language can be animated.`;
    case "busy":
      return say`I am still drawing your last animation. Try again when it has appeared.`;
    case "too_often":
      return refuse(
        say`You have had as many animations as one minute allows. Try again ${timestamp(outcome.retryAt, "R")}.`,
      );
    case "refused":
      return refuse(renderRefusal(outcome));
  }
}

/** An animation only ever fills the response to its press, so a private one can never become a post. */
async function deliverAnimation({ db, outbox }: ChatContext, { id }: Job): Promise<void> {
  const row = await loadOwedAnimation(db, id);
  if (row === undefined) return;
  await recordSent(db, row, await outbox.replace(row.channel_id, row.slot ?? {}, renderAnimation(row)));
}
