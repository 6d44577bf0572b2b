import { firstWhere } from "../../dissectors/binary-search.ts";

type Column = Uint8Array | Uint16Array | Uint32Array | Int32Array | Float64Array;

/**
 * Rows kept as columns. Each public typed array of a subclass is a column, and is replaced as the table grows. Rows are
 * numbered from 1, so that 0 can stand for none.
 */
export class Table {
  /** The number of the last row. */
  count = 0;
  #capacity = 0;

  /** Adds a row of zeros, and returns its number. */
  add(): number {
    if (++this.count >= this.#capacity) this.#grow();
    return this.count;
  }

  rowsWhere(passes: (row: number) => boolean): number[] {
    const rows: number[] = [];
    for (let row = 1, last = this.count; row <= last; row++) if (passes(row)) rows.push(row);
    return rows;
  }

  #grow(): void {
    this.#capacity = Math.max(4, 2 * this.#capacity);
    for (const [name, column] of Object.entries(this)) {
      if (!ArrayBuffer.isView(column)) continue;
      const larger = new (column.constructor as new (length: number) => Column)(this.#capacity);
      larger.set(column as Column);
      Reflect.set(this, name, larger);
    }
  }
}

/** The first index from `low` at which a sorted list holds more than `value`; `high` when there is none. */
export function firstAbove(sorted: ArrayLike<number>, value: number, low = 0, high = sorted.length): number {
  return firstWhere(low, high, (index) => sorted[index] > value);
}

/** The first of these frames that comes after `frame`. */
export const nextAfter = (frames: readonly number[], frame: number): number | undefined =>
  frames[firstAbove(frames, frame)];

/** A run of frames, with both ends. */
export interface FrameRange {
  first: number;
  last: number;
}

export const ALL_FRAMES: FrameRange = { first: 1, last: Number.POSITIVE_INFINITY };
