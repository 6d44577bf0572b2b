import type { FrameOutput } from "../frame-output.ts";

export interface LineReader {
  /** Takes a line with no space at either end. False when it cannot be read. */
  read(line: string): boolean;
  /** Returns the name of the format. */
  finish(): string;
}

export interface TextFormat {
  /** Whether a line shows that the file is in this format. `earlier` has the last few hundred lines before it. */
  recognises(line: string, earlier: readonly string[]): boolean;
  open(output: FrameOutput, earlier: readonly string[]): LineReader;
}
