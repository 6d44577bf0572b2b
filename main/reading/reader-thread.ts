// Starts the reading thread. It loads little, so that it can run before the rest of the program has loaded.
import { on } from "node:events";
import { Worker } from "node:worker_threads";
import { projectFile } from "../project-files.ts";
import type { ReadPage } from "./messages.ts";

export interface ReaderThread {
  worker: Worker;
  pages: AsyncIterable<[ReadPage]>;
}

const early = new Map<string, ReaderThread>();

function start(path: string): ReaderThread {
  const worker = new Worker(projectFile("dist", "reader.cjs"), { workerData: path });
  return { worker, pages: on(worker, "message") as ReaderThread["pages"] };
}

/** A thread takes as long to start as the dissectors take to load. One that is never asked for holds nothing up. */
export function startEarly(path: string): void {
  const reader = start(path);
  reader.worker.unref();
  early.set(path, reader);
}

export function readerOf(path: string): ReaderThread {
  const reader = early.get(path) ?? start(path);
  early.delete(path);
  reader.worker.ref();
  return reader;
}
