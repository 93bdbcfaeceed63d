// Puts a picture into words, for its alt text.
import type { Marker } from "../interpreters/kit/plane.js";
import { counted } from "../interpreters/kit/text.js";
import { columnOf, isWhole, type Layout } from "./layout.js";
import type { Scene } from "./scene.js";

/** A picture with what a person who cannot see it, and a server's filter, need to know of it. */
export interface Picture {
  readonly bytes: Uint8Array;
  readonly description: string;
  /** The text that the program put into the picture and into its description. */
  readonly shownText: string;
}

export function describeStage(layout: Layout): string {
  const { kind, whole } = layout;
  const shape =
    kind === "hexagon"
      ? `a hexagon with ${counted((whole.height + 1) / 2, "cell")} on each side`
      : `a grid of ${whole.width} by ${whole.height} ${kind === "colour" ? "coloured squares" : "characters"}`;
  return isWhole(layout) ? shape : `the part around the pointer of ${shape}`;
}

export function describePointer({ layout, rows, markers: [marker] }: Scene): string {
  if (marker === undefined) return "No pointer is left.";
  const { kind, whole } = layout;
  const row = rows.find(({ y }) => y === marker.y);
  const tile = row?.tiles[marker.x - row.x];
  const under =
    tile === undefined
      ? ""
      : ` on ${"colour" in tile ? `the colour #${tile.colour.toString(16).padStart(6, "0")}` : `“${tile.character}”`}`;
  // Each row of a hexagon starts half a tile further in than its neighbour towards the middle.
  const indent = kind === "hexagon" ? Math.abs(marker.y - whole.top - (whole.height - 1) / 2) / 2 : 0;
  const cell = columnOf(kind, marker) - whole.left - indent + 1;
  return `The pointer is${under} in row ${marker.y - whole.top + 1}, cell ${cell}, heading ${headingOf(layout, marker)}.`;
}

function headingOf({ kind }: Layout, { dx, dy }: Marker): string {
  const across = columnOf(kind, { x: dx, y: dy });
  const words = [dy < 0 && "up", dy > 0 && "down", across < 0 && "left", across > 0 && "right"];
  return words.filter(Boolean).join(" and ") || "nowhere";
}
