// What the two threads of a command over many files say to each other.
import type { MessagePort } from "node:worker_threads";

/** The second thread's `workerData`. */
export interface Assignment {
  /** The command line, which it runs as the first thread did. */
  args: string[];
  /** The files that are left to it, in order. */
  files: string[];
  /** It has no terminal of its own to ask. */
  terminal: { isTTY: boolean | undefined; columns: number | undefined };
  /** Over which each tells the other of the keys in its files. */
  keyPort: MessagePort;
  /** One shared number: the bytes that it has sent and the first thread has not yet written. */
  unwritten: Int32Array;
}

export type Event =
  | { output: Uint8Array }
  | { lead: [first: string, later: string] }
  | { warning: string }
  /** A copied error loses its class, unless that is one of the language's own. */
  | { error: unknown; isNotCapture: boolean }
  | { isFileDone: true };

/** Each carries the exit status so far, since the output's reader may leave after any of them. */
export type Report = Event & { exitCode: number };
