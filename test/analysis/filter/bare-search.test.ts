import { expect, test } from "vitest";
import { filterForSearch } from "../../../analysis/filter/bare-search.ts";
import { FieldCatalogue } from "../../../analysis/filter/fields/catalogue.ts";
import { compileFilter } from "../../../analysis/filter/filter.ts";
import { captureOf } from "../../support/engine.ts";
import { zclFrame } from "../../support/plain-frames.ts";

const model = (name: string, source: number) =>
  zclFrame(0, `18010a 0500 42 ${Buffer.from([name.length, ...Buffer.from(name)]).toString("hex")}`, source);
const capture = captureOf([model("lumi.plug", 1), model("Beef", 2), model("TS0201", 3)]);
capture.deviceNames.set("0x1a62/0x0003", "Küche, über dem Herd");

test.for([
  ["0x1A2B", "zbee_nwk.addr == 0x1a2b || wpan.addr16 == 0x1a2b"],
  ["0x00158d0001a2b3c4", "device.ieee == 00:15:8d:00:01:a2:b3:c4 || wpan.addr64 == 00:15:8d:00:01:a2:b3:c4"],
  ["beef", 'device.name == "Beef"'],
  ["lumi.plug", 'device.name == "lumi.plug"'],
  ["küche", 'device.name == "Küche, über dem Herd"'],
  ["ts0201", 'device.model == "TS0201"'],
  ["move to level", 'zcl.command == "Move to Level"'],
  ["Report Attributes", 'zcl.command == "Report Attributes"'],
  ["link status", 'zbee_nwk.cmd.id == "Link Status"'],
  ["transport key", 'zbee_aps.cmd.id == "Transport Key"'],
  ["Device_annce", "zdp.device_announce"],
  ["ias zone", 'zcl.cluster == "IAS Zone"'],
])("%s searches by %s", ([typed, filter]) => {
  expect(filterForSearch(typed, capture)).toBe(filter);
  expect(() => compileFilter(filter, new FieldCatalogue(capture.definitions))).not.toThrow();
});

test.for(["zbee_nwk.scr", "toggle == 1", "no such thing", "12", "?"])(
  "%s is left to be refused as a filter",
  (typed) => {
    expect(filterForSearch(typed, capture)).toBeUndefined();
  },
);
