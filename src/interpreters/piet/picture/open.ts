import { type Fault, syntaxFault } from "../../kit/diagnostic.js";
import type { PictureFile } from "./canvas.js";
import { GifFile } from "./gif.js";
import { PngFile } from "./png.js";

/** Every signature lies within this many bytes of a file's start. */
const HEAD_BYTES = 32;
const PNG_SIGNATURE = "\x89PNG\r\n\x1a\n";

const EXPORT_AGAIN =
  "Export the original as a PNG or a GIF. Converting this copy will not bring its colours back.";
const CONVERT = "Convert it to a PNG or a GIF, without scaling it.";

interface OtherFormat {
  readonly signature: RegExp;
  readonly name: string;
  /** A lossy format says how it harms a program. */
  readonly harm?: string;
}

const OTHER_FORMATS: readonly OtherFormat[] = [
  { signature: /^\xff\xd8\xff/, name: "a JPEG", harm: "changes colours" },
  { signature: /^RIFF.{4}WEBP/s, name: "a WebP", harm: "usually changes colours" },
  { signature: /^.{4}ftypavi/s, name: "an AVIF", harm: "usually changes colours" },
  { signature: /^.{4}ftyp(hei|hev|mif)/s, name: "a HEIC", harm: "changes colours" },
  { signature: /^BM.{4}\0{4}/s, name: "a BMP" },
  { signature: /^(II\*\0|MM\0\*)/, name: "a TIFF" },
  { signature: /^P[1-7]\s/, name: "a Netpbm file (PPM)" },
  { signature: /^(<\?xml|<svg)/, name: "an SVG" },
  { signature: /^8BPS/, name: "a Photoshop file" },
  { signature: /^gimp xcf/, name: "a GIMP file" },
];

/** Goes by the file's first bytes, since its name may be wrong. */
export function openPicture(bytes: Uint8Array): PictureFile {
  const head = String.fromCharCode(...bytes.subarray(0, HEAD_BYTES));
  if (head.startsWith(PNG_SIGNATURE)) return new PngFile(bytes);
  if (/^GIF8[79]a/.test(head)) return new GifFile(bytes);
  throw refusalOf(head);
}

function refusalOf(head: string): Fault {
  const format = OTHER_FORMATS.find(({ signature }) => signature.test(head));
  if (format?.harm !== undefined) {
    const message = `This is ${format.name}, whose compression ${format.harm}, and Piet needs each colour exactly.`;
    return syntaxFault(message, undefined, EXPORT_AGAIN);
  }
  if (format !== undefined)
    return syntaxFault(
      `This is ${format.name}, and a Piet program must be a PNG or a GIF.`,
      undefined,
      CONVERT,
    );
  if (/^.{1,6}PNG\s/s.test(head)) {
    const message = "This PNG is damaged: it was copied or saved as text, which changed its bytes.";
    return syntaxFault(message, undefined, "Use the picture's own file.");
  }
  const message = "A Piet program is a picture, and this is not a PNG or a GIF.";
  return syntaxFault(message, undefined, "Paint the program and attach its file: it cannot be typed.");
}
