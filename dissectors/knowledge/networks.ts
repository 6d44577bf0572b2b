import { BROADCAST_PAN } from "../ids.ts";

/** Tells PANs that carry Zigbee from those that carry something else. */
export class Networks {
  /** For each PAN id, how many more of its data frames looked like Zigbee than did not. */
  readonly #balance = new Int32Array(0x10000);

  count(pan: number, looksLikeZigbee: boolean): void {
    if (pan >= 0) this.#balance[pan] += looksLikeZigbee ? 1 : -1;
  }

  /** The broadcast PAN is everyone's. */
  isForeign(pan: number): boolean {
    return pan >= 0 && pan !== BROADCAST_PAN && this.#balance[pan] < -2;
  }
}
