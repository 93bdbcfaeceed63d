export const LINE_BREAK_MARK = "↵";

/** Discord drops the blank lines at both ends of a code block, so each of those lines gets a mark that stays. */
export function markBlankEnds(lines: readonly string[]): string[] {
  const hasText = (line: string): boolean => line.trim() !== "";
  const [first, last] = [lines.findIndex(hasText), lines.findLastIndex(hasText)];
  return lines.map((line, index) => (index < first || index > last ? line + LINE_BREAK_MARK : line));
}
