/**
 * A colour is a number. Below `WHITE` it is 6 times its darkness (light, normal, dark) plus its hue (red, yellow,
 * green, cyan, blue, magenta).
 */
export type Colour = number;

export const HUE_COUNT = 6;
export const DARKNESS_COUNT = 3;
export const WHITE = 18;
export const BLACK = 19;

/** Each colour as 0xRRGGBB. */
export const RGB: readonly number[] = [
  0xffc0c0, 0xffffc0, 0xc0ffc0, 0xc0ffff, 0xc0c0ff, 0xffc0ff, 0xff0000, 0xffff00, 0x00ff00, 0x00ffff,
  0x0000ff, 0xff00ff, 0xc00000, 0xc0c000, 0x00c000, 0x00c0c0, 0x0000c0, 0xc000c0, 0xffffff, 0x000000,
];

/** Where only text can be shown, each colour is one of these characters. */
export const LETTERS = "rygcbmRYGCBM123456.#";

const HUE_NAMES = ["red", "yellow", "green", "cyan", "blue", "magenta"];
const DARKNESS_NAMES = ["light ", "", "dark "];

export function nameOf(colour: Colour): string {
  if (colour >= WHITE) return colour === WHITE ? "white" : "black";
  return `${DARKNESS_NAMES[Math.floor(colour / HUE_COUNT)]}${HUE_NAMES[colour % HUE_COUNT]}`;
}

export function hexOf(rgb: number): string {
  return `#${rgb.toString(16).toUpperCase().padStart(6, "0")}`;
}

/** Each command is numbered 3 times its change of hue, plus its change of darkness. */
export enum Op {
  None,
  Push,
  Pop,
  Add,
  Subtract,
  Multiply,
  Divide,
  Mod,
  Not,
  Greater,
  Pointer,
  Switch,
  Duplicate,
  Roll,
  InNumber,
  InCharacter,
  OutNumber,
  OutCharacter,
}

export const OP_NAMES: readonly string[] = [
  "no command",
  "push",
  "pop",
  "add",
  "subtract",
  "multiply",
  "divide",
  "mod",
  "not",
  "greater",
  "pointer",
  "switch",
  "duplicate",
  "roll",
  "in(number)",
  "in(char)",
  "out(number)",
  "out(char)",
];

export function opBetween(from: Colour, to: Colour): Op {
  const hueChange = (to - from + WHITE) % HUE_COUNT;
  const darknessChange = Math.floor(to / HUE_COUNT) - Math.floor(from / HUE_COUNT);
  return DARKNESS_COUNT * hueChange + ((darknessChange + DARKNESS_COUNT) % DARKNESS_COUNT);
}
