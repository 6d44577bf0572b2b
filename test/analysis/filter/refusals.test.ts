import { expect, test } from "vitest";
import { FieldCatalogue } from "../../../analysis/filter/fields/catalogue.ts";
import { compileFilter } from "../../../analysis/filter/filter.ts";
import type { FilterError } from "../../../analysis/filter/filter-error.ts";
import { Definitions } from "../../../dissectors/zcl/definitions.ts";
import { captureOf } from "../../support/engine.ts";
import { zclFrame } from "../../support/plain-frames.ts";
import { select } from "./selecting.ts";

const catalogue = new FieldCatalogue(new Definitions());

function refusalOf(text: string): FilterError {
  try {
    compileFilter(text, catalogue);
  } catch (error) {
    return error;
  }
  throw new Error(`${text} was accepted`);
}

test.each([
  ["zbee_nwk.src = 1", 14, "expected an operator, not =: compare with =="],
  ["zbee_nwk.src ==", 16, "the filter ends where a field or a value should follow"],
  ["wpan && (zbee_zcl || zbee_zdp", 9, "this ( is never closed"],
  ["zbee_zcl AND zbee_nwk", 10, "expected an operator, not AND: operators are in lower case"],
  ["zbee_nwk.src in 1,2", 17, "expected a set such as {1, 2, 5..9}, not 1"],
  ["0x1a2b", 1, "expected a field, not the value 0x1a2b"],
  ["zbee_nwk.src == 0x12345", 17, "0x12345 is too large for zbee_nwk.src, which ends at 0xffff"],
  ["zbee_nwk.src == -1", 17, "zbee_nwk.src is never negative"],
  ["zbee_nwk.src == 1a2b", 17, "zbee_nwk.src takes a number, not 1a2b"],
  ["zbee_nwk.src64 == 00:11", 19, "zbee_nwk.src64 takes an IEEE address of eight bytes, not 00:11"],
  ["zbee_nwk.src == wpan.src64", 17, "zbee_nwk.src is a number, but wpan.src64 is an IEEE address of eight bytes"],
  ["zbee_nwk.src contains 1", 1, "contains needs text or bytes: use string(zbee_nwk.src)"],
  ["transaction.latency > 100ms", 23, "transaction.latency takes a bare number, in ms, not 100ms"],
  ["transaction == 1", 1, "transaction has no value: write it alone to find the frames that have it"],
  ['zbee_zcl.cmd.id == "Report"', 20, 'zbee_zcl.cmd.id has no value "Report": the nearest is "Report Attributes"'],
  ['finding.severity == "bad"', 21, 'finding.severity has no value "bad": it has "error", "warning", "note"'],
  ['frame.time > "2025-02-30"', 14, 'frame.time takes a time such as "2025-06-15 14:30:00", not "2025-02-30"'],
  ["device.name == “Lamp”", 16, 'expected a field or a value, not “: use straight quotes (")'],
  ['device.name == "Lamp', 16, 'the closing " is missing'],
  ['device.name matches "\\d"', 22, '\\d is no escape: double the backslash, or write r"…"'],
  ['device.name matches "(a"', 21, "the pattern is wrong: missing closing ): `(a`"],
  ["frame[2:0] == 00", 6, "a slice's length must be at least 1"],
  ["wpan.seq_no == 1 / 0", 16, "this divides by zero"],
])("%s is refused at column %i", (text, column, reason) => {
  expect(refusalOf(text)).toMatchObject({ column, reason });
});

test.each([
  ["zbee_nwk.scr", "zbee_nwk.src"],
  ["nwk.src", "zbee_nwk.src"],
  ["ZBEE_APS.Cluster", "zbee_aps.cluster"],
  ["zcl.temperature.measured_value", "zcl.temperature_measurement.measured_value"],
  ["zbee_zcl_meas_sensing.tempmeas.measured", "zcl.temperature_measurement.measured_value"],
  ["zbee_zcl_general.onoff.whatever.else", "zcl.on_off"],
  ["ip.addr", undefined],
])("the field nearest to %s is %s", (wrong, nearest) => {
  expect(refusalOf(`wpan && ${wrong}`)).toMatchObject({ column: 9, length: wrong.length, nearest });
});

test("the message points at the fault, also far into a long filter", () => {
  expect(refusalOf("wpan && nwk.src == 1").message.split("\n")).toEqual([
    "Bad filter at column 9: there is no field nwk.src. Did you mean zbee_nwk.src?",
    "  wpan && nwk.src == 1",
    "          ^^^^^^^",
  ]);
  const [, excerpt, carets] = refusalOf(`${"wpan && ".repeat(100)}oops`).message.split("\n");
  expect([excerpt.length < 105, excerpt.slice(carets.indexOf("^"))]).toEqual([true, "oops"]);
});

const toggle = captureOf([zclFrame(0x0006, "01 01 02")]);

test("a filter nests at most 64 deep, in whatever way", () => {
  expect(select(toggle, `${"(".repeat(64)}wpan${")".repeat(64)}`)).toEqual([1]);
  for (const text of ["(".repeat(65), "!".repeat(5000), `1${"+1".repeat(5000)}`, "len(".repeat(5000), "-".repeat(5000)])
    expect(refusalOf(`${text}wpan`).reason).toBe("a filter can nest at most 64 levels deep");
});

test("a filter has at most 65,536 characters, however many conditions those make", () => {
  const longest = `${"zbee_zdp||".repeat(6553)}wpan  `;
  expect(select(toggle, longest)).toEqual([1]);
  expect(refusalOf(`${longest} `).reason).toBe("a filter can have at most 65,536 characters");
});

test("no pattern takes for ever", () => {
  const model = captureOf([zclFrame(0x0000, `18 01 0a 0500 42 51 ${"61".repeat(80)} 21`)]);
  expect(select(model, 'zbee_zcl.attr.str matches "^(a+)+$"')).toEqual([]);
  expect(select(model, 'zbee_zcl.attr.str matches "^(A|aa)*!$"')).toEqual([1]);
  expect(refusalOf('device.name matches "(a*)*\\\\1"').reason).toMatch(/^a pattern cannot look around or refer back/);
  expect(refusalOf(`device.name matches "${"a{999}".repeat(9)}"`).reason).toBe("the pattern is too large");
});
