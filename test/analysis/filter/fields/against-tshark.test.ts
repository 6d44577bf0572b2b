import { execFileSync } from "node:child_process";
import { expect, type TestContext, test } from "vitest";
import { FieldCatalogue } from "../../../../analysis/filter/fields/catalogue.ts";
import { FieldReader } from "../../../../analysis/filter/fields/field-reader.ts";
import { fieldText } from "../../../../dissectors/output/field-text.ts";
import { Definitions } from "../../../../dissectors/zcl/definitions.ts";
import { needs } from "../../../support/outside.ts";
import { disputedFrames, openInBoth } from "../../../support/tshark.ts";

const catalogue = new FieldCatalogue(new Definitions());
let declared: Map<string, { type: string; base: string }> | undefined;

/** Our fields that tshark has too, with its type and base for each. */
function sharedFields(context: TestContext) {
  declared ??= new Map(
    execFileSync(needs(context, "tshark"), ["-G", "fields"], { encoding: "utf8", maxBuffer: 2 ** 28, stdio: "pipe" })
      .match(/^F\t[^\t]*\t(zbee|wpan\.|frame\.).*/gm)
      .map((line) => line.split("\t"))
      .map(([, , name, type, , base]) => [name, { type, base }]),
  );
  return catalogue.all().flatMap((field) => (declared.has(field.name) ? { field, ...declared.get(field.name) } : []));
}

test("a number that has Wireshark's name has its base and width", (context) => {
  // Wireshark 4.0 reads only one of this field's two bytes.
  const numbers = sharedFields(context).filter(
    ({ type, field }) => /^FT_U?INT\d/.test(type) && field.name !== "zbee_zcl_general.touchlink.profile_id",
  );
  expect(numbers.length).toBeGreaterThan(300);
  expect(numbers.map(({ field }) => `${field.name} ${field.kind} ${field.digits}`)).toEqual(
    numbers.map(
      ({ field, type, base }) => `${field.name} number ${/^BASE_HEX/.test(base) ? Number(/\d+/.exec(type)) / 4 : 0}`,
    ),
  );
});

/** We give these for every cluster, and Wireshark only where it has no field of the cluster's own. */
const WIDER = /^zbee_zcl\.(cs\.cmd\.id|attr\.(id|boolean|(u?int|bitmap)\d+))$/;
const DIFFERENT = [
  // We give more: each key and where it came from, bytes for a flag, and acks without being asked.
  ...[
    "zbee.sec.key",
    "zbee.sec.decryption_key",
    "zbee_sec.encrypted_payload",
    "wpan.fcs.bad",
    "wpan.ack_in",
    "wpan.ack_to",
  ],
  // Wireshark 4.0 gives two bits this name, and an IEEE address as bytes.
  ...["zbee_zdp.server.bak_bind", "zbee_zcl.attr.bytes"],
];

test.for([
  "the sample",
  "abeille-zigate-keyfob-join.pcapng",
  "silabs-joining-well-known-key.pcapng",
  "zleaks-echo-lock-yale-event.pcapng",
])("each field with Wireshark's name prints as in tshark, in %s", async (name, context) => {
  const fields = sharedFields(context).filter(({ field }) => !DIFFERENT.includes(field.name));
  const { capture, tshark } = await openInBoth(context, name);
  const rows = await tshark("-T", "fields", ...fields.flatMap(({ field }) => ["-e", field.name]));
  expect(rows.length).toBe(capture.count);
  const reader = new FieldReader();
  const slots = fields.map(({ field }) => reader.want(catalogue.entry(field.name)));
  const disputed = disputedFrames(capture);
  const firstDifferences = new Map<string, string>();
  for (const [index, row] of rows.entries()) {
    if (disputed.has(index + 1)) continue;
    reader.read(capture, index + 1);
    for (const [column, theirs] of row.split("\t").entries()) {
      const { field, values, count } = slots[column];
      const ours = values.slice(0, count).map((value) => fieldText(field, value));
      const agree = WIDER.test(field.name)
        ? theirs === "" || theirs.split(",").every((value) => ours.includes(value))
        : ours.join() === theirs;
      if (!agree && !firstDifferences.has(field.name))
        firstDifferences.set(field.name, `${field.name} in frame ${index + 1}: "${ours}", not "${theirs}"`);
    }
  }
  expect([...firstDifferences.values()]).toEqual([]);
});
