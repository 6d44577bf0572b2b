import { expect, test } from "vitest";
import { FieldCatalogue } from "../../../../analysis/filter/fields/catalogue.ts";
import { FieldReader } from "../../../../analysis/filter/fields/field-reader.ts";
import {
  wiresharkClusterNames,
  wiresharkClusters,
} from "../../../../analysis/filter/fields/wireshark/cluster-fields.ts";
import { nearestField } from "../../../../analysis/filter/nearest-field.ts";
import { hexOf } from "../../../../dissectors/notation.ts";
import { fieldText } from "../../../../dissectors/output/field-text.ts";
import { Definitions } from "../../../../dissectors/zcl/definitions.ts";
import { framesOfCluster, seeded } from "../../../support/cluster-frames.ts";
import { captureOf } from "../../../support/engine.ts";
import { needs } from "../../../support/outside.ts";
import { runTshark, zclFrame } from "../../../support/plain-frames.ts";

const definitions = new Definitions();
const catalogue = new FieldCatalogue(definitions);

/**
 * Arbitrary values make a count disagree with the list after it, or pick a reserved layout, and the two programs then
 * part ways. In these commands a field needs to agree in one frame, and not in all.
 */
const LOOSE =
  /\.(gp_(proxy|sink)_table_response|gp_pairing\w*|gp_commissioning_notification|gp_proxy_commissioning_mode|power_profile_state_\w+|schedule_snapshot|publish_day_profile|publish_special_days|pairing_response)$/;

test("each mapped field has tshark's value in a frame built for it, and another value in none", (context) => {
  const tshark = needs(context, "tshark");
  const frames = wiresharkClusters().flatMap(({ id }) => {
    const cluster = definitions.withId(id).find(({ definition }) => !definition.vendor);
    const made = framesOfCluster(cluster, (name) => (LOOSE.test(name) ? 60 : 10), 1, seeded(id));
    return [...made].map((bytes) => zclFrame(id, hexOf(bytes)));
  });
  const names = [...wiresharkClusterNames()].filter((name) => catalogue.find(name).kind !== "protocol");
  const asked = ["_ws.malformed", "frame.protocols", ...names].flatMap((name) => ["-e", name]);
  const rows = runTshark(tshark, frames, ["-T", "fields", ...asked]).split("\n");
  const capture = captureOf(frames);
  const reader = new FieldReader();
  const slots = names.map((name) => reader.want(catalogue.entry(name)));
  const layers = reader.want(catalogue.entry("frame.protocols"));
  const unconfirmed = new Set(names);
  const differences = new Map<string, string>();
  for (let number = 1; number <= frames.length; number++) {
    // That is what tshark prints for no bytes.
    const [malformed, protocols, ...cells] = rows[number - 1].replace(/<MISSING>,|,?<MISSING>/g, "").split("\t");
    const command = reader.read(capture, number).command?.filterName ?? "";
    const protocol = /zbee_zcl_[^:]+/;
    if (!malformed) expect(protocol.exec(String(layers.values[0]))?.[0]).toBe(protocol.exec(protocols)?.[0]);
    for (const [column, theirs] of cells.entries()) {
      const { field, values, count } = slots[column];
      if (theirs === "" || count === 0) continue;
      const ours = values.slice(0, count).map((value) => fieldText(field, value));
      if (ours.join() === theirs) unconfirmed.delete(field.name);
      else if (!malformed && !LOOSE.test(command))
        differences.set(field.name, `${field.name} in ${command}: ${ours}, not ${theirs}`);
    }
  }
  expect(names.length).toBeGreaterThan(1400);
  expect({ differences: [...differences.values()], unconfirmed: [...unconfirmed] }).toEqual({
    differences: [],
    unconfirmed: [],
  });
});

test("every field that the tables name is one of ours", () => {
  const missing = wiresharkClusters().flatMap(({ id, fields, instead = {} }) =>
    [...Object.values(fields).flatMap(({ sources }) => sources), ...Object.values(instead)]
      .map((name) => (name.startsWith("zcl.") ? name : `${catalogue.standardName(id)}.${name}`))
      .filter((name) => !catalogue.find(name)),
  );
  expect(missing).toEqual([]);
});

test.for([
  [0x0006, "18010a 0000 10 01", "zbee_zcl_general.onoff.attr.onoff", ["0x01"]],
  [0x0402, "18010a 0000 29 9cff", "zbee_zcl_meas_sensing.tempmeas.attr.value", ["-100"]],
  [0x0402, "100106 00 0000 29 0a00 2c01 3200", "zbee_zcl_meas_sensing.tempmeas.attr.value", ["50"]],
  [0x0500, "190100 0500 00 07 0000", "zbee_zcl_ias.zone.status", ["0x0005"]],
  [0x0500, "190100 0500 00 07 0000", "zbee_zcl_ias.zone.status.tamper", ["1"]],
  [0x0019, "190105 00 0b10 0100 01000000 00000000 03 aabbcc", "zbee_zcl_general.ota.image.data", ["aa:bb:cc"]],
  [0x0006, "1c5f11010a 0000 10 01", "zbee_zcl_general.onoff.attr.onoff", []],
  [0x0500, "180101 1000 00 f0 ffffffffffffffff", "zbee_zcl.attr.bytes", ["ffffffffffffffff"]],
  [0x0500, "180101 1000 00 f0 0102030405060708", "zbee_zcl.attr.bytes", ["0102030405060708"]],
] as const)("in cluster %i, %s gives %s the values %j", ([cluster, hex, name, expected]) => {
  const reader = new FieldReader();
  const slot = reader.want(catalogue.entry(name));
  reader.read(captureOf([zclFrame(cluster, hex)]), 1);
  expect(slot.values.slice(0, slot.count).map((value) => fieldText(slot.field, value))).toEqual(expected);
});

test.for([
  ["zbee_zcl_general.groups.group_list", "zcl.groups.get_group_membership_response.group_list"],
  ["zbee_zcl_general.binary_output_basic.attr.priority_array.bool", "zcl.binary_output_basic.priority_array"],
  ["zbee_zcl_general.onoff.attr.onof", "zbee_zcl_general.onoff.attr.onoff"],
  ["zbee_zcl_hvac.thermostat.attr.local_temperature", "zcl.thermostat.local_temperature"],
])("for %s, the hint offers %s", ([theirs, ours]) => {
  expect(catalogue.find(theirs)).toBeUndefined();
  expect(nearestField(theirs, catalogue)).toBe(ours);
});
