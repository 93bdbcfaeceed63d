/** The operator sees this text at start-up. */
export const WITHOUT_INTENT =
  "Message Content Intent is off, so in servers ./run and input by reply do not work. Mentions, slash commands, " +
  "the Input button and DMs do.";

export const INTENT_NOTE: string = `${WITHOUT_INTENT} The switch is on the developer portal's Bot page.`;
