import type { Capture } from "../../analysis/store/capture.ts";
import { limitsReached } from "../../analysis/store/limits-reached.ts";
import type { CapturedFrame } from "../../captures/frame.ts";
import { Pace } from "./slices.ts";
import type { Source, TimeSpan } from "./state.ts";

/** How frames get into the workspace, from a file or a sniffer alike. */
export class Feed {
  readonly channels = new Set<number>();
  /** The share of a file that has been read. */
  done: number | undefined;
  isOpen = true;
  readonly #source: Omit<Source, "live">;
  readonly #live: boolean;
  readonly #capture: Capture;
  readonly #stopSource: () => unknown;
  readonly #changed: () => void;
  readonly #settling = new Pace(5, 0);
  readonly #limitsTold = new Set<string>();
  #earliest = Number.POSITIVE_INFINITY;
  #latest = Number.NEGATIVE_INFINITY;
  #lastChannel = -1;
  #noted = 0;

  constructor(source: Source, capture: Capture, stopSource: () => unknown, changed: () => void) {
    this.#source = source;
    this.#live = source.live;
    this.#capture = capture;
    this.#stopSource = stopSource;
    this.#changed = changed;
  }

  get source(): Source {
    return { ...this.#source, live: this.#live && this.isOpen };
  }

  get isReadingFile(): boolean {
    return this.isOpen && !this.#live;
  }

  get extent(): TimeSpan | undefined {
    return this.#earliest <= this.#latest ? { from: this.#earliest, to: this.#latest } : undefined;
  }

  /** Throws a `CaptureLimitError` when no more fits. Does nothing after `end`. */
  append(frame: CapturedFrame): void {
    if (!this.isOpen) return;
    this.#capture.append(frame);
    this.#note(frame);
    this.#changed();
  }

  /** Takes account of frames that were put straight into the capture, as the reading thread's are. */
  catchUp(): void {
    if (this.#noted === this.#capture.count) return;
    while (this.#noted < this.#capture.count) this.#note(this.#capture.frame(this.#noted + 1));
    this.#changed();
  }

  #note({ time, channel }: CapturedFrame): void {
    this.#noted++;
    if (time < this.#earliest) this.#earliest = time;
    if (time > this.#latest) this.#latest = time;
    if (channel !== this.#lastChannel && channel >= 0) this.channels.add(channel);
    this.#lastChannel = channel;
  }

  /** No more frames will come. */
  end(): void {
    this.isOpen = false;
    this.#changed();
  }

  /** Ends it from our side, and tells whatever feeds it. */
  async stop(): Promise<void> {
    if (!this.isOpen) return;
    this.end();
    await this.#stopSource();
  }

  /** Gives each limit once, so that a notice which was dismissed stays away. */
  newLimits(): string[] {
    const limits = limitsReached(this.#capture).filter((message) => !this.#limitsTold.has(message));
    for (const message of limits) this.#limitsTold.add(message);
    return limits;
  }

  /** Opens earlier frames with keys that came later. Each new key retries every undecrypted frame, so it is paced. */
  settle(): void {
    if (this.isOpen && !this.#settling.isRested) return;
    this.#settling.start();
    this.#capture.settle();
    this.#settling.stop();
  }
}
