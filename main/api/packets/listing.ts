// The rows of the packet list: the shown frames, less the routine ones if those are hidden, in the order of a column.
// With neither asked for it is the workspace's own list. Otherwise it is made again in slices whenever what it rests on
// has changed, and the old rows stay until the new are whole.
import { NumberList } from "../../../analysis/store/number-list.ts";
import { firstWhere } from "../../../dissectors/binary-search.ts";
import type { ShownFrames } from "../../workspace/shown-frames.ts";
import { FRAMES_PER_STEP, inSlices, Pace } from "../../workspace/slices.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { Sort } from "../page.ts";
import { SortKeyList } from "../sorted-ids.ts";
import { sortKeysOf } from "./sort-keys.ts";

/** Acks, polls, link status and repeats, unless the user has taken note of one. */
const ROUTINE =
  "(wpan.frame_type == 2 || wpan.cmd == 4 || zbee_nwk.cmd.id == 8 || zbee_aps.type == 2 || message.is_copy) && !frame.marked && !pkt_comment";

export interface ListOptions {
  sort: Sort | undefined;
  hidesRoutine: boolean;
}

export class Listing {
  /** Empty while the frame under the cursor is the only one selected. */
  selected = new Set<number>();
  /** Set from a change of the options until the rows follow it. */
  isBusy = false;
  readonly #workspace: Workspace;
  readonly #pace = new Pace(4, 0);
  #options: ListOptions;
  #rows: { inOrder: Uint32Array; sorted: Uint32Array | undefined } | undefined;
  #madeFrom: { shown: ShownFrames; basis: string } | undefined;
  #making: Promise<void> | undefined;
  #counted = { basis: [] as unknown[], count: 0 };
  #timer: NodeJS.Timeout | undefined;

  constructor(workspace: Workspace, hidesRoutine: boolean) {
    this.#workspace = workspace;
    this.#options = { sort: undefined, hidesRoutine };
    workspace.onNewCapture(() => {
      this.selected = new Set();
      this.#options = { ...this.#options, sort: undefined };
      this.#rows = this.#isPlain ? undefined : { inOrder: new Uint32Array(0), sorted: undefined };
      this.#madeFrom = undefined;
    });
    workspace.onChange(() => this.#follow());
  }

  get options(): ListOptions {
    return this.#options;
  }

  /** Settles when the rows follow them. */
  async change(options: Partial<ListOptions>): Promise<void> {
    const changed = { ...this.#options, ...options };
    this.#options = changed;
    this.#madeFrom = undefined;
    this.isBusy = true;
    this.#workspace.tellNow();
    // The one under way gives up at its next step.
    while (this.#making) await this.#making;
    if (this.#options === changed) await this.#make();
    this.isBusy &&= this.#options !== changed && this.#making !== undefined;
    this.#workspace.tellNow();
  }

  get count(): number {
    return this.#rows?.inOrder.length ?? this.#workspace.shown.count;
  }

  frameAt(row: number): number {
    return this.#rows?.sorted?.[row] ?? this.#inOrderAt(row);
  }

  /** -1 if it is not listed. */
  rowOf(frame: number): number {
    if (!this.has(frame)) return -1;
    return this.#rows?.sorted?.indexOf(frame) ?? this.#placeOf(frame);
  }

  has(frame: number): boolean {
    const place = this.#placeOf(frame);
    return place < this.count && this.#inOrderAt(place) === frame;
  }

  /** The listed frame that came before this one, however the rows are sorted. */
  frameBefore(frame: number): number | undefined {
    const place = this.#placeOf(frame);
    return place > 0 ? this.#inOrderAt(place - 1) : undefined;
  }

  /** The row after or before a frame's, which may be out of range. With no frame, the first or the last. */
  rowBeside(frame: number | undefined, direction: 1 | -1): number {
    const row = frame === undefined ? -1 : this.rowOf(frame);
    if (row >= 0) return row + direction;
    if (frame === undefined || this.#rows?.sorted) return direction > 0 ? 0 : this.count - 1;
    return this.#placeOf(frame) - (direction > 0 ? 0 : 1);
  }

  /** In the list's order. With one row selected or none, just `cursor`. */
  selectedFrames(cursor?: number): number[] {
    const frames: number[] = [];
    for (let row = 0; this.selected.size > frames.length && row < this.count; row++)
      if (this.selected.has(this.frameAt(row))) frames.push(this.frameAt(row));
    return frames.length > 0 || cursor === undefined ? frames : [cursor];
  }

  /** How many of the listed frames are selected. It is asked after every change, and there may be a million. */
  get selectedCount(): number {
    const basis = [this.selected, this.selected.size, this.count, this.#rows ?? this.#workspace.shown];
    if (basis.some((part, at) => part !== this.#counted.basis[at]))
      this.#counted = { basis, count: this.selectedFrames().length };
    return this.#counted.count;
  }

  get #isPlain(): boolean {
    return this.#options.sort === undefined && !this.#options.hidesRoutine;
  }

  #inOrderAt(place: number): number {
    return this.#rows ? this.#rows.inOrder[place] : this.#workspace.shown.frameAt(place);
  }

  #placeOf(frame: number): number {
    return firstWhere(0, this.count, (place) => this.#inOrderAt(place) >= frame);
  }

  #basis(): string {
    const workspace = this.#workspace;
    const { sort, hidesRoutine } = this.#options;
    const keys = sort && sortKeysOf(workspace, sort.column);
    const { count, span } = workspace.shown;
    const basis = workspace.basisOf({
      needsAnalysis: hidesRoutine || keys?.needsAnalysis === true,
      readsAnnotations: hidesRoutine || keys?.readsAnnotations === true,
    });
    return [count, span?.from, span?.to, basis].join();
  }

  #follow(): void {
    const { shown, feed } = this.#workspace;
    if (this.#isPlain || this.#making || this.isBusy) return;
    if (this.#madeFrom?.shown === shown && this.#madeFrom.basis === this.#basis()) return;
    clearTimeout(this.#timer);
    // While frames keep coming or being analysed, this gets only a share of the time.
    const isGrowing = feed?.isOpen || this.#workspace.state().progress !== undefined;
    if (isGrowing && !this.#pace.isRested) this.#timer = setTimeout(() => this.#follow(), 100).unref();
    else void this.#make().then(() => this.#workspace.changed());
  }

  #make(): Promise<void> {
    this.#pace.start();
    this.#making = this.#makeRows()
      .catch((error: Error) => this.#workspace.notify("error", `The packet list could not be made: ${error.message}`))
      .finally(() => {
        this.#pace.stop();
        this.#making = undefined;
      });
    return this.#making;
  }

  async #makeRows(): Promise<void> {
    if (this.#isPlain) {
      this.#rows = undefined;
      return;
    }
    const workspace = this.#workspace;
    const options = this.#options;
    const { shown } = workspace;
    const { count } = shown;
    this.#madeFrom = { shown, basis: this.#basis() };
    const routine = options.hidesRoutine ? workspace.compile(ROUTINE) : undefined;
    const keyOf = options.sort && sortKeysOf(workspace, options.sort.column).keyOf;
    const frames = new NumberList();
    const keys = new SortKeyList(keyOf ? count : 0);
    let row = 0;
    await inSlices(() => {
      if (options !== this.#options) return false;
      for (const end = Math.min(count, row + FRAMES_PER_STEP); row < end; row++) {
        const frame = shown.frameAt(row);
        if (routine?.matches(frame)) continue;
        frames.push(frame);
        if (keyOf) keys.push(keyOf(frame));
      }
      return row < count;
    });
    if (options !== this.#options) return;
    const inOrder = frames.values;
    this.#rows = { inOrder, sorted: options.sort && keys.sort(inOrder, options.sort.descending) };
  }
}
