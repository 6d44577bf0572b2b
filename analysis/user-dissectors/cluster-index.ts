import type { Capture } from "../store/capture.ts";
import { NumberList } from "../store/number-list.ts";
import { Unknowns } from "./unknowns.ts";

/** The ZCL frames of a capture by cluster, and what is unknown in them. It grows with a live capture. */
export class ClusterIndex {
  readonly frames = new Map<number, NumberList>();
  readonly unknowns = new Unknowns();
  readonly capture: Capture;
  readonly revision: number;
  #count = 0;

  constructor(capture: Capture) {
    this.capture = capture;
    this.revision = capture.revision;
  }

  /** Takes in that many more frames, and returns whether there is more to do. */
  advance(count: number): boolean {
    const last = Math.min(this.capture.count, this.#count + count);
    while (this.#count < last) {
      const packet = this.capture.packet(++this.#count);
      if (packet.protocol !== "zcl") continue;
      const frames = this.frames.get(packet.aps.cluster) ?? new NumberList();
      this.frames.set(packet.aps.cluster, frames);
      frames.push(this.#count);
      this.unknowns.hear(packet);
    }
    return last < this.capture.count;
  }
}
