// All that goes to standard error.
import { printable } from "../../../dissectors/notation.ts";
import { hideKeys } from "./hide-keys.ts";

/** The exit status for bad usage or unreadable input. */
export const UNUSABLE = 2;

let progressShown = false;
let diverted: ((text: string) => void) | undefined;

/** For a thread whose messages another prints. */
export function divertErrors(to: (text: string) => void): void {
  diverted = to;
}

export function writeError(text: string): void {
  (diverted ?? writeToStderr)(text);
}

/** With nobody reading, the work goes on and keeps its exit status. */
function writeToStderr(text: string): void {
  if (process.stderr.listenerCount("error") === 0) process.stderr.on("error", () => {});
  process.stderr.write(hideKeys(text));
}

export function clearProgress(): void {
  if (progressShown) writeError("\r\x1b[K");
  progressShown = false;
}

/** A message may quote a file, so only its own line breaks get through. */
export function warn(message: string): void {
  clearProgress();
  writeError(`zigscope: ${message.split("\n").map(printable).join("\n")}\n`);
}

/** Says why in a line, never with a stack trace unless ZIGSCOPE_DEBUG is set, and sets the exit status. */
export function reportFailure(error: unknown): void {
  const isOurFault = error instanceof TypeError || error instanceof ReferenceError || !(error instanceof Error);
  const message = error instanceof Error ? error.message : String(error);
  warn(
    isOurFault
      ? `internal error: ${message}. Please report it, with the output of a run with ZIGSCOPE_DEBUG=1.`
      : message,
  );
  if (process.env.ZIGSCOPE_DEBUG) console.error(error);
  process.exitCode = UNUSABLE;
}

const QUIET_START_MS = 400;
const REDRAW_MS = 100;
const BAR_WIDTH = 24;
let nextDraw = QUIET_START_MS;

/** Draws a bar on a terminal, once the work has proved long. `fraction` is undefined when the end is unknown. */
export function showProgress(doing: string, fraction: number | undefined): void {
  if (!process.stderr.isTTY || performance.now() < nextDraw) return;
  nextDraw = performance.now() + REDRAW_MS;
  const filled = Math.round(BAR_WIDTH * Math.min(1, fraction ?? 0));
  const bar =
    fraction === undefined
      ? ""
      : `${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${String(Math.floor(100 * fraction)).padStart(3)} %  `;
  writeError(`\r\x1b[K${`${bar}${printable(doing)}`.slice(0, (process.stderr.columns || 80) - 1)}`);
  progressShown = true;
}
