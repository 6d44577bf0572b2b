import { printable } from "../../dissectors/notation.ts";

/** A stretch of a file. Lines and columns count from 1, and the end is excluded. */
export interface Place {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export const FILE_START: Place = { line: 1, column: 1, endLine: 1, endColumn: 2 };
export const MAX_FILE_LENGTH = 1_000_000;

/** A file of definitions that cannot be used. */
export class DefinitionError extends Error {
  readonly file: string;
  readonly place: Place;
  readonly reason: string;

  constructor(file: string, place: Place, reason: string) {
    super(printable(`${file}:${place.line}:${place.column}: ${reason}`));
    this.file = file;
    this.place = place;
    this.reason = reason;
  }
}
