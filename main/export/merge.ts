import { NumberList } from "../../analysis/store/number-list.ts";
import { DuplicateFinder, frameHash } from "../../captures/duplicates.ts";
import type { CapturedFrame } from "../../captures/frame.ts";

export interface Frames {
  frame(number: number): CapturedFrame;
  timeOf(number: number): number;
}

/** Which frames each sniffer heard, in its own order. A sniffer is one interface of one file. */
export class FramesBySniffer {
  readonly #bySniffer = new Map<number, NumberList>();

  add(sniffer: number, frame: number): void {
    let heard = this.#bySniffer.get(sniffer);
    if (!heard) {
      heard = new NumberList();
      this.#bySniffer.set(sniffer, heard);
    }
    heard.push(frame);
  }

  /**
   * The frames' numbers, merged by time. Each sniffer's own order is kept: where its clock jumped back, that order is
   * still the true one.
   */
  merge(frames: Frames, keepDuplicates: boolean): { order: Uint32Array; duplicates: number } {
    const queues = [...this.#bySniffer.values()].map(({ values }, sniffer) => ({
      values,
      sniffer,
      next: 0,
      time: frames.timeOf(values[0]),
    }));
    if (queues.length === 1) return { order: queues[0].values, duplicates: 0 };
    const finder = keepDuplicates ? undefined : new DuplicateFinder();
    const order = new NumberList();
    let duplicates = 0;
    // Sorted with the earliest last, so that taking from one sniffer for a long stretch moves nothing.
    queues.reverse().sort((a, b) => b.time - a.time);
    for (let queue = queues.pop(); queue; queue = queues.pop()) {
      const number = queue.values[queue.next++];
      const frame = frames.frame(number);
      const isCopy =
        frame.kind !== "other" && finder?.isDuplicate(frameHash(frame), frame.time, queue.sniffer, frame.channel);
      if (isCopy) duplicates++;
      else order.push(number);
      if (queue.next === queue.values.length) continue;
      queue.time = frames.timeOf(queue.values[queue.next]);
      let place = queues.length;
      for (; place > 0 && queues[place - 1].time <= queue.time; place--) queues[place] = queues[place - 1];
      queues[place] = queue;
    }
    return { order: order.values, duplicates };
  }
}
