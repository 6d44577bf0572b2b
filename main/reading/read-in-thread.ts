import { on } from "node:events";
import { Worker } from "node:worker_threads";
import type { Capture } from "../../analysis/capture.ts";
import { FramePage } from "../../analysis/frame-page.ts";
import { CaptureError } from "../../captures/capture-error.ts";
import type { CaptureInfo, CaptureReceiver } from "../../captures/receiver.ts";
import type { Key } from "../../dissectors/security/keyring.ts";
import { projectFile } from "../project-files.ts";
import type { Aside, PageRequest, ReadPage } from "./messages.ts";

/** Enough to ride out either thread's slow moments: about 10 MB. */
const PAGES_AHEAD = 16;

export type AsideReceiver = Omit<CaptureReceiver, "frame">;

/**
 * Gives an empty capture what `readCapture` and `append` would, with a second thread to read and decrypt. The capture
 * may be released in `afterChunk`.
 */
export async function readInThread(path: string, capture: Capture, receiver: AsideReceiver): Promise<CaptureInfo> {
  const reader = new Worker(projectFile("dist", "reader.cjs"), { workerData: path });
  const told = new Map<number, Key>();
  const request = (pages: number): void => {
    const news = [...capture.keysInUse].filter(([pan, key]) => told.get(pan) !== key);
    for (const [pan, key] of news) told.set(pan, key);
    const keys = news.map(([pan, { id, entry }]) => ({ pan, id, bytes: entry.bytes }));
    reader.postMessage({ pages, keys } satisfies PageRequest);
  };

  try {
    // Pages go undecrypted until one has shown which key is in use, so the reader's lead starts small.
    request(1);
    let lead = 1;
    for await (const [read] of on(reader, "message") as AsyncIterable<[ReadPage]>) {
      take(read, capture, receiver);
      request(lead++ < PAGES_AHEAD ? 2 : 1);
      await receiver.afterChunk?.(read.progress);
      if (read.end && "info" in read.end) return read.end.info;
      if (read.end) throw new CaptureError(read.end.refusal);
    }
    throw new Error("The reader stopped before the end of the file");
  } finally {
    void reader.terminate();
  }
}

function take({ contents, decrypted, asides }: ReadPage, capture: Capture, receiver: AsideReceiver): void {
  const studyUpTo = capture.appendPage(new FramePage(contents), decrypted);
  for (const aside of asides) {
    studyUpTo(aside.row);
    pass(aside, receiver);
  }
  studyUpTo(contents.count);
}

function pass(aside: Aside, receiver: AsideReceiver): void {
  if ("key" in aside) receiver.key?.(aside.key);
  else if ("address" in aside) receiver.address?.(aside.address);
  else receiver.warning(aside.warning);
}
