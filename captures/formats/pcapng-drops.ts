// The packets that a pcapng file says were lost before they could be written.
import { counted } from "../counts.ts";

/** By the interface, and by the operating system. */
const STATISTICS_DROP_COUNTS = [5, 7];

function* countsIn(view: DataView, start: number, end: number, little: boolean): Generator<number> {
  for (let at = start; at + 4 <= end; at += 4 + ((view.getUint16(at + 2, little) + 3) & ~3)) {
    if (
      !STATISTICS_DROP_COUNTS.includes(view.getUint16(at, little)) ||
      view.getUint16(at + 2, little) !== 8 ||
      at + 12 > end
    )
      continue;
    const count = Number(view.getBigUint64(at + 4, little));
    // All ones means that the count is not known.
    if (Number.isSafeInteger(count)) yield count;
  }
}

export class Drops {
  /** A packet gives those since the packet before; an interface's statistics give all so far, and may include the same. */
  readonly #byInterface = new Map<object, { beforePackets: number; inStatistics: number }>();
  #firstFrame = 0;

  #of(source: object): { beforePackets: number; inStatistics: number } {
    const counts = this.#byInterface.get(source) ?? { beforePackets: 0, inStatistics: 0 };
    this.#byInterface.set(source, counts);
    return counts;
  }

  addBeforePacket(source: object, frame: number, count: number): void {
    if (!(count > 0 && Number.isSafeInteger(count))) return;
    this.#of(source).beforePackets += count;
    this.#firstFrame ||= frame;
  }

  readStatistics(source: object, view: DataView, start: number, end: number, little: boolean): void {
    const total = [...countsIn(view, start, end, little)].reduce((sum, count) => sum + count, 0);
    this.#of(source).inStatistics = Math.max(total, this.#of(source).inStatistics);
  }

  get warning(): string | undefined {
    let total = 0;
    for (const { beforePackets, inStatistics } of this.#byInterface.values())
      total += Math.max(beforePackets, inStatistics);
    const place = this.#firstFrame > 0 ? `, the first before frame ${this.#firstFrame}` : "";
    return total === 0
      ? undefined
      : `the file says that ${counted(total, "packet was", "packets were")} dropped while capturing${place}`;
  }
}
