// What state a device was in at each time. It grows with changes of state, not with frames, and needs no key.
// A router that loses power for two minutes, while the hub tries to reach it:
//
//   frame 736   its last frame, with frame counter 913,522
//   738…890     the hub sends it 31 frames four times each, and gets no ack     the gap's `failedFrames`
//   frame 893   its next frame, with frame counter 917,504                      a `Restart`, which ends the `Gap`
//
// Had it only faded from the sniffer, the hub would not have retried, and its counter would be about 913,535.

import { firstWhere } from "../../dissectors/binary-search.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import type { Security } from "../../dissectors/packet.ts";
import { ABSENT } from "../../dissectors/packet.ts";
import { History } from "./history.ts";
import type { Move, Setting } from "./network.ts";

/** An unusually long time in which nothing was heard from a device. Whether it was silent is for the rules. */
export interface Gap {
  /** Its last frame before, or 0 if it had not been heard; its first after, or infinity while the gap lasts. */
  from: number;
  to: number;
  /** On the steady clock. */
  fromAt: number;
  toAt: number;
  /** The frames that others sent it from the first of `failedFrames` on, and the tries that those took. */
  calls: number;
  tries: number;
  /** The first try of each frame that others sent it again and again, with no ack heard. */
  failedFrames: number[];
  /** The MAC acks heard in its name since then. A few prove nothing: an ack has no address, and can match by chance. */
  acks: number;
  /** By how much its frame counter rose across the gap; undefined until a secured frame shows that. */
  counterStep: number | undefined;
  /** Its counter did what it does at a boot, though the gap may be so long that its usual rate explains that too. */
  mayHaveBooted: boolean;
  restart: Restart | undefined;
}

/** Its frame counter did what it does at a boot. */
export interface Restart {
  /** The secured frames on either side, and their counters. */
  before: number;
  frame: number;
  from: number;
  to: number;
  at: number;
  /** The gap that it ends. */
  gap?: Gap;
}

/** It went on with a setting that its network had left. */
export interface Stranding {
  move: Move;
  /** Its first and last frames under the old value, after the others had switched; how many there were. */
  firstFrame: number;
  lastFrame: number;
  frames: number;
  /** Its first frame under the network's value, or infinity. */
  endFrame: number;
}

/** A gap is this many times its usual interval, and no shorter than this unless frames to it failed. */
const TIMES_THE_USUAL = 2.5;
const SHORTEST_GAP_S = 30;
const SHORTEST_CALLED_GAP_S = 5;
/** Its usual interval grows at most so many times with one gap, and is forgotten over so many such intervals. */
const USUAL_GROWTH = 4;
const USUAL_MEMORY_INTERVALS = 20;

/**
 * A stack stores its frame counter now and then, and boots with one safely beyond: the next multiple of 4,096 in
 * EmberZNet, and some 1,000 further on in others.
 */
const BOOT_JUMP_STEPS = 900;
const LARGEST_FIXED_JUMP_STEPS = 1300;
const BOOT_MULTIPLE = 1024;
const EMBER_BOOT_MULTIPLE = 4096;
/** The sniffer may miss its first few frames. */
const FIRST_FRAMES = 4;
/** A jump must be this many times what its usual rate explains, and this many steps more. */
const TIMES_THE_RATE = 4;
const SPARE_STEPS = 24;
/** Over a gap this long, a counter that stands at EmberZNet's multiple is telling though its rate could explain it. */
const LONG_GAP_S = 600;
/** A frame that a parent held can lie behind by this much. */
const HELD_STEPS = 64;

/** So many acks with no failed frame between them are no chance. */
const TELLING_ACKS = 3;
/** It was called in vain if so many frames failed, with at most this share of chance acks. */
const FAILED_FRAMES = 3;
const CHANCE_ACK_SHARE = 0.3;
/** Frames to a radio that is off all take four tries, of which the sniffer misses some. A poor link averages fewer. */
const FAILING_MEAN_TRIES = 2.7;
/** Among a few frames, the sniffer's misses vary by this much. */
const SPARE_TRIES = 3;
/** Until its rate has been watched for so long, it may be as busy as this, in steps a second. */
const WATCHED_S = 30;
const BUSY_STEPS_PER_S = 5;

/** Whether more acks were heard in its name than chance explains. The last may be the first sign of its return. */
export const hasAcked = ({ acks, failedFrames }: Gap): boolean =>
  acks > 1 && acks > CHANCE_ACK_SHARE * failedFrames.length;

export const wasCalledInVain = (gap: Gap): boolean =>
  gap.failedFrames.length >= FAILED_FRAMES &&
  gap.tries + SPARE_TRIES >= FAILING_MEAN_TRIES * gap.calls &&
  !hasAcked(gap);

const newGap = (from: number, fromAt: number): Gap => ({
  from,
  to: Number.POSITIVE_INFINITY,
  fromAt,
  toAt: Number.NaN,
  calls: 0,
  tries: 0,
  failedFrames: [],
  acks: 0,
  counterStep: undefined,
  mayHaveBooted: false,
  restart: undefined,
});

export class Timeline {
  readonly gaps: Gap[] = [];
  readonly restarts: Restart[] = [];
  readonly strandings: Stranding[] = [];
  readonly parents = new History<Node>();
  /** The short addresses that it sent from. */
  readonly addresses = new History<number>();
  /** The time since it was last heard, which is a gap if it goes on. */
  sinceHeard = newGap(0, 0);
  /** Those of `strandings` that have not ended. */
  stranded: Stranding[] = [];
  #usualInterval = 1;
  #acksInRow = 0;
  /** Of its last secured frame. */
  counter = ABSENT;
  #counterKey = ABSENT;
  #counterFrame = 0;
  #counterAt = 0;
  /** What its counter has risen by in the ordinary way, and in how many seconds. */
  #steps = 0;
  #seconds = 0;
  /** A jump in a frame that no MIC vouches for, until the next frame bears it out. */
  #unconfirmed: Restart | undefined = undefined;
  /** The longest gap since its last secured frame: one may end with a poll or a beacon, and the counter show later. */
  #unsettledGap: Gap | undefined = undefined;

  /** Counter steps a second, restarts apart. */
  get counterRate(): number {
    return this.#steps / Math.max(this.#seconds, SHORTEST_GAP_S);
  }

  parentAt(frame: number): Node | undefined {
    return this.parents.at(frame);
  }

  /** The first restart that shows after this frame. */
  restartAfter(frame: number): Restart | undefined {
    const { restarts } = this;
    return restarts[firstWhere(0, restarts.length, (index) => restarts[index].frame > frame)];
  }

  /** The latest change of its network that it had missed, and not caught up with, at a frame. */
  strandingAt(frame: number): Stranding | undefined {
    const { strandings } = this;
    const end = firstWhere(0, strandings.length, (index) => strandings[index].firstFrame > frame);
    // The one that it is about to show, and one for each setting.
    return strandings
      .slice(Math.max(0, end - 3), end + 1)
      .findLast(({ move, endFrame }) => move.frame <= frame && frame < endFrame);
  }

  /** Takes in a MAC ack in its name. While frames to it fail, only a run of them shows that it is back. */
  hearAck(frame: number, at: number): void {
    const gap = this.sinceHeard;
    const isTelling = ++this.#acksInRow >= TELLING_ACKS || (gap.failedFrames.length === 0 && gap.from !== 0);
    if (isTelling) this.hear(frame, at);
    else gap.acks++;
  }

  /** Takes in the first try of a frame to it that has been sent so many times with no ack. */
  hearFailure(frame: number, tries: number): void {
    const gap = this.sinceHeard;
    if (gap.failedFrames.length === 0) Object.assign(gap, { calls: 1, tries, acks: 0 });
    gap.failedFrames.push(frame);
    this.#acksInRow = 0;
  }

  /** Takes in a frame that it sent, or that began at it. */
  hear(frame: number, at: number): void {
    const gap = this.sinceHeard;
    const seconds = at - gap.fromAt;
    const usual = this.#usualInterval;
    const isLong = gap.from !== 0 && seconds >= SHORTEST_GAP_S && seconds >= TIMES_THE_USUAL * usual;
    if (isLong || (gap.failedFrames.length > 1 && seconds >= SHORTEST_CALLED_GAP_S)) {
      gap.to = frame;
      gap.toAt = at;
      this.gaps.push(gap);
      // A device that boots may search for a while, with gaps between its tries, before it secures a frame.
      const earlier = this.#unsettledGap;
      if (earlier === undefined || seconds > earlier.toAt - earlier.fromAt) this.#unsettledGap = gap;
      this.sinceHeard = newGap(frame, at);
    } else {
      gap.from = frame;
      gap.fromAt = at;
      gap.calls = gap.tries = gap.acks = 0;
      if (gap.failedFrames.length > 0) gap.failedFrames.length = 0;
    }
    this.#usualInterval =
      seconds > usual ? Math.min(seconds, USUAL_GROWTH * usual) : Math.max(1, usual - seconds / USUAL_MEMORY_INTERVALS);
  }

  /** Takes in the frame counter of its own radio, after `hear`. */
  hearCounter({ counter, keySequence, state }: Security, frame: number, at: number): void {
    const step = counter - this.counter;
    if (step <= 0 && step > -HELD_STEPS && counter > FIRST_FRAMES && keySequence === this.#counterKey) return;
    // Counters may start again with a new key.
    if (this.counter !== ABSENT && keySequence === this.#counterKey && step !== 0) {
      const seconds = at - this.#counterAt;
      if (step < 0 || this.#bearsOut(counter) || this.#isJump(counter, step, seconds)) {
        const restart = { before: this.#counterFrame, frame, from: this.counter, to: counter, at };
        if (!this.#confirm(restart, state === "opened" && step > 0)) return;
      } else {
        this.#steps += step;
        this.#seconds += seconds;
        this.#settleGap(counter, step, undefined);
      }
    }
    this.#unconfirmed = this.#unsettledGap = undefined;
    this.counter = counter;
    this.#counterKey = keySequence;
    this.#counterFrame = frame;
    this.#counterAt = at;
  }

  #isJump(counter: number, step: number, seconds: number): boolean {
    if (step <= SPARE_STEPS) return false;
    const usualSteps = this.counterRate * seconds;
    const isAsUsual = step > usualSteps / 2 && step < usualSteps * 2;
    if (seconds > LONG_GAP_S && counter % EMBER_BOOT_MULTIPLE <= (isAsUsual ? 0 : FIRST_FRAMES)) return true;
    const isAtMultiple = counter % BOOT_MULTIPLE <= FIRST_FRAMES;
    if (step < BOOT_JUMP_STEPS && !isAtMultiple) return false;
    // A device that nobody could reach was not running at its usual rate.
    const gap = this.#unsettledGap;
    if (gap !== undefined && wasCalledInVain(gap)) return true;
    const isRateKnown = isAtMultiple || this.#seconds >= Math.min(WATCHED_S, seconds);
    return (
      step > Math.max(TIMES_THE_RATE * this.counterRate, isRateKnown ? 0 : BUSY_STEPS_PER_S) * seconds + SPARE_STEPS
    );
  }

  #bearsOut(counter: number): boolean {
    const first = this.#unconfirmed;
    return first !== undefined && counter > first.to && counter - first.to < BOOT_JUMP_STEPS;
  }

  #confirm(restart: Restart, isCertain: boolean): boolean {
    const first = this.#unconfirmed;
    const isBorneOut = first !== undefined && this.#bearsOut(restart.to);
    if (!isBorneOut && !isCertain) {
      if (first?.to !== restart.to) this.#unconfirmed = restart;
      return false;
    }
    const confirmed = isBorneOut ? first : restart;
    // A counter that falls to some other value was restored, or is being replayed.
    if (confirmed.to < confirmed.from && confirmed.to > HELD_STEPS) return true;
    this.restarts.push(confirmed);
    this.#settleGap(confirmed.to, confirmed.to - confirmed.from, confirmed);
    return true;
  }

  #settleGap(counter: number, step: number, restart: Restart | undefined): void {
    const gap = this.#unsettledGap;
    if (gap === undefined) return;
    this.#unsettledGap = undefined;
    gap.counterStep = step;
    gap.mayHaveBooted =
      restart !== undefined ||
      (step >= BOOT_JUMP_STEPS && step <= LARGEST_FIXED_JUMP_STEPS) ||
      counter % EMBER_BOOT_MULTIPLE <= FIRST_FRAMES;
    gap.restart = restart;
    if (restart) restart.gap = gap;
  }

  /** It sent a frame under a value that `move` left. */
  hearStranded(move: Move, frame: number): void {
    let stranding = this.stranded.find((each) => each.move.setting === move.setting);
    if (stranding === undefined) {
      stranding = { move, firstFrame: frame, lastFrame: frame, frames: 0, endFrame: Number.POSITIVE_INFINITY };
      this.strandings.push(stranding);
      this.stranded.push(stranding);
    }
    stranding.lastFrame = frame;
    stranding.frames++;
  }

  /** It sent a frame under its network's value. */
  hearCaughtUp(setting: Setting, frame: number): void {
    for (const stranding of this.stranded) if (stranding.move.setting === setting) stranding.endFrame = frame;
    this.stranded = this.stranded.filter(({ endFrame }) => endFrame > frame);
  }
}
