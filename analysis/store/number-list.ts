/** A growing list of frame numbers or other 32-bit counts, at four bytes each. */
export class NumberList {
  length = 0;
  #values = new Uint32Array(64);

  push(value: number): void {
    if (this.length === this.#values.length) {
      const larger = new Uint32Array(2 * this.length);
      larger.set(this.#values);
      this.#values = larger;
    }
    this.#values[this.length++] = value;
  }

  at(index: number): number {
    return this.#values[index];
  }

  /** Valid until the next `push`. */
  get values(): Uint32Array {
    return this.#values.subarray(0, this.length);
  }

  /** Keeps only those that pass, in order. */
  retain(passes: (value: number) => boolean): void {
    let kept = 0;
    for (let index = 0; index < this.length; index++) {
      const value = this.#values[index];
      if (passes(value)) this.#values[kept++] = value;
    }
    this.length = kept;
  }
}
