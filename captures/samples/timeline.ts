import type { SyntheticNetwork } from "./network.ts";

/** Runs a scenario's events in the order of their times, which are seconds from the timeline's start. */
export class Timeline {
  private readonly net: SyntheticNetwork;
  private readonly start: number;
  /** The latest first, so that the next is taken from the end. */
  private readonly events: { time: number; happen: () => void }[] = [];

  constructor(net: SyntheticNetwork) {
    this.net = net;
    this.start = net.now;
  }

  get elapsed(): number {
    return this.net.now - this.start;
  }

  at(time: number, happen: () => void): void {
    this.events.splice(this.events.findLastIndex((event) => event.time > time) + 1, 0, { time, happen });
  }

  /** From some time within the next period on, and never quite on the beat. */
  every(period: number, happen: () => void, until = Number.POSITIVE_INFINITY): void {
    const { air } = this.net;
    const repeat = (): void => {
      if (this.elapsed > until) return;
      happen();
      this.at(this.elapsed + period * (0.98 + 0.04 * air.random()), repeat);
    };
    this.at(this.elapsed + period * air.random(), repeat);
  }

  /** Runs the next event, unless there is none before `end`. */
  step(end = Number.POSITIVE_INFINITY): boolean {
    const event = this.events.at(-1);
    if (!event || event.time > end) return false;
    this.events.pop();
    this.net.wait(Math.max(0, event.time - this.elapsed));
    event.happen();
    return true;
  }
}
