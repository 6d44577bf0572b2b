// A key heard in one file of a command opens the others, whichever comes first.
import { basename } from "node:path";
import { framesNeedingKeys } from "../../analysis/keys/undecrypted-frames.ts";
import { Capture } from "../../analysis/store/capture.ts";
import { CaptureError } from "../../captures/capture-error.ts";
import { readCapture } from "../../captures/read.ts";
import type { KeyEntry } from "../../dissectors/security/keyring.ts";
import { receiverFor } from "../decoding-options.ts";
import { sizeOf } from "../reading/file-size.ts";
import { addFilesBeside } from "../reading/folder.ts";

/** A file that is read only for its keys is let go of in pieces of this size. */
const HELD_FRAMES = 200_000;

export class SharedKeys {
  readonly #keys = new Map<string, KeyEntry>();
  /** The files whose keys are not known yet. A pipe cannot be read ahead. */
  readonly #unread: Set<string>;

  constructor(paths: string[]) {
    this.#unread = new Set(paths.filter((path) => sizeOf(path) !== undefined));
  }

  giveTo(capture: Capture): void {
    for (const entry of this.#keys.values()) capture.addKey(entry);
  }

  /** Takes the keys that a file has shown. While it has frames that none opens, later files are read ahead for theirs. */
  async exchangeWith(capture: Capture, path: string): Promise<void> {
    this.#take(capture, path);
    let isLacking = framesNeedingKeys(capture) > 0;
    for (const later of this.#unread) {
      if (!isLacking) return;
      const known = this.#keys.size;
      this.#take(await keysOf(later, capture), later);
      if (this.#keys.size === known) continue;
      this.giveTo(capture);
      capture.settle();
      isLacking = framesNeedingKeys(capture) > 0;
    }
  }

  #take(capture: Capture, path: string): void {
    this.#unread.delete(path);
    capture.settle();
    for (const { hex, entry } of capture.knowledge.keyring.keys) {
      if ((entry.source !== "air" && entry.source !== "file") || this.#keys.has(hex)) continue;
      // In another file it is of interest only if it opens something there.
      const origin = `${entry.origin} of ${basename(path)}`;
      this.#keys.set(hex, { bytes: entry.bytes, kind: entry.kind, source: "file", origin, tentative: true });
    }
  }
}

/** Reads a file with the keys that `like` has, and keeps only what is learnt. */
async function keysOf(path: string, like: Capture): Promise<Capture> {
  const capture = new Capture(like.definitions);
  for (const { entry } of like.knowledge.keyring.keys) capture.addKey(entry);
  const afterChunk = (): void => {
    if (capture.count - capture.first < HELD_FRAMES) return;
    capture.settle();
    capture.release();
  };
  try {
    const { beside } = await readCapture(path, { ...receiverFor(capture), warning() {}, afterChunk });
    await addFilesBeside(capture, beside, () => {});
  } catch (error) {
    // It is reported when its turn comes.
    if (!(error instanceof CaptureError)) throw error;
  }
  return capture;
}
