import { blankFrame, type CapturedFrame } from "../../captures/frame.ts";
import { FramePage, PAGE_BITS, PAGE_FRAMES, type StoredFrame } from "./frame-page.ts";

const ROW_MASK = PAGE_FRAMES - 1;

/** Every frame, with no object for any. Pages never move, so growing costs no copy of what is held. */
export class FrameStore {
  /** The number of the first frame held, and of the last. */
  first = 1;
  last = 0;
  #pages: FramePage[] = [];
  readonly #frame: StoredFrame = Object.assign(blankFrame(), { plainStart: 0, nwkKey: 0, apsKey: 0 });

  append(frame: CapturedFrame): void {
    const index = ++this.last - this.first;
    if (index >> PAGE_BITS === this.#pages.length) this.#pages.push(FramePage.after(this.#pages.at(-1)));
    this.#pages[index >> PAGE_BITS].append(frame);
  }

  /** Takes a page that was filled elsewhere. Every page before it must be full. */
  appendPage(page: FramePage): void {
    const held = this.last - this.first + 1;
    if (held & ROW_MASK) throw new RangeError(`A page cannot follow ${held} frames`);
    this.#pages[held >> PAGE_BITS] = page;
    this.last += page.count;
  }

  pageOf(number: number): FramePage {
    return this.#pages[(number - this.first) >> PAGE_BITS];
  }

  rowOf(number: number): number {
    return (number - this.first) & ROW_MASK;
  }

  /** One object, filled again by the next call. */
  frame(number: number): StoredFrame {
    if (!(number >= this.first && number <= this.last)) throw new RangeError(`There is no frame ${number}`);
    this.pageOf(number).read(this.rowOf(number), this.#frame);
    return this.#frame;
  }

  timeOf(number: number): number {
    return this.pageOf(number).time[this.rowOf(number)];
  }

  /** Lets go of every frame held. The next one appended gets the number `next`. */
  clear(next: number): void {
    this.#pages = this.#pages.slice(0, 1);
    for (const page of this.#pages) page.count = page.used = 0;
    this.first = next;
    this.last = next - 1;
  }
}
