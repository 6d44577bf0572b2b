import type { Packet } from "../../dissectors/packet.ts";
import type { Key } from "../../dissectors/security/keyring.ts";
import { carriesKey } from "./secrets.ts";

export interface KeyFrames {
  count: number;
  first: number;
}

/** Frames that open here with no key given, and will not in the new file. */
export interface LostKey {
  count: number;
  /** Where the key that opens most of them came from. */
  origin: string;
}

export class KeysInExport {
  readonly carried: KeyFrames = { count: 0, first: 0 };
  readonly #opened = new Map<Key, number>();
  readonly #delivered = new Set<string>();

  /** `place` is the number by which the frame is to be named. */
  hear(packet: Packet, place: number): void {
    const key = packet.nwk.security.key;
    if (key !== undefined) this.#opened.set(key, (this.#opened.get(key) ?? 0) + 1);
    if (!carriesKey(packet, (hex) => this.#delivered.add(hex))) return;
    if (this.carried.count++ === 0) this.carried.first = place;
  }

  /** `frames` are those that were heard. A key that comes wrapped, as touchlink's does, is known by its frame. */
  lost(frames: Uint32Array): LostKey {
    const lost = [...this.#opened]
      .filter(({ 0: { entry } }) => entry.source === "air" || entry.source === "file")
      .filter(([{ hex, entry }]) => !this.#delivered.has(hex) && !frames.includes(entry.frame ?? 0))
      .sort((a, b) => b[1] - a[1]);
    return { count: lost.reduce((sum, [, count]) => sum + count, 0), origin: lost[0]?.[0].entry.origin ?? "" };
  }
}
