import { NwkCommand } from "../../dissectors/ids.ts";
import type { Packet } from "../../dissectors/packet.ts";
import type { Capture } from "./capture.ts";
import { nextAfter } from "./table.ts";

/** Routers send a link status about every 15 s, so where one is in range the air is never quiet for this long. */
const LONGEST_LINK_STATUS_GAP_S = 60;
const SHORTEST_PAUSE_S = 20;
const TIMES_THE_USUAL = 4;
/** How much of a capture shows what is usual in it, and the silence that is a pause even before then. */
const ENOUGH_HISTORY_S = 60;
const LONG_SILENCE_S = 600;

/** Where the sniffer says that it lost frames, or seems to have been off: odd silences, and steps back in time. */
export class Pauses {
  /** The last frame before each. */
  readonly frames: number[] = [];
  /** Those of `frames` after which the sniffer itself says that it lost some. */
  readonly losses: number[] = [];
  /** The frames whose time lies before that of the one before, however little. */
  readonly stepsBack: number[] = [];
  /** The last frame taken in. */
  lastFrame = 0;
  readonly #capture: Capture;
  #lastTime = Number.NaN;
  #lastLinkStatus = Number.NaN;
  #longestSilence = 0;
  #history = 0;

  constructor(capture: Capture) {
    this.#capture = capture;
  }

  hear(packet: Packet): void {
    const silence = packet.time - this.#lastTime;
    if (silence < 0) this.stepsBack.push(packet.number);
    const { droppedBefore } = this.#capture;
    const isLoss = droppedBefore.size > 0 && this.lastFrame > 0 && droppedBefore.has(packet.number);
    if (isLoss) this.losses.push(this.lastFrame);
    if (isLoss || this.#isPause(silence)) this.frames.push(this.lastFrame);
    else if (silence > 0) {
      this.#history += silence;
      if (silence > this.#longestSilence) this.#longestSilence = silence;
    }
    this.lastFrame = packet.number;
    this.#lastTime = packet.time;
    if (packet.nwk.command === NwkCommand.linkStatus) this.#lastLinkStatus = packet.time;
  }

  #isPause(silence: number): boolean {
    if (!(Math.abs(silence) > SHORTEST_PAUSE_S)) return false;
    if (silence < 0) return true;
    if (silence > LONGEST_LINK_STATUS_GAP_S && this.#lastTime - this.#lastLinkStatus < LONGEST_LINK_STATUS_GAP_S)
      return true;
    const knowsTheUsual = this.#history >= ENOUGH_HISTORY_S || silence > LONG_SILENCE_S;
    return knowsTheUsual && silence > TIMES_THE_USUAL * this.#longestSilence;
  }

  /** The last frame that was heard without a break from this one on. */
  listenedUntil(frame: number): number {
    return nextAfter(this.frames, frame - 1) ?? this.lastFrame;
  }

  /** Whether time runs forwards all the way from one frame to the other. */
  isInOrder(from: number, to: number): boolean {
    return !((nextAfter(this.stepsBack, from) ?? Number.POSITIVE_INFINITY) <= to);
  }

  /** For how many seconds the sniffer went on listening after this frame. */
  listenedAfter(frame: number): number {
    return this.#capture.timeOf(this.listenedUntil(frame)) - this.#capture.timeOf(frame);
  }
}
