import type { ByteWindow } from "../byte-window.ts";
import { counted } from "../counts.ts";
import type { FrameOutput } from "../frame-output.ts";
import { LIMITS, MIB } from "../limits.ts";

/** Whether a sound record begins at an offset of the window; `undefined` when it takes more bytes to tell. */
export type RecordTest = (at: number) => boolean | undefined;

/** Moves the window past damage to the next sound record, and reports it. False when there is none. */
export async function resynchronise(
  input: ByteWindow,
  output: FrameOutput,
  cause: string,
  startsRecord: RecordTest,
): Promise<boolean> {
  const from = input.position;
  const report = (outcome: string): void => output.damage(`${cause} at byte ${from}; ${outcome}`);
  input.start++;
  while (input.position - from < LIMITS.damageBytes) {
    if (input.available <= 0 && !(await input.more())) {
      report(`nothing in the last ${counted(input.position - from, "byte")} can be read`);
      return false;
    }
    const found = startsRecord(input.start);
    if (found) {
      report(`skipped ${counted(input.position - from, "byte")} to the next sound record`);
      return true;
    }
    if (found === false || input.ended) input.start++;
    else await input.more();
  }
  report(`gave up after the limit of ${LIMITS.damageBytes / MIB} MiB without a sound record`);
  return false;
}
