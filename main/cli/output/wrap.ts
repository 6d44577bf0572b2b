import { printable } from "../../../dissectors/notation.ts";

const WIDEST_TEXT = 120;
const NARROWEST_TEXT = 40;

/** Breaks sentences into lines that fit the terminal after an indent, and are safe to print. */
export function wrap(text: string, indent: number): string[] {
  const width = Math.max(NARROWEST_TEXT, Math.min(process.stdout.columns || WIDEST_TEXT, WIDEST_TEXT) - indent);
  const lines: string[] = [];
  for (const word of printable(text).split(" ")) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 1 + word.length <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
