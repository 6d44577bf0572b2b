import type { Recording } from "../../captures/sniffers/recording.ts";
import type { SnifferSettings, SnifferStatus } from "../../captures/sniffers/settings.ts";
import { type Sniffer, startSniffer } from "../../captures/sniffers/sniffer.ts";
import type { Feed } from "../workspace/feed.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { copyJournal, type Journals } from "./journal.ts";

export interface LiveCaptureState {
  status: SnifferStatus;
  /** Unix seconds. */
  startedAt: number;
  /** Frames heard since the last save. */
  unsaved: number;
}

/** Bytes that make no frame still show in the counts. */
const COUNTS_MS = 500;

/** One run of a sniffer in the app. It feeds the workspace and a journal, and replaces what is open only once it listens. */
export class LiveCapture {
  /** Settles when the sniffer listens or is stopped first, and rejects if it cannot start. */
  readonly started: Promise<void>;
  readonly #workspace: Workspace;
  readonly #journals: Journals;
  readonly #sniffer: Sniffer;
  readonly #ended: Promise<void>;
  #open: { feed: Feed; journal: Recording; startedAt: number } | undefined;
  #saved = 0;
  #lastNotice = "";
  #saving: Promise<unknown> = Promise.resolve();

  constructor(settings: SnifferSettings, workspace: Workspace, journals: Journals) {
    this.#workspace = workspace;
    this.#journals = journals;
    let onListening = (): void => {};
    this.#sniffer = startSniffer(settings, {
      started: () => {
        this.#begin();
        onListening();
      },
      frame: (frame) => {
        this.#open?.journal.add(frame);
        this.#open?.feed.append(frame);
      },
      afterFrames: () => this.#open?.journal.flush(),
      key: (key) => workspace.capture.addKey({ ...key, source: "file" }),
      notice: (severity, message) => this.#notify(severity, message),
    });
    this.started = new Promise((resolve, reject) => {
      onListening = resolve;
      this.#sniffer.finished.then(resolve, reject);
    });
    this.#ended = this.#run();
  }

  /** False before it listens, and after another capture has taken its place. */
  get isShown(): boolean {
    return this.#open !== undefined && this.#open.feed === this.#workspace.feed;
  }

  get wasReplaced(): boolean {
    return this.#open !== undefined && !this.isShown;
  }

  get state(): LiveCaptureState {
    const { status } = this.#sniffer;
    return { status: { ...status }, startedAt: this.#open?.startedAt ?? 0, unsaved: this.#unsaved };
  }

  /** Settles with the radio off and the port free. */
  stop(): Promise<void> {
    this.#sniffer.stop();
    return this.#ended;
  }

  /** Gives the number of frames saved. Sniffing goes on. */
  async save(path: string): Promise<number> {
    if (!this.#open) throw new Error("There is no live capture to save.");
    const { journal } = this.#open;
    journal.flush();
    const { framesOnDisk } = journal;
    const copying = copyJournal(journal.path, path);
    this.#saving = copying.catch(() => {});
    await copying;
    this.#saved = framesOnDisk;
    return framesOnDisk;
  }

  /** The user does not want the frames heard so far. They go when the capture is closed. */
  async discard(): Promise<void> {
    await this.stop();
    this.#saved = this.#open?.journal.framesOnDisk ?? 0;
  }

  /** Frames that nobody saved or discarded stay on disk, to be offered again. */
  async close(): Promise<void> {
    await this.stop();
    await this.#saving;
    if (this.#open) this.#journals.letGo(this.#open.journal.path, this.#unsaved > 0);
  }

  get #unsaved(): number {
    return (this.#open?.journal.framesOnDisk ?? 0) - this.#saved;
  }

  #begin(): void {
    const { description } = this.#sniffer.status;
    const journal = this.#journals.begin(description);
    const feed = this.#workspace.startFeed({ name: description, live: true }, () => this.stop());
    this.#open = { feed, journal, startedAt: Date.now() / 1000 };
  }

  async #run(): Promise<void> {
    let counted = 0;
    const counts = setInterval(() => {
      if (counted !== this.#sniffer.status.bytes) this.#workspace.changed();
      counted = this.#sniffer.status.bytes;
    }, COUNTS_MS);
    try {
      await this.#sniffer.finished.finally(() => this.#open?.journal.close());
    } catch (error) {
      this.#notify("error", (error as Error).message);
    }
    clearInterval(counts);
    this.#open?.feed.end();
    this.#workspace.tellNow();
  }

  #notify(severity: "error" | "warning" | "note", message: string): void {
    if (!this.isShown) return;
    const workspace = this.#workspace;
    // What the sniffer says now replaces what it said before: "is back" ends "was unplugged".
    const earlier = workspace.state().notices.find((notice) => notice.message === this.#lastNotice);
    if (earlier && severity === "note") workspace.dismiss(earlier.id);
    this.#lastNotice = asSentence(message);
    workspace.notify(severity, this.#lastNotice);
  }
}

/** Messages are worded to follow "zigscope: ". */
export function asSentence(message: string): string {
  const text = /^[a-z]+ /.test(message) ? message[0].toUpperCase() + message.slice(1) : message;
  return `${text.replace(/\.$/, "")}.`;
}
