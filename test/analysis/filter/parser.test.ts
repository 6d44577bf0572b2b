import fc from "fast-check";
import { expect, test } from "vitest";
import { completeFilter } from "../../../analysis/filter/completion.ts";
import { FieldCatalogue } from "../../../analysis/filter/fields/catalogue.ts";
import { compileFilter } from "../../../analysis/filter/filter.ts";
import { FilterError } from "../../../analysis/filter/filter-error.ts";
import { captureOf } from "../../support/engine.ts";
import { plainFrame, zclFrame } from "../../support/plain-frames.ts";
import { select } from "./selecting.ts";

/** Frame `n + 1` is an ack with the sequence number `n`. */
const SEQUENCES = Array.from({ length: 16 }, (_, sequence) => sequence);
const acks = captureOf(SEQUENCES.map((sequence) => plainFrame(`0200 0${sequence.toString(16)}`)));

/** A filter written with as few brackets as its operators need, and what it means. A higher `binding` is tighter. */
interface Written {
  text: string;
  binding: number;
  holds(sequence: number): boolean;
}

const number = fc
  .tuple(fc.nat(15), fc.constantFrom(["", 10], ["0x", 16], ["0", 8], ["0b", 2]))
  .map(([value, [prefix, base]]) => ({ value, text: prefix + value.toString(base) }));
const space = fc.constantFrom(" ", "  ", "\t", "\n");

const comparison = fc
  .tuple(
    fc.constantFrom(
      ["==", "eq", (a, b) => a === b],
      ["!=", "ne", (a, b) => a !== b],
      ["<", "lt", (a, b) => a < b],
      ["<=", "le", (a, b) => a <= b],
      [">", "gt", (a, b) => a > b],
      [">=", "ge", (a, b) => a >= b],
      ["&", "bitwise_and", (a, b) => (a & b) !== 0],
    ),
    fc.boolean(),
    number,
  )
  .map(
    ([[sign, word, holds], inWords, { value, text }]): Written => ({
      text: `wpan.seq_no${inWords ? ` ${word} ` : sign}${text}`,
      binding: 4,
      holds: (sequence) => holds(sequence, value),
    }),
  );

const membership = fc.array(fc.tuple(number, fc.option(number)), { minLength: 1, maxLength: 3 }).map(
  (members): Written => ({
    text: `wpan.seq_no in {${members.map(([low, high]) => (high ? `${low.text}..${high.text}` : low.text)).join(", ")}}`,
    binding: 4,
    holds: (sequence) => members.some(([low, high]) => sequence >= low.value && sequence <= (high ?? low).value),
  }),
);

const operand = ({ text, binding }: Written, needed: number) => (binding < needed ? `(${text})` : text);

const { written } = fc.letrec<{ written: Written; joined: Written; negated: Written }>((tie) => ({
  written: fc.oneof({ maxDepth: 5 }, comparison, membership, tie("negated"), tie("joined"), tie("joined")),
  negated: fc
    .tuple(fc.constantFrom("!", "not "), tie("written"))
    .map(([not, of]) => ({ text: not + operand(of, 3), binding: 3, holds: (sequence) => !of.holds(sequence) })),
  joined: fc
    .tuple(fc.nat(2), fc.boolean(), space, tie("written"), tie("written"))
    .map(([binding, inWords, gap, left, right]) => ({
      text: [
        operand(left, binding),
        (inWords ? ["or", "xor", "and"] : ["||", "^^", "&&"])[binding],
        operand(right, binding),
      ].join(gap),
      binding,
      holds(sequence) {
        const [a, b] = [left.holds(sequence), right.holds(sequence)];
        return [a || b, a !== b, a && b][binding];
      },
    })),
}));

test("any filter, in any spelling, selects what its tree means", () => {
  fc.assert(
    fc.property(written, ({ text, holds }) => {
      expect(select(acks, text).map((frame) => frame - 1)).toEqual(SEQUENCES.filter(holds));
    }),
    { numRuns: 500 },
  );
});

const PIECES = String.raw`frame zbee_nwk zbee_nwk.addr zbee_nwk.src64 zbee_zcl.ddr zcl.command frame.time finding.code
  zcl.on_off.on_off zbee.sec.mic == != === < >= && || ! in contains matches any all & + - * / % ( ) { } [0:2] [-1] [ , ..
  0 1 -1 0x10 1.5 1e400 99999999999999999999 41:88 "a" "" "\x" r"(" 'a' " len count max string abs constructor`.split(
  /\s+/,
);

const nearlyFilter = fc.oneof(
  fc.array(fc.constantFrom(...PIECES), { maxLength: 7 }).map((pieces) => pieces.join(" ")),
  fc
    .tuple(...[PIECES.slice(0, 10), PIECES.slice(10, 28), PIECES].map((pieces) => fc.constantFrom(...pieces)))
    .map((pieces) => pieces.join(" ")),
  fc
    .tuple(written, fc.nat(), fc.nat(3), fc.string({ unit: "binary", maxLength: 2 }))
    .map(
      ([{ text }, at, cut, typed]) => text.slice(0, at % text.length) + typed + text.slice((at % text.length) + cut),
    ),
);

test("any text is refused at a column within it, or runs; and it can be completed anywhere", () => {
  const capture = captureOf([zclFrame(0x0006, "18 01 0a 0000 10 01"), plainFrame("02")]);
  const catalogue = new FieldCatalogue(capture.definitions);
  fc.assert(
    fc.property(nearlyFilter, fc.nat(200), (text, offset) => {
      if (offset <= text.length)
        expect(completeFilter(text, offset, catalogue, () => []).start).toBeLessThanOrEqual(offset);
      try {
        const { matches } = compileFilter(text, catalogue);
        for (const frame of [1, 2]) expect(matches(capture, frame)).toBeTypeOf("boolean");
      } catch (error) {
        if (!(error instanceof FilterError)) throw error;
        expect(error.column).toBeGreaterThanOrEqual(1);
        expect(error.column).toBeLessThanOrEqual(text.length + 1);
      }
    }),
    { numRuns: 500 },
  );
});
