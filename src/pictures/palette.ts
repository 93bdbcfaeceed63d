// Every picture uses the same 256 colours, so a frame of a GIF needs no table of its own and no dithering.
import type { Role } from "../interpreters/kit/plane.js";

/** Colours are 0xRRGGBB. */
export const COLOURS = {
  page: 0x1a1b22,
  tile: 0x2a2c37,
  visited: 0x3a3e50,
  text: 0xeceef4,
  quiet: 0x8d93a8,
  pointer: 0xffc53d,
  resting: 0x6cb6ff,
  changed: 0x7ee2a0,
  failed: 0xff6b6b,
} as const;

export const ROLE_COLOURS: Readonly<Record<Role, number>> = {
  flow: COLOURS.resting,
  value: COLOURS.changed,
  operation: COLOURS.text,
  io: 0xff9bd0,
  inert: 0xb9bed0,
  wall: 0x5b6075,
};

/** An ink is an index into the palette. */
export type Ink = number;

/** A pixel is covered in eighths, which is enough to smooth an edge. */
export const FULL_COVERAGE = 8;
const PALETTE_SIZE = 256;
/** No picture uses the last ink. In a frame of a GIF it stands for a pixel that has not changed. */
export const UNCHANGED: Ink = PALETTE_SIZE - 1;
/** Piet's colours are made of 0x00, 0xc0 and 0xff. With 0x60 too, any other colour has a fair likeness. */
const CHANNEL_LEVELS = [0x00, 0x60, 0xc0, 0xff];
/** A picture may have millions of colours, so only this many have their ink remembered. */
const MAX_REMEMBERED_COLOURS = 4096;
const UNKNOWN = -1;

export function channelsOf(colour: number): [red: number, green: number, blue: number] {
  return [colour >> 16, (colour >> 8) & 0xff, colour & 0xff];
}

/** Mixes a part of `over`, from 0 to 1, into `under`. */
export function mix(under: number, over: number, part: number): number {
  const overChannels = channelsOf(over);
  return channelsOf(under).reduce(
    (colour, channel, index) =>
      (colour << 8) | Math.round(channel + ((overChannels[index] ?? 0) - channel) * part),
    0,
  );
}

function listColours(): number[] {
  const { page, tile, visited, pointer, failed, quiet, text } = COLOURS;
  const ramp = (under: number, over: number, steps: number): number[] =>
    Array.from({ length: steps }, (_, step) => mix(under, over, (step + 1) / steps));
  const cube = CHANNEL_LEVELS.flatMap((red) =>
    CHANNEL_LEVELS.flatMap((green) => CHANNEL_LEVELS.map((blue) => (red << 16) | (green << 8) | blue)),
  );
  const roles = Object.values(ROLE_COLOURS);
  const colours = new Set([
    ...Object.values(COLOURS),
    ...cube,
    ...ramp(page, visited, 6),
    ...ramp(visited, pointer, 16),
    ...[pointer, failed, quiet, text].flatMap((over) => ramp(page, over, FULL_COVERAGE)),
    ...roles.flatMap((over) => ramp(tile, over, FULL_COVERAGE)),
    ...roles.flatMap((over) => ramp(mix(visited, pointer, 0.3), over, 4)),
  ]);
  return [...colours, ...Array<number>(PALETTE_SIZE - colours.size).fill(page)];
}

export class Palette {
  readonly colours: readonly number[] = listColours();
  private readonly inks = new Map<number, Ink>();
  /** For each ink that has been painted with: its blend with every other ink, at every coverage. */
  private readonly blends: Int16Array[] = [];

  /** Finds the ink that is nearest to a colour. */
  inkOf(colour: number): Ink {
    const known = this.inks.get(colour);
    if (known !== undefined) return known;
    const [red, green, blue] = channelsOf(colour);
    let [nearest, leastDistance] = [0, Number.POSITIVE_INFINITY];
    for (let ink = 0; ink < UNCHANGED; ink++) {
      const other = this.colours[ink] ?? 0;
      const distance =
        (red - (other >> 16)) ** 2 + (green - ((other >> 8) & 0xff)) ** 2 + (blue - (other & 0xff)) ** 2;
      if (distance < leastDistance) [nearest, leastDistance] = [ink, distance];
    }
    if (this.inks.size < MAX_REMEMBERED_COLOURS) this.inks.set(colour, nearest);
    return nearest;
  }

  blend(under: Ink, over: Ink, coverage: number): Ink {
    if (coverage >= FULL_COVERAGE) return over;
    this.blends[over] ??= new Int16Array(PALETTE_SIZE * FULL_COVERAGE).fill(UNKNOWN);
    const blends = this.blends[over];
    const index = under * FULL_COVERAGE + coverage;
    if (blends[index] === UNKNOWN)
      blends[index] = this.inkOf(
        mix(this.colours[under] ?? 0, this.colours[over] ?? 0, coverage / FULL_COVERAGE),
      );
    return blends[index] ?? over;
  }
}
