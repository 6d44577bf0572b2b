import { ABSENT, ApsType, type Packet } from "../../dissectors/packet.ts";

/** The APS header of a fragment that is not sent to a group. */
const HEADER_BYTES = 10;

export const isReadableFragment = ({ aps }: Packet): boolean =>
  aps.present && aps.fragment !== 0 && aps.type === ApsType.data && !aps.security.undecrypted;

/** Where a fragment's own part of the message lies in its frame. */
export function blockRange({ nwk, aps, length }: Packet): [start: number, end: number] {
  if (aps.security.state === "opened") return [aps.security.payloadStart, aps.security.payloadEnd];
  const start = aps.start + HEADER_BYTES + (aps.group === ABSENT ? 0 : 1);
  return [start, nwk.security.state === "opened" ? nwk.security.payloadEnd : length];
}

const messageKey = ({ pan, nwk, aps }: Packet): string =>
  `${pan} ${nwk.source} ${nwk.destination} ${aps.cluster} ${aps.counter}`;

/** A secret or an address may lie across two fragments, so whole messages are cleaned, and then cut up again. */
export class CleanMessages {
  readonly #byKey = new Map<string, { original: Buffer; clean: Uint8Array }[]>();

  /** `packet` is the fragment that completed the message. */
  add(packet: Packet, original: Buffer, clean: Uint8Array): void {
    const messages = this.#byKey.get(messageKey(packet));
    if (!messages) this.#byKey.set(messageKey(packet), [{ original, clean }]);
    else if (!messages.at(-1)?.original.equals(original)) messages.push({ original, clean });
  }

  /** What becomes of a fragment's block. Undefined when its message was not heard whole. */
  cleanBlock(packet: Packet, block: Uint8Array): Uint8Array | undefined {
    const index = packet.aps.fragment === 1 ? 0 : packet.aps.block;
    for (const { original, clean } of this.#byKey.get(messageKey(packet)) ?? []) {
      const holdsBlock = (at: number): boolean => at >= 0 && original.subarray(at, at + block.length).equals(block);
      // Every block but the last has the same size.
      const at = [index * block.length, original.length - block.length].find(holdsBlock);
      if (at !== undefined) return clean.subarray(at, at + block.length);
    }
    return undefined;
  }
}
