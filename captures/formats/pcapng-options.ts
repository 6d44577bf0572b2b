export const SECTION_HEADER_BYTES = 24;
export const PACKET_HEADER_BYTES = 28;

export const padded = (length: number): number => length + (-length & 3);

/** The options that lie whole between `start` and `end`. Each has four bytes of its own before its `value`. */
export function* optionsIn(
  view: DataView,
  start: number,
  end: number,
  little: boolean,
): Generator<{ code: number; value: number; length: number }> {
  for (let value = start + 4; value <= end; ) {
    const length = view.getUint16(value - 2, little);
    if (value + length > end) return;
    yield { code: view.getUint16(value - 4, little), value, length };
    value += padded(length) + 4;
  }
}
