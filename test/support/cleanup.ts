const steps = [];

/** Has something stopped or deleted when the test file ends. */
export function atEndOfFile(step) {
  steps.push(step);
}

/**
 * Takes the steps in reverse order, so a bot stops before its database does, and a database before its folder goes.
 * A step that fails does not keep the other steps from running.
 */
export async function cleanUp() {
  const step = steps.pop();
  if (step === undefined) return;
  try {
    await step();
  } finally {
    await cleanUp();
  }
}
