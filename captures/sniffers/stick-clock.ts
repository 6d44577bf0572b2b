export interface ClockOptions {
  /** In ticks. */
  wrapsAt?: number;
  /** A silence may span several wraps, which the host's clock then counts. */
  wrapsOften?: boolean;
  /** Wireshark takes NXP's ticks for 16 µs symbols; the firmware's code says microseconds. The stream decides. */
  mayCountSymbols?: boolean;
}

const SYMBOL_US = 16;
const ENOUGH_TO_TELL_THE_UNIT_S = 2;
/** One step that differs this much from the host's is a reset, or a silence that hid an overflow. */
const JUMP_S = 3600;
/** Frames may overtake each other by this much. */
const DISORDER_S = 0.1;
const WINDOW_S = 10;
const TOLERATED_ERROR_S = 0.25;
const TOO_FAR_TO_SLEW_S = 5;
/** Well above the 40 ppm that 802.15.4 allows a crystal. */
const SLEW_RATE = 200e-6;

/**
 * Turns a stick's ticks into Unix time. Gaps between frames are the stick's, since USB delivers in bursts; the host's
 * clock anchors them, and keeps them from drifting over days.
 */
export class StickClock {
  readonly #options: ClockOptions;
  readonly #onSymbols: () => void;
  #secondsPerTick = 1e-6;
  #anchor = Number.NaN;
  /** Ticks since the anchor, with wraps undone. */
  #elapsed = 0;
  #previous = { ticks: 0, host: 0 };
  #window = { start: 0, leastDelay: 0 };
  #unitCheck: { since: number; sawOddTicks: boolean } | undefined;

  constructor(options: ClockOptions, onSymbols: () => void = () => {}) {
    this.#options = options;
    this.#onSymbols = onSymbols;
  }

  /** `host` is when the frame arrived. */
  time(ticks: number, host: number): number {
    const step = this.#step(ticks, host);
    const seconds = step * this.#secondsPerTick;
    const jumped = seconds < -DISORDER_S || Math.abs(seconds - (host - this.#previous.host)) > JUMP_S;
    this.#previous = { ticks, host };
    this.#elapsed += step;
    if (Number.isNaN(this.#anchor) || jumped || this.#turnsOutToCountSymbols(ticks, host)) this.#anchorAt(host);
    else this.#follow(host);
    return this.#now;
  }

  get #now(): number {
    return this.#anchor + this.#elapsed * this.#secondsPerTick;
  }

  #step(ticks: number, host: number): number {
    const { wrapsAt, wrapsOften } = this.#options;
    const step = ticks - this.#previous.ticks;
    if (wrapsAt === undefined) return step;
    if (!wrapsOften) return step < -wrapsAt / 2 ? step + wrapsAt : step;
    const expected = (host - this.#previous.host) / this.#secondsPerTick;
    const wrapped = step + wrapsAt * Math.round((expected - step) / wrapsAt);
    // Retuning may restart the count, which then fits no number of wraps. A step back makes it anchor anew.
    return Math.abs(wrapped - expected) * this.#secondsPerTick > TOO_FAR_TO_SLEW_S ? -wrapsAt : wrapped;
  }

  #anchorAt(host: number): void {
    this.#anchor = host;
    this.#elapsed = 0;
    this.#window = { start: host, leastDelay: 0 };
    const unsettled = this.#options.mayCountSymbols && this.#secondsPerTick === 1e-6;
    this.#unitCheck = unsettled ? { since: host, sawOddTicks: false } : undefined;
  }

  /** Microseconds come in steps of 16, at a million a second; symbols come in any step, at 62,500. */
  #turnsOutToCountSymbols(ticks: number, host: number): boolean {
    const check = this.#unitCheck;
    if (!check) return false;
    check.sawOddTicks ||= ticks % SYMBOL_US !== 0;
    if (!check.sawOddTicks || host - check.since < ENOUGH_TO_TELL_THE_UNIT_S) return false;
    this.#unitCheck = undefined;
    const symbolsPerRealOne = (this.#elapsed * SYMBOL_US * 1e-6) / (host - check.since);
    if (symbolsPerRealOne < 0.5 || symbolsPerRealOne > 2) return false;
    this.#secondsPerTick = SYMBOL_US * 1e-6;
    this.#onSymbols();
    return true;
  }

  /** A frame may arrive late but never early, so the least delay in a window is the error of the anchor. */
  #follow(host: number): void {
    const window = this.#window;
    window.leastDelay = Math.min(window.leastDelay, host - this.#now);
    if (host - window.start < WINDOW_S) return;
    const error = window.leastDelay;
    if (Math.abs(error) > TOO_FAR_TO_SLEW_S) this.#anchor += error;
    else if (Math.abs(error) > TOLERATED_ERROR_S)
      this.#anchor += Math.sign(error) * Math.min(Math.abs(error), SLEW_RATE * (host - window.start));
    this.#window = { start: host, leastDelay: host - this.#now };
  }
}
