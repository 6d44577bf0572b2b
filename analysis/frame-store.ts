import { blankFrame, type CapturedFrame } from "../captures/frame.ts";
import { FramePage, PAGE_BITS, PAGE_FRAMES, type StoredFrame } from "./frame-page.ts";

const ROW_MASK = PAGE_FRAMES - 1;

/** Every frame, with no object for any. Pages never move, so growing costs no copy of what is held. */
export class FrameStore {
  /** The number of the first frame held, and of the last. */
  first = 1;
  last = 0;
  #pages: FramePage[] = [];
  readonly #frame: StoredFrame = { ...blankFrame(), plainStart: 0, nwkKey: 0, apsKey: 0 };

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

  /** Keeps a frame's decrypted bytes, and the ids of its keys. With no `plain`, its page has the bytes already. */
  setOpened(number: number, plain: Uint8Array | undefined, nwkKey: number, apsKey: number): void {
    const index = number - this.first;
    const page = this.#pages[index >> PAGE_BITS];
    if (plain !== undefined) page.setCopy(index & ROW_MASK, plain);
    page.setKeys(index & ROW_MASK, nwkKey, apsKey);
  }

  /** One object, filled again by the next call. */
  frame(number: number): StoredFrame {
    if (!(number >= this.first && number <= this.last)) throw new RangeError(`There is no frame ${number}`);
    const index = number - this.first;
    this.#pages[index >> PAGE_BITS].read(index & ROW_MASK, this.#frame);
    return this.#frame;
  }

  markUpperLayers(number: number): void {
    const index = number - this.first;
    this.#pages[index >> PAGE_BITS].markUpperLayers(index & ROW_MASK);
  }

  hasUpperLayers(number: number): boolean {
    const index = number - this.first;
    return this.#pages[index >> PAGE_BITS].hasUpperLayers(index & ROW_MASK);
  }

  timeOf(number: number): number {
    const index = number - this.first;
    return this.#pages[index >> PAGE_BITS].time[index & ROW_MASK];
  }

  /** Lets go of every frame held. The next one appended gets the number `next`. */
  clear(next: number): void {
    this.#pages = this.#pages.slice(0, 1);
    for (const page of this.#pages) page.count = page.used = 0;
    this.first = next;
    this.last = next - 1;
  }
}
