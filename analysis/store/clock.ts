const LONGEST_STEP_BACK_S = 60;
const LONGEST_STEP_FORWARD_S = 365 * 86_400;

/**
 * Seconds since the first frame, never running backwards. Merged captures and some sniffers mix clocks that lie decades
 * apart; across such a jump no time passes.
 */
export class SteadyClock {
  now = 0;
  #origin = Number.NaN;

  advance(time: number): void {
    const step = time - this.#origin - this.now;
    if (step >= 0 && step < LONGEST_STEP_FORWARD_S) this.now += step;
    else if (!(step < 0 && step > -LONGEST_STEP_BACK_S) && !Number.isNaN(time)) {
      this.#origin = time - this.now;
    }
  }
}
