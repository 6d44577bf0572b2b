// Uses a second core for many files. A second thread runs the same command line on the later half of them, and this one
// prints its output after its own. So all is printed in the same order, and by the same code, as with one thread.
import { on } from "node:events";
import { availableParallelism, totalmem } from "node:os";
import { MessageChannel, Worker } from "node:worker_threads";
import { NotCaptureError } from "../../../captures/capture-error.ts";
import { projectFile } from "../../project-files.ts";
import { statusOf } from "../../reading/file-size.ts";
import { writeError } from "../output/diagnostics.ts";
import { output } from "../output/output.ts";
import type { Source } from "../sources.ts";
import { reportUnread } from "../sources.ts";
import type { Assignment, Report } from "./messages.ts";

/** A thread loads and compiles all that it runs, which costs about as much as reading this. */
const LEAST_HALF_BYTES = 3 * 2 ** 20;
/** Two files are held at once, each in a few times its size. */
const LARGEST_FILE_BYTES = totalmem() / 32;

/** As in `--keys <(…)`. Only one thread could read it. */
function namesPipe(arg: string): boolean {
  const path = arg.replace(/^--[\w-]+=/, "");
  const status = statusOf(path);
  return path === "-" || (status !== undefined && !status.isFile() && !status.isDirectory());
}

/** How many sources the first thread keeps, so that the two have as nearly the same bytes as can be. */
export function firstHalfOf(sizes: number[]): number {
  const total = sizes.reduce((sum, size) => sum + size, 0);
  let best = { count: sizes.length, smallerHalf: LEAST_HALF_BYTES };
  let bytes = 0;
  for (const [index, size] of sizes.entries()) {
    if (size > LARGEST_FILE_BYTES) return sizes.length;
    bytes += size;
    const smallerHalf = Math.min(bytes, total - bytes);
    if (smallerHalf > best.smallerHalf) best = { count: index + 1, smallerHalf };
  }
  return best.count;
}

/** `handleAll` takes sources in order, in this thread. */
export async function inTwoThreads(sources: Source[], handleAll: (sources: Source[]) => Promise<void>): Promise<void> {
  const args = process.argv.slice(2);
  const kept = firstHalfOf(sources.map(({ size = 0 }) => size));
  if (kept === sources.length || availableParallelism() < 2 || args.some(namesPipe)) return handleAll(sources);

  const later = sources.slice(kept);
  const unwritten = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const { isTTY, columns } = process.stdout;
  const { port1, port2: keyPort } = new MessageChannel();
  sources[0].shared?.shareWith(port1, []);
  const files = later.map(({ file = "" }) => file);
  const worker = new Worker(projectFile("dist", "second-half.cjs"), {
    workerData: { args, files, terminal: { isTTY, columns }, keyPort, unwritten } satisfies Assignment,
    transferList: [keyPort],
  });
  const reports = on(worker, "message") as AsyncIterable<[Report]>;
  try {
    await handleAll(sources.slice(0, kept));
    let done = 0;
    for await (const [report] of reports) {
      await repeat(report, later[done], unwritten);
      if ("isFileDone" in report && ++done === later.length) return;
    }
  } finally {
    void worker.terminate();
  }
}

async function repeat(report: Report, source: Source, unwritten: Int32Array): Promise<void> {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), report.exitCode);
  if ("output" in report) {
    output.bytes(report.output);
    await output.flush();
    Atomics.sub(unwritten, 0, report.output.length);
    Atomics.notify(unwritten, 0);
  } else if ("lead" in report) output.lead(...report.lead);
  else if ("warning" in report) writeError(report.warning);
  else if ("error" in report)
    reportUnread(source, report.isNotCapture ? new NotCaptureError((report.error as Error).message) : report.error);
}
