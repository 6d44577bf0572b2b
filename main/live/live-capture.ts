import type { Capture } from "../../analysis/store/capture.ts";
import { fileError } from "../../captures/capture-error.ts";
import type { Recording } from "../../captures/sniffers/recording.ts";
import {
  FIRMWARE_TITLES,
  type FirmwareName,
  type SnifferSettings,
  type SnifferStatus,
} from "../../captures/sniffers/settings.ts";
import type { Sniffer } from "../../captures/sniffers/sniffer.ts";
import { isSameFile, writeAtomically } from "../../captures/write/atomic-file.ts";
import { CaptureEncoder } from "../../captures/write/encoder.ts";
import type { Feed } from "../workspace/feed.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { ChannelFollower } from "./channel-follower.ts";
import type { Journals } from "./journal.ts";
import { startLiveSniffer } from "./stick-process.ts";

export interface LiveCaptureState {
  status: SnifferStatus;
  /** Unix seconds. */
  startedAt: number;
  /** Frames heard since the last save. */
  unsaved: number;
}

/** Bytes that make no frame still show in the counts. */
const COUNTS_MS = 500;
const WRITE_BYTES = 2 ** 20;

/**
 * One run of a sniffer in the app. It replaces what is open only once it listens. What is saved is what is shown: the
 * journal only guards against a crash, and sniffing goes on without it.
 */
export class LiveCapture {
  /** Settles when the sniffer listens or is stopped first, and rejects if it cannot start. */
  readonly started: Promise<void>;
  readonly #workspace: Workspace;
  readonly #journals: Journals;
  readonly #sniffer: Sniffer;
  readonly #follower: ChannelFollower | undefined;
  readonly #ended: Promise<void>;
  #open: { feed: Feed; capture: Capture; startedAt: number } | undefined;
  #journal: Recording | undefined;
  #journalFailed = false;
  #saved = 0;
  #lastNotice = "";
  #saving: Promise<unknown> = Promise.resolve();

  constructor(settings: SnifferSettings, workspace: Workspace, journals: Journals) {
    this.#workspace = workspace;
    this.#journals = journals;
    let onListening = (): void => {};
    this.#sniffer = startLiveSniffer(settings, {
      started: () => {
        this.#begin();
        onListening();
      },
      frame: (frame) => {
        this.#open?.feed.append(frame);
        this.#toJournal((journal) => journal.add(frame));
        if (this.#open?.feed.isOpen) this.#follower?.hear(this.#open.capture);
      },
      afterFrames: () => this.#toJournal((journal) => journal.flush()),
      key: (key) => workspace.capture.addKey({ ...key, source: "file" }),
      notice: (severity, message) => this.#notify(severity, message),
    });
    if (settings.kind === "serial")
      this.#follower = new ChannelFollower(settings.channel, {
        tune: this.#sniffer.tune,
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
    if (this.#journal && (await isSameFile(this.#journal.path, path)))
      throw new Error("That is the unsaved capture itself. Choose another name.");
    const { capture } = this.#open;
    const { count } = capture;
    const encoder = new CaptureEncoder("pcapng", { comment: this.#sniffer.status.description });
    const writing = writeAtomically(path, async (write) => {
      for (let number = 1; number <= count; number++) {
        encoder.add(capture.frame(number));
        if (encoder.pending >= WRITE_BYTES) await write(encoder.take());
      }
      await write(encoder.take());
    });
    this.#saving = writing.catch(() => {});
    await writing;
    this.#saved = count;
    return count;
  }

  /** The user does not want the frames heard so far. They go when the capture is closed. */
  async discard(): Promise<void> {
    await this.stop();
    this.#saved = this.#open?.capture.count ?? 0;
  }

  /** Frames that nobody saved or discarded stay on disk, to be offered again. */
  async close(): Promise<void> {
    await this.stop();
    await this.#saving;
    if (this.#journal) this.#journals.letGo(this.#journal.path, this.#unsaved > 0);
  }

  get #unsaved(): number {
    return (this.#open?.capture.count ?? 0) - this.#saved;
  }

  #begin(): void {
    const { description } = this.#sniffer.status;
    const feed = this.#workspace.startFeed({ name: description, live: true }, () => this.stop());
    this.#open = { feed, capture: this.#workspace.capture, startedAt: Date.now() / 1000 };
    try {
      this.#journal = this.#journals.begin(description);
    } catch (error) {
      this.#goOnWithoutJournal(error as Error);
    }
  }

  #toJournal(write: (journal: Recording) => void): void {
    try {
      if (this.#journal && !this.#journalFailed) write(this.#journal);
    } catch (error) {
      this.#goOnWithoutJournal(error as Error);
    }
  }

  #goOnWithoutJournal({ cause }: Error): void {
    this.#journalFailed = true;
    const { message } = fileError("write", `to ${this.#journals.folder}`, cause);
    const advice = "Sniffing goes on, but a crash would lose the frames that are not saved. Save them to another disk";
    if (this.isShown) this.#workspace.notify("warning", asSentence(`${message}. ${advice}`));
  }

  async #run(): Promise<void> {
    let counted = 0;
    const counts = setInterval(() => {
      if (counted !== this.#sniffer.status.bytes) this.#workspace.changed();
      counted = this.#sniffer.status.bytes;
    }, COUNTS_MS);
    try {
      await this.#sniffer.finished.finally(() => this.#toJournal((journal) => journal.close()));
    } catch (error) {
      this.#notify("error", (error as Error).message);
    }
    clearInterval(counts);
    this.#follower?.stop();
    this.#open?.feed.end();
    this.#workspace.tellNow();
  }

  #notify(severity: "error" | "warning" | "note", message: string): void {
    if (!this.isShown) return;
    const workspace = this.#workspace;
    // What the sniffer says now replaces what it said before: "is back" ends "was unplugged".
    const earlier = workspace.state().notices.find((notice) => notice.message === this.#lastNotice);
    if (earlier && severity === "note" && message.includes(" is back")) workspace.dismiss(earlier.id);
    this.#lastNotice = asSentence(message);
    workspace.notify(severity, this.#lastNotice);
  }
}

/** Messages are worded to follow "zigscope: ". */
export function asSentence(message: string): string {
  // The window has a list in place of the option.
  const worded = message.replace(/--firmware (\w+)/g, (_, name: FirmwareName) =>
    name in FIRMWARE_TITLES ? `“${FIRMWARE_TITLES[name]}” under Firmware` : "choose it under Firmware",
  );
  const text = /^[a-z]+ /.test(worded) ? worded[0].toUpperCase() + worded.slice(1) : worded;
  return `${text.replace(/\.$/, "")}.`;
}
