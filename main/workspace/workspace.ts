import type { Analysis } from "../../analysis/analysis.ts";
import { FieldCatalogue } from "../../analysis/filter/fields/catalogue.ts";
import { compileFilter } from "../../analysis/filter/filter.ts";
import { Capture } from "../../analysis/store/capture.ts";
import type { HeaderIndex } from "../../analysis/store/header-index.ts";
import type { Severity } from "../../dissectors/problem.ts";
import type { Definitions } from "../../dissectors/zcl/definitions.ts";
import { definitionsWith } from "../catalogue/installed.ts";
import { Analysing } from "./analysing.ts";
import { Feed } from "./feed.ts";
import { Indexing } from "./indexing.ts";
import { type Basis, type FrameTest, Narrowing } from "./narrowing.ts";
import type { NetworkChoice } from "./network-choice.ts";
import { ChosenNetworks } from "./network-choice.ts";
import type { ShownFrames } from "./shown-frames.ts";
import { inSlices } from "./slices.ts";
import type { Notice, Progress, TimeSpan, WorkspaceState } from "./state.ts";

/** Windows hear of changes at most this often. */
const NOTIFY_INTERVAL_MS = 120;
/** A live capture that is only this many frames behind shows no progress. */
const SLIGHT_BACKLOG_FRAMES = 20_000;
const MAX_NOTICES = 20;

/**
 * The one open capture, its analysis, and the frames that pass the filter and the time span. `capture`, `analysis` and
 * `shown` are replaced now and then, so read them afresh in each request.
 */
export class Workspace {
  capture = new Capture(definitionsWith());
  fields = new FieldCatalogue(this.capture.definitions);
  /** Undefined when nothing is open. */
  feed: Feed | undefined;
  /** Rises with every change, so a result may be cached under it. */
  version = 0;

  #analysing = new Analysing(this.capture);
  #indexing = new Indexing(this.capture);
  networks = new ChosenNetworks(this.capture);
  #narrowing = new Narrowing(this.capture, "", undefined, undefined);
  #notices: Notice[] = [];
  #lastId = 0;
  #rereads = 0;
  #work: Promise<void> | undefined;
  #telling: NodeJS.Timeout | undefined;
  readonly #changeListeners = new Set<() => void>();
  readonly #captureListeners: ((capture: Capture) => void)[] = [];

  /** It may be behind the capture: see its `count`. */
  get analysis(): Analysis {
    return this.#analysing.analysis;
  }

  get shown(): ShownFrames {
    return this.#narrowing.shown;
  }

  get marks(): ReadonlySet<number> {
    return this.capture.annotations.marks;
  }

  get index(): HeaderIndex {
    return this.#indexing.index;
  }

  get filter(): string {
    return this.#narrowing.text;
  }

  /** By a filter or a time span, and not only to some networks. */
  get isNarrowed(): boolean {
    return this.filter !== "" || this.shown.span !== undefined;
  }

  state(): WorkspaceState {
    const { version, feed, capture, shown, filter } = this;
    return {
      version,
      source: feed?.source,
      progress: this.#progress(),
      frames: capture.count,
      shown: shown.count,
      startTime: capture.startTime,
      extent: feed?.extent,
      filter,
      span: shown.span,
      notices: this.#notices,
    };
  }

  /** Returns the way to stop listening. */
  onChange(listener: () => void): () => void {
    this.#changeListeners.add(listener);
    return () => this.#changeListeners.delete(listener);
  }

  /** Called with each new capture before its first frame: the time to give it keys and names. */
  onNewCapture(listener: (capture: Capture) => void): void {
    this.#captureListeners.push(listener);
  }

  /** Replaces what is open with an empty capture. `stop` is called if that is closed or replaced while still being fed. */
  startFeed(source: { name: string; paths?: string[]; live: boolean }, stop: () => unknown): Feed {
    this.#replaceCapture(this.filter);
    this.feed = new Feed({ paths: [], ...source, id: ++this.#lastId }, this.capture, stop, () => this.changed());
    this.tellNow();
    return this.feed;
  }

  close(): void {
    this.#replaceCapture("");
    this.tellNow();
  }

  /** Throws if the filter is wrong, and the last good one stays. */
  setFilter(text: string): void {
    this.#narrowing = new Narrowing(
      this.capture,
      text.trim(),
      this.networks.narrow(this.compile(text)),
      this.shown.span,
    );
    this.changed();
    // Whoever set it is waiting.
    void this.idle().then(() => this.#tell());
  }

  /** Undefined for an empty filter. */
  compile(text: string): FrameTest | undefined {
    if (text.trim() === "") return undefined;
    const filter = compileFilter(text, this.fields);
    return { ...filter, matches: (frame) => filter.matches(this.capture, frame, this.analysis, this.#indexing.index) };
  }

  chooseNetwork(choice: NetworkChoice): void {
    this.networks.choice = choice;
    this.changed();
  }

  setSpan(span: TimeSpan | undefined): void {
    this.#narrowing.setSpan(span);
    this.changed();
  }

  /** They hold for this capture and later ones. */
  setDefinitions(definitions: Definitions): void {
    this.capture.definitions = definitions;
    this.fields = new FieldCatalogue(definitions);
    this.#keepFilter(this.filter, this.shown.span);
  }

  /** Frames read differently for a reason that the capture's `revision` does not show, such as a device's new name. */
  reread(): void {
    this.#rereads++;
    this.changed();
  }

  /** Stays on screen until it is dismissed or, unless it is lasting, until another capture is opened. */
  notify(severity: Severity, message: string, lasting?: "lasting"): void {
    if (this.#notices.some((notice) => notice.message === message)) return;
    this.#notices = [...this.#notices.slice(1 - MAX_NOTICES), { id: ++this.#lastId, severity, message, lasting }];
    this.changed();
  }

  dismiss(id: number): void {
    this.#notices = this.#notices.filter((notice) => notice.id !== id);
    this.tellNow();
  }

  /** Call it after changing anything that a window may show, or adding a key. Cheap enough for every frame. */
  changed(): void {
    this.#touch();
    this.#work ??= new Promise(setImmediate)
      .then(() => inSlices(() => this.#step()))
      .catch((error: Error) => this.notify("error", `The analysis stopped on a fault in zigscope: ${error.message}`))
      .finally(() => {
        this.#work = undefined;
      });
  }

  /** Settles when keys have been tried, and the analysis and the filter have caught up with the frames held. */
  async idle(): Promise<void> {
    while (this.#work) await this.#work;
  }

  /** As `changed`, but windows hear of it before the answer to the present request. */
  tellNow(): void {
    this.changed();
    this.#tell();
  }

  #touch(): void {
    this.version++;
    this.#telling ??= setTimeout(() => this.#tell(), NOTIFY_INTERVAL_MS).unref();
  }

  #tell(): void {
    clearTimeout(this.#telling);
    this.#telling = undefined;
    for (const listener of this.#changeListeners) listener();
  }

  #replaceCapture(filter: string): void {
    this.#notices = this.#notices.filter((notice) => notice.lasting);
    this.feed?.stop().catch((error: Error) => this.notify("error", error.message));
    this.feed = undefined;
    this.capture = new Capture(this.capture.definitions);
    this.#analysing = new Analysing(this.capture);
    this.#indexing = new Indexing(this.capture);
    this.networks = new ChosenNetworks(this.capture);
    for (const listener of this.#captureListeners) listener(this.capture);
    this.#keepFilter(filter, undefined);
  }

  #keepFilter(text: string, span: TimeSpan | undefined): void {
    try {
      this.#narrowing = new Narrowing(this.capture, text, this.networks.narrow(this.compile(text)), span);
    } catch (error) {
      this.#narrowing = new Narrowing(this.capture, "", this.networks.narrow(undefined), span);
      this.notify("note", `The filter ${text} no longer holds, and was cleared: ${(error as Error).message}`);
    }
    this.changed();
  }

  /** Changes whenever a filter or a column with these needs may read a frame differently. */
  basisOf(needs: Basis | undefined): string {
    const { capture, analysis } = this;
    const results = needs?.needsAnalysis ? [this.#analysing.generation, analysis.count, analysis.finished] : [];
    return [
      capture.revision,
      this.#rereads,
      needs?.readsAnnotations && capture.annotations.revision,
      ...results,
    ].join();
  }

  /** All that the filter's verdicts rest on. */
  get #basis(): string {
    return this.basisOf(this.#narrowing.test);
  }

  #step(): boolean {
    const { capture, feed } = this;
    if (!feed) return false;
    const { revision } = capture;
    const ended = !feed.isOpen;
    feed.settle();
    // The rest of a file would only make the analysis begin again. A pipe may never end.
    const mayAnalyse = !(feed.isReadingFile && feed.done !== undefined);
    const analyse = (): boolean => mayAnalyse && this.#analysing.step(ended);
    const narrow = (last: number): boolean => this.#narrowing.step(last, this.#basis, ended);
    const worked = this.#narrowing.test?.needsAnalysis
      ? analyse() || narrow(this.analysis.count)
      : narrow(capture.count) || analyse();
    for (const message of feed.newLimits()) this.notify("warning", `${feed.source.name}: ${message}`);
    if (!worked && this.networks.update(this.analysis)) {
      this.#keepFilter(this.filter, this.shown.span);
      return true;
    }
    const indexed = !worked && mayAnalyse && this.#indexing.step(ended);
    // The index changes no answer, only the progress that is shown for a file.
    if (worked || (indexed && ended) || capture.revision !== revision) this.#touch();
    return worked || indexed;
  }

  #progress(): Progress | undefined {
    const { feed, capture } = this;
    if (!feed) return undefined;
    if (feed.isReadingFile) return { task: "reading", done: feed.done };
    // While a sniffer runs, work that is being done again goes unmentioned.
    const behind = (task: Progress["task"], done: number): Progress | undefined =>
      capture.count - done > (feed.isOpen ? SLIGHT_BACKLOG_FRAMES : 0)
        ? { task, done: done / capture.count }
        : undefined;
    const filtering = behind("filtering", feed.isOpen ? this.shown.judged : this.#narrowing.judged(this.#basis));
    const prepared = (this.#analysing.upToDate + this.#indexing.upToDate) / 2;
    const analysing = behind("analysing", feed.isOpen ? this.analysis.count : prepared);
    return this.#narrowing.test?.needsAnalysis ? (analysing ?? filtering) : (filtering ?? analysing);
  }
}
