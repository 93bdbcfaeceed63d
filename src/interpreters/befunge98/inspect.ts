import type { Location } from "../kit/diagnostic.js";
import { listGrid, locateInGrid, type ShowCell, showCharacter } from "../kit/grid-view.js";
import type { Int } from "../kit/integers.js";
import { characterTiles, type Plane } from "../kit/plane.js";
import { counted } from "../kit/text.js";
import { type Panel, pointerPanel, stackPanel, type View } from "../kit/view.js";
import { Mode, type Pointer } from "./pointer.js";
import type { PointerRing } from "./pointer-ring.js";
import type { Repeat } from "./repeats.js";
import type { Space } from "./space.js";

/** A view shows the top stack and the ones just under it. */
const SHOWN_STACKS = 3;
const DRAWN_POINTERS = 16;
const MAX_ASCII = 0x7f;

const tileOf = characterTiles({
  flow: "><^v?[]rx_|w#;jkt@q",
  value: `0123456789abcdef"'`,
  operation: "+-*/%!`:\\$n{}ugpsy()",
  io: ".,&~",
});

/** A cell beyond ASCII is a piece of a character at most, so it gets a code that cannot be shown. */
function shownCode({ grid }: Space, x: Int, y: Int): number {
  const value = grid.get(x, y);
  return value > MAX_ASCII ? MAX_ASCII : Number(value);
}

function textOf(space: Space): ShowCell {
  return (x, y) => showCharacter(shownCode(space, x, y));
}

export function locatePointer(space: Space, { x, y }: Pointer): Location {
  return locateInGrid(textOf(space), x, y);
}

/** Shows the pointer whose turn is next. */
export function viewOf(space: Space, pointers: PointerRing, repeat: Repeat | undefined): View {
  const { id, x, y, offsetX, offsetY } = pointers.current;
  const panels = [...stackPanels(pointers.current), headingPanel(pointers.current)];
  if (pointers.count > 1)
    panels.push(notePanel("Pointer", `id ${id}, of ${counted(pointers.count, "pointer")}`));
  if (repeat !== undefined) panels.push(notePanel("Repeats left", String(repeat.left + 1)));
  if (offsetX !== 0 || offsetY !== 0) panels.push(notePanel("Storage offset", `${offsetX}, ${offsetY}`));
  return { listing: listGrid(textOf(space), x, y, space.reach.bottom), panels };
}

/** The area is the source's, since most cells that are written beyond it only hold data. */
export function planeOf(space: Space, pointers: PointerRing): Plane {
  return {
    shape: "square",
    area: space.sourceArea,
    markers: pointers
      .list(DRAWN_POINTERS)
      .map(({ x, y, dx, dy }) => ({ x: Number(x), y: Number(y), dx: Number(dx), dy: Number(dy) })),
    tileAt: (x, y) => tileOf(shownCode(space, x, y)),
  };
}

function stackPanels({ stack, lowerStacks }: Pointer): Panel[] {
  return [stack, ...lowerStacks.slice(1 - SHOWN_STACKS).reverse()].map((each, depth) => {
    const number = lowerStacks.length + 1 - depth;
    const title = number === 1 ? "Stack" : `Stack ${number}`;
    return stackPanel(title, each.length, (index) => String(each.peek(each.length - 1 - index)));
  });
}

function headingPanel({ dx, dy, mode }: Pointer): Panel {
  const isInString = mode !== Mode.Code;
  if (Math.abs(Number(dx)) + Math.abs(Number(dy)) === 1)
    return pointerPanel(Number(dx), Number(dy), isInString);
  return notePanel("Heading", `${dx}, ${dy}${isInString ? ", in a string" : ""}`);
}

function notePanel(title: string, value: string): Panel {
  return { title, layout: "strip", cells: [{ key: title.toLowerCase(), value }] };
}
