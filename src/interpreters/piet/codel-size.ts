// A codel size that a person gives is written after the picture's last byte, where viewers ignore it. It therefore
// goes wherever the source goes, and needs no place of its own in a run, an entry or an export.

const TRAILER = /\ncodel size ([1-9][0-9]{0,3})\n$/;
const MAX_TRAILER_LENGTH = "\ncodel size 9999\n".length;

export interface SplitSource {
  readonly picture: string;
  readonly codelPixels: number | undefined;
}

export function splitSource(source: string): SplitSource {
  const match = TRAILER.exec(source.slice(-MAX_TRAILER_LENGTH));
  if (match === null) return { picture: source, codelPixels: undefined };
  return { picture: source.slice(0, -match[0].length), codelPixels: Number(match[1]) };
}

export function withCodelSize(source: string, pixels: number): string {
  return `${splitSource(source).picture}\ncodel size ${pixels}\n`;
}
