/** The six headings, clockwise. */
export enum Heading {
  East,
  SouthEast,
  SouthWest,
  West,
  NorthWest,
  NorthEast,
}

export const HEADING_COUNT = 6;
export const HEADING_NAMES = ["E", "SE", "SW", "W", "NW", "NE"] as const;

/** The change in x and y for each heading. Each row lies half a cell to the right of the one above it. */
export const DX = [1, 0, -1, -1, 0, 1] as const;
export const DY = [0, 1, 1, 0, -1, -1] as const;

/** Turns clockwise by this many sixths of a circle, from -6 up. */
export function turned(heading: Heading, sixths: number): Heading {
  return (heading + sixths + HEADING_COUNT) % HEADING_COUNT;
}

/** A mirror sends a pointer that runs `along` it straight on. That may lie halfway between two headings. */
export function mirrored(heading: Heading, along: number): Heading {
  return turned((2 * along) | 0, 0 - heading);
}

/**
 * `<` and `>` are forks that open towards `opening`. A pointer that enters at the point branches, one that comes
 * back along a branch leaves by the point, and any other turns round.
 */
export function forked(heading: Heading, opening: Heading, isPositive: boolean): Heading {
  const sixths = turned(heading, HEADING_COUNT - opening);
  if (sixths === 0) return turned(heading, isPositive ? 1 : -1);
  return turned(sixths === 2 || sixths === 4 ? opening : heading, 3);
}
