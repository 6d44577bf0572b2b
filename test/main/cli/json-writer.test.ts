import fc from "fast-check";
import { expect, it } from "vitest";
import { jsonText, writeJson } from "../../../main/cli/output/json-writer.ts";
import { TextBuffer } from "../../../main/cli/output/text-buffer.ts";

/** So small that it fills up in the middle of most values. */
class Gathered extends TextBuffer {
  chunks = [];
  send() {
    this.chunks.push(Buffer.from(this.buffer.subarray(0, this.used)));
    this.used = 0;
  }
}

function written(value) {
  const gathered = new Gathered(16);
  writeJson(gathered, value);
  gathered.send();
  return Buffer.concat(gathered.chunks).toString();
}

it("writes any plain data as JSON.stringify does", () => {
  const values = fc.oneof(
    fc.jsonValue({ stringUnit: "binary" }),
    fc.jsonValue(),
    fc.array(fc.oneof(fc.integer(), fc.double())),
    fc.array(fc.maxSafeNat().map((whole) => (whole % 2 ** 52) / 1e6)),
    fc.array(fc.nat().map((whole) => whole / 100)),
  );
  fc.assert(
    fc.property(values, (value) => written(value) === jsonText(value)),
    { seed: 1, numRuns: 2000 },
  );
});

it("leaves out what is undefined, and escapes what would steer a terminal", () => {
  expect(written({ gone: undefined, empty: { gone: undefined }, list: [undefined], text: "°\u009b\u202e\n" })).toBe(
    '{"empty":{},"list":[null],"text":"°\\u009b\\u202e\\n"}',
  );
});

it("writes whole numbers on both sides of each power of ten, right-aligned", () => {
  const values = [2 ** 31 - 1, ...Array.from({ length: 10 }, (_, power) => [10 ** power - 1, 10 ** power]).flat()];
  const gathered = new Gathered(16);
  for (const value of values) gathered.integer(value, 5);
  gathered.send();
  expect(Buffer.concat(gathered.chunks).toString()).toBe(values.map((value) => String(value).padStart(5)).join(""));
});
