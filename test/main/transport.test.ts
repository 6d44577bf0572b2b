import { expect, test } from "vitest";
import { decodeMessage, encodeMessage } from "../../main/transport/messages.ts";

test("a message keeps what JSON would lose", () => {
  const args = [
    undefined,
    null,
    Number.NaN,
    Number.NEGATIVE_INFINITY,
    2n ** 60n,
    new Float64Array([1.5, Number.NaN]),
    new Map([[1, new Set(["a"])]]),
    { name: "\u0000", nested: [undefined, 1] },
  ];
  expect(decodeMessage(encodeMessage({ id: 1, part: "p", method: "m", args }))).toEqual({
    id: 1,
    part: "p",
    method: "m",
    args,
  });
});

test("a Buffer arrives as bytes", () => {
  expect(decodeMessage(encodeMessage({ id: 1, result: Buffer.from([1, 2]) }))).toEqual({
    id: 1,
    result: new Uint8Array([1, 2]),
  });
});
