import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";

export const FONT_FAMILY = "Inter";
const FONT_FILES = [400, 600].map((weight) => `@fontsource/inter/files/inter-latin-${weight}-normal.woff2`);
/** Drawing at twice the size keeps the picture sharp on a dense screen. */
const ZOOM = 2;

type Renderer = (svg: string) => Buffer;

let renderer: Promise<Renderer> | undefined;

/** Discord does not show SVG. The renderer is loaded for the first picture, which may be days after the start. */
export async function toPng(svg: string): Promise<Buffer> {
  renderer ??= loadRenderer();
  return (await renderer)(svg);
}

async function loadRenderer(): Promise<Renderer> {
  const readPackaged = (path: string): Promise<Buffer> =>
    readFile(createRequire(import.meta.url).resolve(path));
  const { initWasm, Resvg } = await import("@resvg/resvg-wasm");
  await initWasm(readPackaged("@resvg/resvg-wasm/index_bg.wasm"));
  const fontBuffers = await Promise.all(FONT_FILES.map(readPackaged));
  return (svg) => {
    const drawing = new Resvg(svg, { font: { fontBuffers }, fitTo: { mode: "zoom", value: ZOOM } });
    const image = drawing.render();
    const png = Buffer.from(image.asPng());
    // The image and the drawing live in WebAssembly's memory, which is not garbage-collected.
    image.free();
    drawing.free();
    return png;
  };
}
