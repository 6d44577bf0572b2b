// A key heard in one file of a command opens the others, whichever comes first.
import { basename } from "node:path";
import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";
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

/** The keys that one file has shown, by their hex. */
type Shown = [hex: string, entry: KeyEntry][];

export class SharedKeys {
  readonly #keys = new Map<string, KeyEntry>();
  /** The files whose keys are not known yet. A pipe cannot be read ahead. */
  #unread: Set<string>;
  #otherThread: MessagePort | undefined;
  readonly #shownThere = new Map<string, Shown>();

  constructor(paths: string[]) {
    this.#unread = new Set(paths.filter((path) => sizeOf(path) !== undefined));
  }

  /**
   * Each of two threads then reads its `own` files ahead, and the other's only if that has not. The very first file
   * stays first, as it is the likeliest to hold a join.
   */
  shareWith(otherThread: MessagePort, own: string[]): void {
    this.#otherThread = otherThread;
    const [first] = this.#unread;
    this.#unread = new Set([first, ...own, ...this.#unread].filter((path) => this.#unread.has(path)));
  }

  giveTo(capture: Capture): void {
    for (const entry of this.#keys.values()) capture.addKey(entry);
  }

  /** Takes the keys that a file has shown. While it has frames that none opens, other files are read ahead for theirs. */
  async exchangeWith(capture: Capture, path: string): Promise<void> {
    this.#take(path, shownBy(capture, path));
    let isLacking = framesNeedingKeys(capture) > 0;
    for (const other of this.#unread) {
      if (!isLacking) return;
      const known = this.#keys.size;
      this.#take(other, this.#shownInOtherThread(other) ?? shownBy(await keysOf(other, capture), other));
      if (this.#keys.size === known) continue;
      this.giveTo(capture);
      capture.settle();
      isLacking = framesNeedingKeys(capture) > 0;
    }
  }

  #take(path: string, shown: Shown): void {
    this.#unread.delete(path);
    const added = shown.filter(([hex]) => !this.#keys.has(hex));
    for (const [hex, entry] of added) this.#keys.set(hex, entry);
    this.#otherThread?.postMessage([path, added]);
  }

  #shownInOtherThread(path: string): Shown | undefined {
    while (this.#otherThread) {
      const told = receiveMessageOnPort(this.#otherThread)?.message as [string, Shown] | undefined;
      if (told === undefined) break;
      this.#shownThere.set(...told);
    }
    return this.#shownThere.get(path);
  }
}

function shownBy(capture: Capture, path: string): Shown {
  capture.settle();
  return capture.knowledge.keyring.keys
    .filter(({ entry }) => entry.source === "air" || entry.source === "file")
    .map(({ hex, entry: { bytes, kind, origin } }) => [
      hex,
      // In another file it is of interest only if it opens something there.
      { bytes, kind, source: "file", origin: `${origin} of ${basename(path)}`, tentative: true },
    ]);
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
