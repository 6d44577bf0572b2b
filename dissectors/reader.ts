import { bitsOf, Depth, type Field, type FieldValue, MAX_HEADER_FIELDS, type Sink } from "./field.ts";
import { counted, hexOf, ieeeAt } from "./notation.ts";
import type { Problem, Severity } from "./problem.ts";

/**
 * Thrown by a reader that has recorded why it cannot go on, and caught where dissection began. It spares every
 * dissector a check after each read. It is no Error, since a stack trace for each damaged frame would be slow.
 */
export const STOP = Symbol("stop");

/** Wants nothing, yet lets dissection run to the end. */
export const NO_SINK: Sink = { wanted: new Uint8Array(MAX_HEADER_FIELDS), depth: Depth.body, add(): void {} };

/** A cursor over a frame that checks bounds, and tells the sink of each field that it reads. */
export class Reader {
  bytes: Uint8Array = new Uint8Array(0);
  offset = 0;
  end = 0;
  problems: Problem[] = [];
  depth: number = Depth.body;
  #start = 0;
  #whole = "frame";
  #sink = NO_SINK;
  #wanted = NO_SINK.wanted;

  /** `whole` is what the bytes are called in a problem's message. */
  begin(bytes: Uint8Array, start: number, end: number, whole: string, problems: Problem[], sink = NO_SINK): void {
    this.bytes = bytes;
    this.offset = this.#start = start;
    this.end = end;
    this.#whole = whole;
    this.problems = problems;
    this.#sink = sink;
    this.#wanted = sink.wanted;
    this.depth = sink.depth;
  }

  get remaining(): number {
    return this.end - this.offset;
  }

  problem(severity: Severity, message: string, start = this.offset, end = this.end): void {
    this.problems.push({ severity, message, start, end });
  }

  fail(message: string, start = this.offset, end = this.end): never {
    this.problem("error", message, start, end);
    throw STOP;
  }

  /** Moves past `size` bytes and returns where they began. */
  take(size: number, label: string): number {
    const start = this.offset;
    if (start + size > this.end) this.#cutShort(size, label);
    this.offset = start + size;
    return start;
  }

  #cutShort(size: number, label: string): never {
    const actual = counted(this.end - this.#start, "byte");
    const expected = this.offset + size - this.#start;
    return this.fail(`Cut short in ${label}: the ${this.#whole} has ${actual}, and needs at least ${expected}`);
  }

  /** An unsigned number of up to six bytes, which is no field of a header. */
  unsigned(size: number, label: string, bigEndian = false): number {
    const start = this.take(size, label);
    let value = 0;
    for (let index = 0; index < size; index++) {
      value = value * 256 + this.bytes[bigEndian ? start + index : start + size - 1 - index];
    }
    return value;
  }

  wants(field: Field): boolean {
    return this.#wanted[field.index] !== 0;
  }

  /** Tells the sink of a value that was worked out, or read by other means. */
  add(field: Field, value: FieldValue, start: number, end: number): void {
    if (this.#wanted[field.index] !== 0) this.#deliver(field, value, start, end);
  }

  #deliver(field: Field, value: FieldValue, start: number, end: number): void {
    this.#sink.add(field, value, start, end);
    for (const part of field.bits) {
      if (this.#wanted[part.index] !== 0) this.#sink.add(part, bitsOf(value as number, part.mask), start, end);
    }
  }

  /** Says that a protocol begins here. */
  layer(protocol: Field): void {
    this.add(protocol, 1, this.offset, this.end);
  }

  // These two read most fields of most frames, and so spare themselves the calls to `take` and `add`.
  uint8(field: Field): number {
    const at = this.offset;
    if (at >= this.end) this.#cutShort(1, field.label);
    this.offset = at + 1;
    const value = this.bytes[at];
    if (this.#wanted[field.index] !== 0) this.#deliver(field, value, at, at + 1);
    return value;
  }

  uint16(field: Field): number {
    const { bytes, offset: at } = this;
    if (at + 2 > this.end) this.#cutShort(2, field.label);
    this.offset = at + 2;
    const value = bytes[at] | (bytes[at + 1] << 8);
    if (this.#wanted[field.index] !== 0) this.#deliver(field, value, at, at + 2);
    return value;
  }

  uint32(field: Field): number {
    const at = this.take(4, field.label);
    const { bytes } = this;
    const value = (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> 0;
    this.add(field, value, at, at + 4);
    return value;
  }

  ieee(field: Field): string {
    const at = this.take(8, field.label);
    const value = ieeeAt(this.bytes, at);
    this.add(field, value, at, at + 8);
    return value;
  }

  skip(field: Field, size: number): void {
    this.addBytes(field, this.take(size, field.label), this.offset);
  }

  addBytes(field: Field, start: number, end: number): void {
    if (this.wants(field)) this.#deliver(field, hexOf(this.bytes, start, end), start, end);
  }
}
