import type { Severity } from "./output/json-types.ts";

export type { Severity };

/** Something wrong or doubtful in a frame, and the bytes that show it. */
export interface Problem {
  severity: Severity;
  message: string;
  start: number;
  end: number;
}
