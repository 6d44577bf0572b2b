// The user's marks and comments on the open capture, and its filter and view. Each change goes at once to the capture's
// memory, from which it comes back. The capture's own file is changed only by `saveInto`.
import { statSync } from "node:fs";
import { basename } from "node:path";
import type { Capture } from "../../analysis/store/capture.ts";
import { writeAtomically } from "../../captures/write/atomic-file.ts";
import { rewriteComments } from "../../captures/write/rewrite-comments.ts";
import {
  type CaptureMemory,
  framesOfRanges,
  lastFrameOf,
  memoryOf,
  rangesOfFrames,
} from "../storage/capture-memory.ts";
import type { Storage, StoredFile } from "../storage/stored-file.ts";
import type { Feed } from "./feed.ts";
import type { Workspace } from "./workspace.ts";

type Change = (memory: CaptureMemory) => Partial<CaptureMemory>;

const areSame = (a: readonly string[], b: readonly string[]): boolean => JSON.stringify(a) === JSON.stringify(b);

function stampOf(path: string | undefined): string {
  const stats = path === undefined ? undefined : statSync(path, { throwIfNoEntry: false });
  return `${stats?.size} ${stats?.mtimeMs}`;
}

/** Of one capture. */
export class Notes {
  readonly feed: Feed | undefined;
  view: string | undefined;
  readonly #workspace: Workspace;
  readonly #capture: Capture;
  readonly #storage: Storage;
  /** For each frame whose comments were edited: those that its file has. */
  readonly #inFile = new Map<number, readonly string[]>();
  #memory: StoredFile<CaptureMemory> | undefined;
  /** Changes made before there was a memory to put them in: while the file is read, or the capture has no file. */
  #waiting: Change[] = [];
  #isAtRisk = false;
  #filter: string;
  #hasOwnFilter = false;
  #stamp = "";

  constructor(workspace: Workspace, storage: Storage) {
    this.#workspace = workspace;
    this.#storage = storage;
    this.#capture = workspace.capture;
    this.#filter = workspace.filter;
    this.feed = workspace.feed;
  }

  /** The new comments of each frame that its file has otherwise. */
  get unsaved(): Map<number, readonly string[]> {
    return new Map([...this.#inFile.keys()].map((frame) => [frame, this.#capture.annotations.commentsOn(frame)]));
  }

  /** Whether closing the capture would lose a mark or a comment. */
  get isAtRisk(): boolean {
    return this.#isAtRisk && this.#inFile.size + this.#capture.annotations.marks.size > 0;
  }

  /** Whether the file is as it was when it was read or last saved. */
  get isFileAsRead(): boolean {
    return this.#stamp === stampOf(this.feed?.source.paths[0]);
  }

  /** Call it after any change to the workspace. */
  follow(): void {
    const { feed } = this;
    const { filter } = this.#workspace;
    if (filter !== this.#filter) {
      this.#filter = filter;
      this.#hasOwnFilter = true;
      this.#remember(() => ({ filter }));
    }
    if (this.#memory || !feed || feed.isOpen || feed.source.paths.length === 0 || this.#capture.count === 0) return;
    this.#stamp = stampOf(feed.source.paths[0]);
    this.#restore(this.#attach(feed.source.paths));
  }

  setMarked(frames: readonly number[], isMarked: boolean): void {
    this.#capture.annotations.setMarked(frames, isMarked);
    this.#remember(({ marks }) => {
      const all = new Set(framesOfRanges(marks));
      for (const frame of frames) all[isMarked ? "add" : "delete"](frame);
      return { marks: rangesOfFrames(all) };
    }, "work");
  }

  setComments(frame: number, now: readonly string[]): void {
    const was = this.#edit(frame, now);
    this.#remember(
      ({ comments: { [frame]: _old, ...others } }) => ({
        comments: areSame(was, now) ? others : { ...others, [frame]: { was, now } },
      }),
      "work",
    );
  }

  setView(view: string): void {
    this.view = view;
    this.#remember(() => ({ view }));
  }

  /** The user has been asked, and does not want them. */
  discard(): void {
    this.#isAtRisk = false;
  }

  /** Writes the changed comments into a pcapng file that holds the first `frames` frames. */
  async saveInto(path: string, frames: number): Promise<void> {
    const changes = new Map([...this.unsaved].filter(([frame]) => frame <= frames));
    if (changes.size > 0) await writeAtomically(path, (write) => rewriteComments(path, changes, frames, write));
    this.#stamp = stampOf(path);
    if (this.feed?.source.paths.length === 0) return this.savedAs(path, frames);
    for (const [frame, saved] of changes) {
      // It may have been edited again meanwhile.
      this.#inFile.set(frame, saved);
      this.setComments(frame, this.#capture.annotations.commentsOn(frame));
    }
  }

  /** A capture that came from no file is remembered under the one that its first `frames` frames were saved in. */
  savedAs(path: string, frames: number): void {
    if (frames === 0 || this.feed?.source.paths.length !== 0) return;
    const last = { frame: frames, time: this.#capture.timeOf(frames) };
    const marks = rangesOfFrames([...this.#capture.annotations.marks].filter((frame) => frame <= frames));
    const { view } = this;
    const isKept = memoryOf(this.#storage, [basename(path)], this.#capture).update(() => ({
      last,
      marks,
      comments: {},
      filter: this.#filter,
      view,
    }));
    const noted = [...this.#inFile.keys(), ...this.#capture.annotations.marks];
    this.#isAtRisk = !isKept || noted.some((frame) => frame > frames);
  }

  /** Returns the comments that the file has. */
  #edit(frame: number, now: readonly string[]): readonly string[] {
    const { annotations } = this.#capture;
    const was = this.#inFile.get(frame) ?? annotations.commentsOn(frame);
    annotations.setComments(frame, now);
    if (areSame(was, now)) this.#inFile.delete(frame);
    else this.#inFile.set(frame, was);
    return was;
  }

  /** Losing `work` calls for a question, and losing a filter or a view does not. */
  #remember(change: Change, kind?: "work"): void {
    const isKept = this.#memory?.update((memory) => {
      // Another window may hold more of a file that has grown.
      const last = memory.last.frame > this.#capture.count ? memory.last : lastFrameOf(this.#capture);
      return { ...memory, ...change(memory), last };
    });
    if (isKept === undefined && this.feed?.source.paths.length) this.#waiting.push(change);
    if (isKept) this.#isAtRisk = false;
    else if (kind === "work") this.#isAtRisk = true;
  }

  #attach(paths: string[]): CaptureMemory {
    const names = paths.map((path) => basename(path));
    this.#memory = memoryOf(this.#storage, names, this.#capture);
    for (const change of this.#waiting.splice(0)) this.#remember(change);
    return this.#memory.read();
  }

  #restore({ marks, comments, filter, view }: CaptureMemory): void {
    const { annotations } = this.#capture;
    if (marks.length > 0) annotations.setMarked(framesOfRanges(marks), true);
    for (const [frame, { was, now }] of Object.entries(comments)) {
      // What another program has added to the file since stays too.
      const added = annotations.commentsOn(Number(frame)).filter((text) => !was.includes(text));
      this.#edit(Number(frame), [...new Set([...added, ...now])]);
    }
    this.view = view;
    if (filter !== undefined && filter !== this.#filter && !this.#hasOwnFilter) {
      try {
        this.#workspace.setFilter(filter);
        this.#filter = filter;
      } catch {
        this.#workspace.notify("note", `This capture's last filter no longer holds, and is not applied: ${filter}`);
      }
    }
    this.#workspace.changed();
  }
}

/** Gives the notes of whatever capture is open. */
export function notesOf(workspace: Workspace, storage: Storage): () => Notes {
  let notes = new Notes(workspace, storage);
  const current = (): Notes => {
    if (notes.feed !== workspace.feed) notes = new Notes(workspace, storage);
    return notes;
  };
  workspace.onChange(() => current().follow());
  return current;
}
