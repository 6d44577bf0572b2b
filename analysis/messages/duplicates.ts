// Finds the frames that a file holds twice, as when it was merged with a copy of itself. A secured frame gives it away:
// no radio sends the same bytes under the same counter a minute apart. The copies of the frames around it then lie at
// the same distance in time.

import type { Node } from "../../dissectors/knowledge/nodes.ts";
import type { Packet } from "../../dissectors/packet.ts";
import type { Capture } from "../store/capture.ts";
import { NumberList } from "../store/number-list.ts";
import { firstAbove } from "../store/table.ts";

/** Longer than any parent holds a frame that it has secured. */
const SHORTEST_LAG_S = 45;
/** For files that round their times differently. */
const LAG_TOLERANCE_S = 0.002;
/** A counter this far behind is no frame that waited in a queue: its radio has started to count again. */
const RESTART_STEPS = 64;
/** Where times are coarse, many frames share one. */
const MOST_CANDIDATES = 64;

/** The frames in which a radio's counter rose. */
class Counters {
  readonly values = new NumberList();
  readonly frames = new NumberList();
  highest = -1;
}

export class Duplicates {
  /** The first and the last that were found; 0 for none. */
  first = 0;
  last = 0;
  readonly #capture: Capture;
  /** By node id. */
  readonly #counters: (Counters | undefined)[] = [];
  /** The latest frame that was found again, and how much later its copy is. */
  #original = 0;
  #lag = 0;

  constructor(capture: Capture) {
    this.#capture = capture;
  }

  isDuplicate(packet: Packet, radio: Node | undefined): boolean {
    if (!this.#wasHeardBefore(packet, radio)) return false;
    this.first ||= packet.number;
    this.last = packet.number;
    return true;
  }

  #wasHeardBefore(packet: Packet, radio: Node | undefined): boolean {
    if (this.#original !== 0 && this.#followsOriginal(packet)) return true;
    const { state, counter } = packet.nwk.security;
    if (radio === undefined || state === "none") return false;
    while (this.#counters.length <= radio.id) this.#counters.push(undefined);
    this.#counters[radio.id] ??= new Counters();
    const counters = this.#counters[radio.id] as Counters;
    const { values, frames, highest } = counters;
    if (counter <= highest) {
      // Most are MAC retries of the last.
      const index = (counter === highest ? values.length : firstAbove(values.values, counter)) - 1;
      if (index >= 0 && values.at(index) === counter && this.#isCopyOf(frames.at(index), packet)) return true;
      if (counter > highest - RESTART_STEPS || index > 0) return false;
      values.length = frames.length = 0;
    }
    counters.highest = counter;
    values.push(counter);
    frames.push(packet.number);
    return false;
  }

  #isCopyOf(original: number, { number, time }: Packet): boolean {
    const lag = time - this.#capture.timeOf(original);
    if (!(Math.abs(lag) > SHORTEST_LAG_S || time < this.#capture.timeOf(number - 1) - SHORTEST_LAG_S)) return false;
    if (!this.#capture.haveSameBytes(original, number)) return false;
    this.#original = original;
    this.#lag = lag;
    return true;
  }

  #followsOriginal({ number, time }: Packet): boolean {
    const capture = this.#capture;
    const wanted = time - this.#lag;
    while (this.#original + 1 < number && capture.timeOf(this.#original + 1) < wanted - LAG_TOLERANCE_S)
      this.#original++;
    const end = Math.min(number, this.#original + MOST_CANDIDATES);
    for (let frame = this.#original + 1; frame < end; frame++) {
      if (!(Math.abs(capture.timeOf(frame) - wanted) <= LAG_TOLERANCE_S)) break;
      if (!capture.haveSameBytes(frame, number)) continue;
      this.#original = frame;
      return true;
    }
    return false;
  }
}
