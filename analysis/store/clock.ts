const LONGEST_STEP_BACK_S = 60;
const LONGEST_STEP_FORWARD_S = 365 * 86_400;

/**
 * Seconds since the first frame, never running backwards. Merged captures and some sniffers mix clocks that lie decades
 * apart; across such a jump no time passes.
 */
export class SteadyClock {
  now = 0;
  /** Whether every time so far is a whole second, as some sniffers and most logs give them. */
  isCoarse = true;
  #origin = Number.NaN;

  /** Some files have no times, or the same for every frame. Nothing about timing can be said of those. */
  get isRunning(): boolean {
    return this.now > 0;
  }

  advance(time: number): void {
    if (this.isCoarse && time % 1 > 0) this.isCoarse = false;
    const step = time - this.#origin - this.now;
    if (step >= 0 && step < LONGEST_STEP_FORWARD_S) this.now += step;
    else if (!(step < 0 && step > -LONGEST_STEP_BACK_S) && !Number.isNaN(time)) {
      this.#origin = time - this.now;
    }
  }
}
