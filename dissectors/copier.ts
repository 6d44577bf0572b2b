const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/**
 * Copies a frame's worth of bytes. Going a word at a time takes a third as long as a loop over bytes, or as `set` with
 * its subarray. It is quick while the two arrays stay the same, so keep one for each pair.
 */
export class Copier {
  #from: Uint8Array = new Uint8Array(0);
  #to = this.#from;
  #fromView = viewOf(this.#from);
  #toView = this.#fromView;

  copy(from: Uint8Array, start: number, to: Uint8Array, at: number, size: number): void {
    if (from !== this.#from) {
      this.#from = from;
      this.#fromView = viewOf(from);
    }
    if (to !== this.#to) {
      this.#to = to;
      this.#toView = viewOf(to);
    }
    const source = this.#fromView;
    const target = this.#toView;
    if (size < 4) {
      for (let done = 0; done < size; done++) to[at + done] = from[start + done];
      return;
    }
    // The last word may overlap the one before it.
    const last = size - 4;
    for (let done = 0; done < last; done += 4) target.setInt32(at + done, source.getInt32(start + done, true), true);
    target.setInt32(at + last, source.getInt32(start + last, true), true);
  }
}
