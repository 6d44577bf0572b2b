import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { NumberList } from "../store/number-list.ts";
import { type ImageId, imageKey } from "./image.ts";

export const BlockEvent = { request: 0, block: 1, repeatedRequest: 2, repeatedBlock: 3 } as const;

/** Longer than any retry timer, and than a sleeping client's fast polls. */
export const STALL_S = 30;
const PAUSES_KEPT = 200;

/** A time with no progress. A wait is one that the server asked for. */
export interface Pause {
  kind: "stall" | "wait";
  frame: number;
  offset: number;
  seconds: number;
}

/** How often something happened, and where first. */
export class Tally {
  count = 0;
  frame = 0;

  add(frame: number): void {
    if (this.count++ === 0) this.frame = frame;
  }
}

/** What a frame said of the end of a transfer. */
export interface Ending {
  frame: number;
  status: number;
}

/** One client's download of one image. Its blocks stay in the capture; only their frame numbers are kept. */
export class Transfer {
  readonly client: Node;
  server: Node | undefined;
  readonly image: ImageId;
  /** That of its image. */
  readonly key: string;
  readonly firstFrame: number;
  lastFrame: number;
  /** On the steady clock. */
  lastAt = 0;
  runningVersion: number | undefined = undefined;
  size: number | undefined = undefined;
  notifyFrame = 0;
  queryFrame = 0;
  offerFrame = 0;

  /** A row for each request and block: its frame, its offset, and its `BlockEvent`. */
  readonly frames = new NumberList();
  readonly offsets = new NumberList();
  readonly events = new NumberList();
  requests = 0;
  pageRequests = 0;
  blocks = 0;
  repeats = 0;
  restarts = 0;
  blockSize = 0;
  /** The offset at which it was first heard, and the furthest that it got, with their times. */
  startOffset = 0;
  startAt = 0;
  reached = 0;
  reachedAt = 0;
  #reachedFrame = 0;
  /** Bytes gained before it started over. */
  #earlierProgress = 0;
  #lastRequested = -1;
  #lastServed = -1;

  readonly pauses: Pause[] = [];
  stalls = 0;
  waits = 0;
  /** Until when the server has asked the client to wait. */
  waitUntil = 0;
  /** The least time between requests that the server asked for, in ms. */
  blockDelay: number | undefined = undefined;
  lastRequestAt = Number.NaN;
  maxDataSize: number | undefined = undefined;
  readonly hastyRequests = new Tally();
  readonly oversizeBlocks = new Tally();

  endRequest: Ending | undefined = undefined;
  endResponseFrame = 0;
  /** When the client is to switch, on the steady clock; infinite while it waits for a command. */
  upgradeAt = 0;
  /** By the server. */
  abort: Ending | undefined = undefined;
  /** The client's first query once the upgrade was due. */
  nextQuery: { frame: number; version: number } | undefined = undefined;

  constructor(client: Node, server: Node | undefined, image: ImageId, frame: number) {
    this.client = client;
    this.server = server;
    this.image = image;
    this.key = imageKey(image);
    this.firstFrame = this.lastFrame = frame;
  }

  get hasEnded(): boolean {
    return this.endRequest !== undefined || this.endResponseFrame !== 0 || this.abort !== undefined;
  }

  hasFrame(passes: (frame: number) => boolean): boolean {
    return passes(this.firstFrame) || passes(this.lastFrame) || this.frames.values.some((frame) => passes(frame));
  }

  /** Bytes a second, from the first block to the last that got any further. */
  get rate(): number | undefined {
    const gained = this.#earlierProgress + this.reached - this.startOffset;
    return this.reachedAt > this.startAt ? gained / (this.reachedAt - this.startAt) : undefined;
  }

  addRequest(frame: number, at: number, offset: number): void {
    if (offset === 0 && this.#lastRequested > 0) this.#startOver();
    const isRepeat = offset <= Math.max(this.#lastRequested, this.#lastServed);
    if (isRepeat) this.repeats++;
    this.requests++;
    this.#lastRequested = offset;
    this.#add(frame, at, offset, offset, isRepeat ? BlockEvent.repeatedRequest : BlockEvent.request);
  }

  addBlock(frame: number, at: number, offset: number, length: number): void {
    if (offset === 0 && this.#lastServed > 0 && this.#lastRequested !== 0) this.#startOver();
    const isRepeat = offset <= this.#lastServed;
    // With only one end in reach, the blocks are all that shows a repeat.
    if (isRepeat && this.requests === 0) this.repeats++;
    this.blocks++;
    this.blockSize = Math.max(this.blockSize, length);
    this.#lastServed = offset;
    this.#add(frame, at, offset, offset + length, isRepeat ? BlockEvent.repeatedBlock : BlockEvent.block);
  }

  addWait(frame: number, at: number, seconds: number): void {
    this.waits++;
    this.waitUntil = at + seconds;
    // Asking again is what it was told to do.
    this.#lastRequested = Math.min(this.#lastRequested, this.reached - 1);
    this.#pause({ kind: "wait", frame, offset: this.reached, seconds });
  }

  /** Seconds without progress that the server did not ask for. */
  idleAt(at: number): number {
    return at - Math.max(this.reachedAt, this.waitUntil) - (this.blockDelay ?? 0) / 1000;
  }

  #startOver(): void {
    this.restarts++;
    this.#earlierProgress += this.reached;
    this.reached = 0;
    this.#lastRequested = this.#lastServed = -1;
  }

  #add(frame: number, at: number, offset: number, reached: number, event: number): void {
    if (this.frames.length === 0) {
      this.startOffset = this.reached = offset;
      this.startAt = this.reachedAt = at;
      this.#reachedFrame = frame;
    }
    this.frames.push(frame);
    this.offsets.push(offset);
    this.events.push(event);
    if (reached <= this.reached) return;
    // A gap after which it is much further on is one in what the sniffer heard.
    const wentOnUnheard = offset - this.reached > 4 * Math.max(this.blockSize, this.maxDataSize ?? 0);
    if (this.idleAt(at) > STALL_S && !wentOnUnheard) {
      this.stalls++;
      this.#pause({ kind: "stall", frame: this.#reachedFrame, offset: this.reached, seconds: at - this.reachedAt });
    }
    this.reached = reached;
    this.reachedAt = at;
    this.#reachedFrame = frame;
  }

  #pause(pause: Pause): void {
    if (this.pauses.length < PAUSES_KEPT) this.pauses.push(pause);
  }
}
