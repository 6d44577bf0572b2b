import { expect, test } from "vitest";
import { completeFilter } from "../../../analysis/filter/completion.ts";
import { FieldCatalogue } from "../../../analysis/filter/fields/catalogue.ts";
import { heardValues } from "../../../analysis/filter/heard-values.ts";
import { openCapture } from "../../support/engine.ts";
import { SAMPLE } from "../../support/outside.ts";

const capture = await openCapture(SAMPLE);
const catalogue = new FieldCatalogue(capture.definitions);

/** `‸` stands for the cursor. */
const complete = (text: string) =>
  completeFilter(text.replace("‸", ""), text.indexOf("‸"), catalogue, (field) => heardValues(field, capture));

test.each([
  ["zbee_nwk.s‸", "zbee_nwk.src", "Source"],
  ["wpan && !retry‸", "message.is_retry", "Sent again by the MAC or APS layer"],
  ["zcl.temperature_measurement.me‸", "zcl.temperature_measurement.measured_value", "MeasuredValue (°C)"],
  ["zbee_nwk.src ‸", "==", "equals (any of its values)"],
  ["zbee_zcl.ddr == 1 ‸", "&&", "and"],
  ["zbee_zcl.ddr == ‸", "1", "yes"],
  ['transaction.outcome == "un‸', '"unanswered"', ""],
  ["zbee_zcl.cmd.id == default‸", '"Default Response"', "0x0b"],
  ["zbee_nwk.addr == soil‸", "0xd347", "Soil Probe"],
  ["zbee_aps.cluster in {6, temp‸}", "0x0402", "Temperature Measurement"],
  ["device.name == ‸", '"coordinator"', ""],
  ["zbee_nwk.src == wpan.src1‸", "wpan.src16", "Source"],
])("%s offers %s first", (text, offered, description) => {
  expect(complete(text).suggestions[0]).toMatchObject({ text: offered, description });
});

test("a suggestion replaces the whole word or string under the cursor", () => {
  expect(complete("wpan && zbee_n‸wk.dst == 1")).toMatchObject({ start: 8, end: 20 });
  expect(complete('device.name == "Di‸mmer" && wpan')).toMatchObject({ start: 15, end: 23 });
});

test("offers only the operators that fit the field", () => {
  const operators = (field: string) => complete(`${field} ‸`).suggestions.map(({ text }) => text);
  expect(operators("device.name")).toEqual(["==", "!=", "in", "contains", "matches", "&&", "||"]);
  expect(operators("finding")).toEqual(["&&", "||"]);
});
