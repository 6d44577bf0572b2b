import { expect, test, vi } from "vitest";
import { FieldCatalogue } from "../../../analysis/filter/fields/catalogue.ts";
import { FieldReader } from "../../../analysis/filter/fields/field-reader.ts";
import type { Capture } from "../../../analysis/store/capture.ts";
import { HeaderIndex, isIndexed } from "../../../analysis/store/header-index.ts";
import { busyNetwork } from "../../../captures/samples/busy.ts";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { HEADER_FIELDS } from "../../../dissectors/field.ts";
import { bytesOfHex } from "../../../dissectors/notation.ts";
import { captureOf, openCapture } from "../../support/engine.ts";
import { corpus, SAMPLE } from "../../support/outside.ts";
import { greenPowerFrame, plainFrame, zclFrame } from "../../support/plain-frames.ts";
import { numbersIn, select } from "../filter/selecting.ts";

function expectSameAsDissected(capture: Capture, label: string) {
  const catalogue = new FieldCatalogue(capture.definitions);
  const entries = HEADER_FIELDS.map(({ name }) => catalogue.entry(name));
  const reader = new FieldReader();
  const slots = entries
    .filter(({ headers, inBodies }) => headers.every(isIndexed) && !inBodies)
    .map((entry) => reader.want(entry));
  const reading = () =>
    slots.flatMap(({ field, values, count }) => (count ? `${field.name}=${values.slice(0, count)}` : [])).join(" ");
  const index = new HeaderIndex(capture).advance(1500);
  for (let number = 1; number <= index.count; number++) {
    reader.readValues(capture, number, undefined, index);
    const indexed = reading();
    reader.read(capture, number);
    if (indexed !== reading()) expect(indexed, `${label}, frame ${number}`).toBe(reading());
  }
}

test("gives every header field as the dissector does", async () => {
  expectSameAsDissected(await openCapture(SAMPLE), "the sample");
  const cutShort = plainFrame("4188 01 621a 0000 2b1a 0800 00");
  expectSameAsDissected(captureOf([greenPowerFrame("0c 78563412 22"), cutShort]), "odd frames");
});

test("does so in every real capture", async (context) => {
  for (const entry of corpus(context)) expectSameAsDissected(await openCapture(entry), entry.file);
});

/** Each field that some frame has without an APS header, read alone, so that no other makes the reader look there. */
function expectNoneMissed(capture: Capture, checked: Set<string>) {
  const catalogue = new FieldCatalogue(capture.definitions);
  const all = new FieldReader();
  const names = catalogue.all().map(({ name }) => name);
  const slots = names.filter((name) => !checked.has(name)).map((name) => all.want(catalogue.entry(name)));
  for (let number = 1; number <= Math.min(300, capture.count); number++) {
    if (capture.hasUpperLayers(number)) continue;
    all.read(capture, number);
    for (const { field, count } of slots.filter(({ field, count }) => count > 0 && !checked.has(field.name))) {
      const alone = new FieldReader();
      const slot = alone.want(catalogue.entry(field.name));
      alone.readValues(capture, number);
      expect(slot.count, field.name).toBe(count);
      checked.add(field.name);
    }
  }
}

test("passes over a frame with nothing above NWK only if it can have no field asked for", async () => {
  const checked = new Set<string>();
  expectNoneMissed(await openCapture(SAMPLE), checked);
  expect([...checked]).toEqual(expect.arrayContaining(["zbee.sec.key_id", "zbee_nwk.cmd.id", "zbee_beacon.depth"]));
});

test("and does so in real captures", async (context) => {
  const checked = new Set<string>();
  for (const entry of corpus(context).slice(0, 12)) expectNoneMissed(await openCapture(entry), checked);
  expect(checked.size).toBeGreaterThan(50);
});

test("spares dissecting all frames but those whose body is asked about", () => {
  const capture = captureOf([zclFrame(0x0006, "01 01 02"), zclFrame(0x0402, "18 02 0a 0000 29 c409", 0x3c4d)]);
  const index = new HeaderIndex(capture).advance();
  const packet = vi.spyOn(capture, "packet");
  expect(select(capture, "zbee_nwk.src == 0x3c4d && zbee_zcl.ddr == 1 && frame.len > 3", undefined, index)).toEqual([
    2,
  ]);
  expect(select(capture, 'zcl.command == "Toggle"', undefined, index)).toEqual([1]);
  expect(packet).not.toHaveBeenCalled();
  expect(select(capture, "zcl.temperature_measurement.measured_value == 25", undefined, index)).toEqual([2]);
  expect(packet.mock.calls.map(([number]) => number)).toEqual([2]);
});

test("is not trusted for frames that it has not seen, or that a key has opened since", () => {
  const capture = captureOf(busyNetwork({ frames: 300, devices: 4, revealKey: false }));
  const index = new HeaderIndex(capture).advance(100);
  expect(select(capture, "wpan", undefined, index)).toEqual(numbersIn(capture));
  expect(select(capture, "zbee_zcl", undefined, index.advance())).toEqual([]);
  capture.addKey({ bytes: bytesOfHex(SYNTHETIC_KEY), kind: "network", source: "given", origin: "the test" });
  capture.settle();
  expect(select(capture, "zbee_zcl", undefined, index).length).toBe(capture.zclFrames);
  expect(capture.zclFrames).toBeGreaterThan(20);
});
