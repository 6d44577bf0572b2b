// The second thread's end: it handles the files that it was assigned, and sends all that it would print to the first.
import { parentPort, workerData } from "node:worker_threads";
import { NotCaptureError } from "../../../captures/capture-error.ts";
import { divertErrors, warn } from "../output/diagnostics.ts";
import { output } from "../output/output.ts";
import type { Source } from "../sources.ts";
import type { Assignment, Event, Report } from "./messages.ts";

/** Its output waits in memory for the first half's to end. With this much waiting, so does the thread. */
const MOST_UNWRITTEN_BYTES = 128 * 2 ** 20;

function send(event: Event): void {
  parentPort?.postMessage({ ...event, exitCode: Number(process.exitCode ?? 0) } satisfies Report);
}

function sendOutput(bytes: Uint8Array, unwritten: Int32Array): void {
  Atomics.add(unwritten, 0, bytes.length);
  // A view would be sent with the whole of its buffer.
  send({ output: new Uint8Array(bytes) });
  for (let held = Atomics.load(unwritten, 0); held > MOST_UNWRITTEN_BYTES; held = Atomics.load(unwritten, 0))
    Atomics.wait(unwritten, 0, held);
}

/** Never returns: what a command prints after its last file is for the first thread to print. */
export async function handleAssigned(sources: Source[], handle: (source: Source) => Promise<void>): Promise<never> {
  const { files, keyPort, unwritten } = workerData as Assignment;
  const byFile = new Map(sources.map((source) => [source.file, source]));
  sources[0].shared?.shareWith(keyPort, files);
  // The first thread tells what is wrong with the key files in its folders.
  for (const { folder } of sources.slice(0, -files.length)) await folder?.materialBeside(warn);
  divertErrors((warning) => send({ warning }));
  output.divert({ bytes: (bytes) => sendOutput(bytes, unwritten), lead: (...lead) => send({ lead }) });

  for (const file of files) {
    try {
      const source = byFile.get(file);
      if (source === undefined) throw new Error(`${file} has gone from its folder`);
      await handle(source);
    } catch (error) {
      await output.flush();
      send({ error, isNotCapture: error instanceof NotCaptureError });
    }
    await output.flush();
    send({ isFileDone: true });
  }
  process.exit();
}
