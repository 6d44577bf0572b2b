import { endsInFcs } from "./fcs.ts";
import type { CapturedFrame } from "./frame.ts";

type Trailer = CapturedFrame["trailer"];

/** TI's CC253x radios report signal strength this far above dBm. */
export const CC253X_RSSI_OFFSET_DB = 73;

/** A signal is hardly ever stronger than this, unless the two radios touch; and no CC253x hears a weaker one than that. */
const STRONGEST_DBM = -15;
const WEAKEST_RAW = -105 + CC253X_RSSI_OFFSET_DB;

/** Evidence is counted in natural-log odds against "these frames are damaged". */
const LIKELY_LOG_ODDS = 1;
const CERTAIN_LOG_ODDS = 10;
/** Evidence is capped, so that a verdict can change where two captures were joined. */
const MOST_LOG_ODDS = 16;
/** One frame in 65,536 ends in its own FCS by chance. After this many that did not, a match is taken for chance. */
const CHANCE_RUN_FRAMES = 64;
/** With this many frames and no right FCS among them, the sniffer is at fault and not the air. */
const TOO_MANY_TO_BE_DAMAGE = 24;

export const signed = (byte: number): number => (byte << 24) >> 24;
const capped = (evidence: number): number => Math.max(-MOST_LOG_ODDS, Math.min(MOST_LOG_ODDS, evidence));

/** Takes the last two bytes off `frame` as TI's trailer: signal strength, then an FCS-good bit over link quality. */
export function takeSignalTrailer(frame: CapturedFrame, rssiOffset = 0): void {
  frame.end -= 2;
  const status = frame.buffer[frame.end + 1];
  frame.trailer = "signal";
  frame.fcs = status & 0x80 ? "good" : "bad";
  frame.rssi = signed(frame.buffer[frame.end]) - rssiOffset;
  frame.lqi = status & 0x7f;
}

/** The length, without a trailer, of the frames whose first bytes give it away: acks and beacon requests. */
function evidentLength({ buffer, start }: CapturedFrame): number {
  if ((buffer[start] & 0xef) === 0x02 && buffer[start + 1] === 0x00) return 3;
  return buffer[start] === 0x03 && buffer[start + 1] === 0x08 && buffer[start + 7] === 0x07 ? 8 : -1;
}

/**
 * Works out what the last two bytes of one sniffer's frames are, since files often say one thing and hold another.
 * A frame that ends in its own FCS speaks for itself. The others are judged together: damaged, or ending in a signal
 * trailer, in a placeholder, or in their own payload.
 */
export class TrailerJudge {
  readonly #declared: Trailer;
  #matches = 0;
  #mismatches = 0;
  #sinceMatch = 0;
  #forSignal = 0;
  #forPlaceholder = 0;
  #forNone = 0;
  #previous = -1;
  #previousSequence = -1;
  /** How many readings could be dBm only, and how many a raw one only. */
  #inDbm = 0;
  #raw = 0;

  /** `declared` is what the file or wrapper claims. */
  constructor(declared: Trailer) {
    this.#declared = declared;
  }

  /** Weighs a frame whose `end` still lies after the trailer. True when it ends in its FCS. */
  observe(frame: CapturedFrame): boolean {
    const { buffer, start, end } = frame;
    if (this.#declared === "none" && this.#matches === 0 && (this.#mismatches >= 4 || buffer[end - 1] === 0))
      return false;
    if (endsInFcs(buffer, start, end)) {
      const byChance = this.#sinceMatch > CHANCE_RUN_FRAMES && this.verdict() !== "fcs" && !this.baffled;
      this.#sinceMatch = 0;
      if (byChance) return false;
      this.#matches++;
      return true;
    }
    this.#mismatches++;
    this.#sinceMatch++;
    if (end - start >= 3) this.#weigh(frame);
    return false;
  }

  /** What ends the frames that do not end in their FCS. `fcs` means that they are damaged. */
  verdict(): Trailer {
    if (this.#declared === "none") return this.#matches * 2 > this.#mismatches ? "fcs" : "none";
    const needed = this.#matches > 0 ? CERTAIN_LOG_ODDS : LIKELY_LOG_ODDS;
    if (this.#forNone >= needed) return "none";
    // Among frames with a right FCS, a fixed value is how whsniff marks the damaged ones.
    const amongMatches = this.#matches > 0 && this.#sinceMatch < TOO_MANY_TO_BE_DAMAGE;
    if (this.#forPlaceholder >= needed && !amongMatches) return "placeholder";
    if (this.#forSignal >= needed) return "signal";
    if (this.#matches > 0) return "fcs";
    if (this.#declared !== "fcs") return this.#declared;
    return this.#mismatches < TOO_MANY_TO_BE_DAMAGE ? "fcs" : "placeholder";
  }

  /** Whether more frames are unlikely to change the verdict. */
  get sure(): boolean {
    const best = Math.max(this.#forNone, this.#forPlaceholder, this.#forSignal);
    return this.#declared === "none" || best >= MOST_LOG_ODDS || (this.#matches >= 8 && best <= 0);
  }

  /** No frame had a right FCS, and nothing explains why. */
  get baffled(): boolean {
    return this.#declared === "fcs" && this.#forPlaceholder < LIKELY_LOG_ODDS && this.verdict() === "placeholder";
  }

  /** Moves the frame's `end` before its trailer, and says what that is. `matched` is what `observe` returned. */
  label(frame: CapturedFrame, matched: boolean): void {
    const trailer = matched ? "fcs" : frame.end - frame.start < 3 ? "none" : this.verdict();
    if (trailer === "signal") {
      // Some tools write dBm and others the radio's raw reading, so the readings that fit only one of them vote.
      takeSignalTrailer(frame, this.#raw > this.#inDbm ? CC253X_RSSI_OFFSET_DB : 0);
      return;
    }
    frame.trailer = trailer;
    if (trailer !== "none") frame.end -= 2;
    if (trailer === "fcs") frame.fcs = matched ? "good" : "bad";
  }

  #weigh(frame: CapturedFrame): void {
    const { buffer, start, end } = frame;
    const spare = end - start - evidentLength(frame);
    if (spare === 0) this.#forNone = capped(this.#forNone + 4);
    else if (spare === 2) this.#forNone = capped(this.#forNone - 4);

    const status = buffer[end - 1];
    const value = buffer[end - 2] | (status << 8);
    const previous = this.#previous;
    // A retry repeats its FCS, which proves nothing.
    if (value === previous && buffer[start + 2] === this.#previousSequence) return;
    this.#previous = value;
    this.#previousSequence = buffer[start + 2];

    const rssi = signed(value);
    // Converters write ff ff or 00 00; some EmberZNet versions write 0f 00.
    const wellKnown = value === 0xffff || value === 0x0000 || value === 0x000f;
    const plausible = !wellKnown && rssi >= -110 && rssi <= 70;
    const sound = plausible && status >= 0x80;
    this.#forPlaceholder = capped(this.#forPlaceholder + (wellKnown || (value === previous && !sound) ? 5 : -2));

    let forSignal = plausible ? -1 : -3;
    if (sound) {
      const nearBestCorrelation = status >= 0xe0 && status <= 0xef;
      const steady = Math.abs(status - (previous >> 8)) <= 2;
      forSignal = 0.6 + (nearBestCorrelation ? 1 : 0) + (steady ? 1.5 : 0);
      if (rssi > STRONGEST_DBM) this.#raw++;
      else if (rssi < WEAKEST_RAW) this.#inDbm++;
    }
    this.#forSignal = capped(this.#forSignal + forSignal);
  }
}
