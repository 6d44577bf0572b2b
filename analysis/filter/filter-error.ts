import { printable } from "../../dissectors/notation.ts";

/** A stretch of a filter's text: offsets from 0, the end excluded. */
export interface Span {
  start: number;
  end: number;
}

const EXCERPT_WIDTH = 100;

/** A filter that cannot be compiled. Its `message` is ready for a terminal. */
export class FilterError extends Error {
  /** From 1. */
  readonly column: number;
  readonly length: number;
  readonly reason: string;
  /** The field that was probably meant. */
  readonly nearest: string | undefined;

  constructor(text: string, { start, end }: Span, reason: string, nearest?: string) {
    const advice = nearest === undefined ? "" : ` Did you mean ${nearest}?`;
    super(`Bad filter at column ${start + 1}: ${printable(reason)}.${advice}\n${excerpt(text, start, end)}`);
    this.column = start + 1;
    this.length = Math.max(1, end - start);
    this.reason = reason;
    this.nearest = nearest;
  }
}

function excerpt(text: string, start: number, end: number): string {
  const from = start < 0.8 * EXCERPT_WIDTH ? 0 : start - EXCERPT_WIDTH / 2;
  const to = from + EXCERPT_WIDTH;
  const shown = (first: number, last: number): string => printable(text.slice(first, last).replace(/\s/g, " "));
  const before = `${from > 0 ? "…" : ""}${shown(from, start)}`;
  const carets = "^".repeat(Math.max(1, shown(start, Math.min(end, to)).length));
  return `  ${before}${shown(start, to)}${to < text.length ? "…" : ""}\n  ${" ".repeat(before.length)}${carets}`;
}
