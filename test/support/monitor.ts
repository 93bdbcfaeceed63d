export async function readiness({ monitorUrl }) {
  const response = await fetch(`${monitorUrl}/readyz`);
  return { status: response.status, ...(await response.json()) };
}

export async function scrape({ monitorUrl }) {
  return (await fetch(`${monitorUrl}/metrics`)).text();
}

/** Adds up those of a metric's series that have this label. */
export function totalOf(text, name, label) {
  return text
    .split("\n")
    .filter((line) => line.startsWith(`${name}{`) && line.includes(label))
    .reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
}
