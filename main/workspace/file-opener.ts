import { basename } from "node:path";
import { readCapture } from "../../captures/read.ts";
import type { StoredComment } from "../../captures/receiver.ts";
import { counted } from "../../dissectors/notation.ts";
import { receiverFor } from "../decoding-options.ts";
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
    const receiver = (framesBefore?: number): ReturnType<typeof receiverFor> => {
      start();
      return receiverFor(workspace.capture, framesBefore);
    };
    const grace = setTimeout(() => signal.aborted || start(), GRACE_MS);
    const warnings: string[] = [];
    const errors: string[] = [];
    const firstFrames: string[] = [];

    for (const [index, path] of paths.entries()) {
      const before = feed ? workspace.capture.count : 0;
      // A comment may come before the file has proved to hold any frame.
      const comments: StoredComment[] = [];
      const takeComments = (): void => {
        if (feed && !signal.aborted) for (const comment of comments.splice(0)) receiver(before).comment(comment);
      };
      try {
        await readCapture(
          path === "-" ? { name: nameOf(path), stream: process.stdin } : path,
          {
            frame: (frame) => (feed ?? start()).append(frame),
            key: (key) => receiver().key(key),
            address: (entry) => receiver().address(entry),
            comment: (comment) => comments.push(comment),
            warning: (message) => warnings.push(`${nameOf(path)}: ${message}`),
            afterChunk({ bytesRead, bytesTotal }): void {
              if (!feed || signal.aborted) return;
              takeComments();
              feed.done = bytesTotal ? (index + bytesRead / bytesTotal) / paths.length : undefined;
              if (workspace.capture.count > 0) onFrames();
            },
          },
          signal,
        );
        start();
        takeComments();
        firstFrames.push(`${nameOf(path)} from frame ${before + 1}`);
      } catch (error) {
        if (signal.aborted) break;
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
