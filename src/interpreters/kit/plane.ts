import { showCharacter } from "./grid-view.js";

/** What a character does, which decides its colour. A `wall` is a cell that the pointer cannot enter. */
export type Role = "flow" | "value" | "operation" | "io" | "inert" | "wall";

export type Tile =
  | { readonly character: string; readonly role: Role }
  /** The colour is 0xRRGGBB. */
  | { readonly colour: number };

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Area {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** An instruction pointer, on the tile that it runs next. `dx` and `dy` are its heading. */
export interface Marker extends Point {
  readonly dx: number;
  readonly dy: number;
  /**
   * A pointer that glides over many tiles in a step lists the corners of its next step's way, without the tile that
   * it starts on. Only the first `MAX_VIA_POINTS` are used.
   */
  readonly via?: readonly Point[];
}

export const MAX_VIA_POINTS = 64;

/**
 * A two-dimensional program as it now stands, in terms that belong to no language. It is asked for at every step of
 * an animation and is read at once, so it copies nothing. Whoever draws it reads a bounded window of its tiles.
 */
export interface Plane {
  /**
   * `x` grows to the right and `y` downwards. Each row of hexagons lies half a tile to the right of the one above,
   * so (0, 1) heads south-east, (-1, 1) south-west and (1, -1) north-east.
   */
  readonly shape: "square" | "hexagon";
  /** The area holds the program. It may be huge, and a pointer may be outside it. */
  readonly area: Area;
  /** The first marker takes the next step. The others are drawn as resting, and only the first few of them. */
  readonly markers: readonly Marker[];
  /** Returns nothing where the plane has no tile, as in the corners of a hexagon's area. It never changes the machine. */
  tileAt(x: number, y: number): Tile | undefined;
}

/** Returns a function that gives a cell's tile. `commands` lists each role's characters, and the rest get `otherwise`. */
export function characterTiles(
  commands: Partial<Record<Role, string>>,
  otherwise: Role = "inert",
): (codePoint: number) => Tile {
  const roles = Object.entries(commands) as [Role, string][];
  return (codePoint) => {
    const character = showCharacter(codePoint);
    return {
      character,
      role: roles.find(([, characters]) => characters.includes(character))?.[0] ?? otherwise,
    };
  };
}
