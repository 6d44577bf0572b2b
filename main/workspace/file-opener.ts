import { basename } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { Capture } from "../../analysis/store/capture.ts";
import { NotCaptureError } from "../../captures/capture-error.ts";
import { readCapture } from "../../captures/read.ts";
import { type CaptureReceiver, isNamedAsCapture, type StoredComment } from "../../captures/receiver.ts";
import { counted } from "../../dissectors/notation.ts";
import { receiverFor } from "../decoding-options.ts";
import { isLarge, sizeOf, statusOf } from "../reading/file-size.ts";
import { addFilesBeside, Folder } from "../reading/folder.ts";
import { readInThread } from "../reading/read-in-thread.ts";
import type { Feed } from "./feed.ts";
import type { Workspace } from "./workspace.ts";

/** What is open stays until the new file proves to be a capture, or takes this long to say. */
const GRACE_MS = 400;

const nameOf = (path: string): string => (path === "-" ? "standard input" : basename(path));

/** Reads files into the workspace, one after another as a single capture. */
export class FileOpener {
  /** Settles when the latest files have been read, or given up. */
  finished: Promise<void> = Promise.resolve();
  readonly #workspace: Workspace;
  #reading: AbortController | undefined;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  /** Settles once the first frames are in, while the rest go on loading. Rejects if none of the files can be read. */
  open(paths: string[]): Promise<void> {
    this.#reading?.abort();
    const reading = new AbortController();
    this.#reading = reading;
    return new Promise((resolve, reject) => {
      this.finished = this.#read(paths, reading, resolve).then(resolve, reject);
    });
  }

  async #read(paths: string[], reading: AbortController, onFrames: () => void): Promise<void> {
    const workspace = this.#workspace;
    const { signal } = reading;
    const name = paths.length > 1 ? `${nameOf(paths[0])} and ${paths.length - 1} more` : nameOf(paths[0]);
    let feed: Feed | undefined;
    const start = (): Feed => {
      signal.throwIfAborted();
      feed ??= workspace.startFeed({ name, paths: paths.filter((path) => path !== "-"), live: false }, () =>
        reading.abort(),
      );
      return feed;
    };
    const capture = (): Capture => {
      start();
      return workspace.capture;
    };
    const receiver = (framesBefore?: number): ReturnType<typeof receiverFor> => receiverFor(capture(), framesBefore);
    const grace = setTimeout(() => signal.aborted || start(), GRACE_MS);
    const warnings: string[] = [];
    const errors: string[] = [];
    const firstFrames: string[] = [];

    const files = paths.flatMap((path): { path: string; folder?: Folder }[] => {
      const folder = statusOf(path)?.isDirectory() ? new Folder(path) : undefined;
      if (folder?.candidates.length === 0) errors.push(folder.emptyError().message);
      return folder?.candidates.map((candidate) => ({ path: candidate, folder })) ?? [{ path }];
    });

    for (const [index, { path, folder }] of files.entries()) {
      const before = feed ? workspace.capture.count : 0;
      // A comment may come before the file has proved to hold any frame.
      const comments: StoredComment[] = [];
      const takeComments = (): void => {
        if (feed && !signal.aborted) for (const comment of comments.splice(0)) receiver(before).comment(comment);
      };
      const fileReceiver: CaptureReceiver = {
        frame: (frame) => (feed ?? start()).append(frame),
        key: (key) => receiver().key(key),
        address: (entry) => receiver().address(entry),
        name: (entry) => receiver().name(entry),
        comment: (comment) => comments.push(comment),
        warning: (message) => warnings.push(`${nameOf(path)}: ${message}`),
        async afterChunk({ bytesRead, bytesTotal }): Promise<void> {
          if (!feed || signal.aborted) return;
          feed.catchUp();
          takeComments();
          feed.done = bytesTotal ? (index + bytesRead / bytesTotal) / files.length : undefined;
          if (workspace.capture.count > 0) onFrames();
          // The reading thread's pages would follow one another with no turn for the window's requests.
          await setImmediate();
        },
      };
      try {
        const input = path === "-" ? { name: nameOf(path), stream: process.stdin } : path;
        // The thread's pages cannot follow another file's frames.
        const { beside } = await (before === 0 && isLarge(sizeOf(path))
          ? readInThread(path, capture, fileReceiver, signal)
          : readCapture(input, fileReceiver, signal));
        start();
        takeComments();
        const warn = (message: string): number => warnings.push(message);
        await folder?.giveTo(workspace.capture, warn);
        await addFilesBeside(workspace.capture, beside, warn);
        firstFrames.push(`${nameOf(path)} from frame ${before + 1}`);
      } catch (error) {
        if (signal.aborted) break;
        if (folder && error instanceof NotCaptureError && !isNamedAsCapture(path) && !folder.passOver()) continue;
        // An upload's folder means nothing to the user.
        errors.push((error as Error).message.replace(path, nameOf(path)));
      }
    }
    clearTimeout(grace);
    if (signal.aborted) return;

    if (firstFrames.length === 0 && (!feed || workspace.capture.count === 0)) {
      if (feed) workspace.close();
      throw new Error(errors.join("; "));
    }
    feed?.end();
    // What is remembered of the file comes back on hearing of this.
    workspace.tellNow();
    for (const message of errors) workspace.notify("error", message);
    for (const message of warnings) workspace.notify("warning", message);
    if (firstFrames.length > 1)
      workspace.notify("note", `${counted(firstFrames.length, "file")}, one after another: ${firstFrames.join(", ")}.`);
  }
}
