import { ComponentType } from "discord.js";
import type { Draft } from "../../discord/draft.js";
import type { Answer, Control } from "../command.js";

/** What was typed into a form is gone once it is sent, so whatever turns the form down attaches it. */
export function handingBack(control: Control): Control {
  return {
    ...control,
    async handle(context, use): Promise<Answer> {
      const answer = await control.handle(context, use);
      if (answer === undefined || !use.interaction.isModalSubmit()) return answer;
      const files = [...use.interaction.fields.fields.values()].flatMap((field) =>
        field.type === ComponentType.TextInput && field.value !== ""
          ? [{ name: `${field.customId}.txt`, data: Buffer.from(field.value) }]
          : [],
      );
      // The one button that such an answer can have leads back to the filled form.
      const attach = (draft: Draft): Draft => (draft.buttons?.length ? draft : { ...draft, files });
      if ("refusal" in answer) return { refusal: attach(answer.refusal) };
      return "lines" in answer ? attach(answer) : answer;
    },
  };
}
