import type { Severity } from "../../dissectors/problem.ts";

/** In Unix seconds, both ends included. */
export interface TimeSpan {
  from: number;
  to: number;
}

/** Something that the user should read once, such as a file that was cut off. */
export interface Notice {
  id: number;
  severity: Severity;
  message: string;
  lasting?: "lasting";
}

export interface Source {
  /** Differs for every capture opened. */
  id: number;
  name: string;
  /** Empty for a live capture. */
  paths: string[];
  /** True while a sniffer is feeding it. */
  live: boolean;
}

export interface Progress {
  task: "reading" | "analysing" | "filtering";
  /** From 0 to 1; undefined for a pipe. */
  done: number | undefined;
}

/** What every window is told whenever anything changes. */
export interface WorkspaceState {
  /** Rises with every change: whatever was asked before may now have another answer. */
  version: number;
  source: Source | undefined;
  progress: Progress | undefined;
  frames: number;
  /** How many frames pass the filter and the time span. */
  shown: number;
  /** The time of frame 1, from which relative times count. */
  startTime: number;
  /** From the earliest frame to the latest. */
  extent: TimeSpan | undefined;
  filter: string;
  span: TimeSpan | undefined;
  notices: Notice[];
}
