import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FieldCatalogue } from "../../../../analysis/filter/fields/catalogue.ts";
import { FieldReader } from "../../../../analysis/filter/fields/field-reader.ts";
import type { Capture } from "../../../../analysis/store/capture.ts";
import { bytesOfHex } from "../../../../dissectors/notation.ts";
import { fieldText } from "../../../../dissectors/output/field-text.ts";
import { scratchFolder } from "../../../support/cli.ts";
import { captureOf, openCapture } from "../../../support/engine.ts";
import { needs } from "../../../support/outside.ts";
import { plainFrame, zclFrame } from "../../../support/plain-frames.ts";

function cellsOf(capture: Capture, number: number, names: string[]) {
  const catalogue = new FieldCatalogue(capture.definitions);
  const reader = new FieldReader();
  const slots = names.map((name) => reader.want(catalogue.entry(name)));
  reader.readValues(capture, number);
  return slots.map(({ field, values, count }) =>
    values
      .slice(0, count)
      .map((value) => fieldText(field, value))
      .join(),
  );
}

const ADDRESSED = "01 621a 0000 2b1a";
const SKKE = `4188 ${ADDRESSED} 0800 0000 2b1a 1e 01  01 07`;
const [IEEE, SIXTEEN] = ["0102030405060708", "000102030405060708090a0b0c0d0e0f"];

test.for([
  // Bit 5 of the security control suppresses the counter only from the 2015 revision on.
  [`4998 ${ADDRESSED} 25 07000000 aabb 11223344`, "wpan.aux_sec.frame_counter", "7"],
  [`49a8 ${ADDRESSED} 25 07000000 aabb 11223344`, "wpan.aux_sec.frame_counter", ""],
  [`4998 ${ADDRESSED} 25 07000000 aabb 11223344`, "wpan.mic", "11223344"],
  [`4998 ${ADDRESSED} 25 07000000 aabb 11223344`, "data.data", "aabb"],
  [`${SKKE} 01 ${IEEE} ${IEEE} ${SIXTEEN}`, "zbee_aps.cmd.challenge", SIXTEEN],
  [`${SKKE} 03 ${IEEE} ${IEEE} ${SIXTEEN}`, "zbee_aps.cmd.mac", SIXTEEN],
])("in %s, %s is %j", ([hex, name, value]) => {
  expect(cellsOf(captureOf([plainFrame(hex)]), 1, [name])).toEqual([value]);
});

test("the command of a cluster that Wireshark lacks is its data, though we read it", () => {
  const capture = captureOf([zclFrame(0x0102, "010105 32"), zclFrame(0x0006, "010102")]);
  const names = ["frame.protocols", "data.data", "data.len", "zbee_zcl_general.onoff"];
  expect([1, 2].map((number) => cellsOf(capture, number, names))).toEqual([
    ["wpan:zbee_nwk:zbee_aps:zbee_zcl:data", "32", "1", ""],
    ["wpan:zbee_nwk:zbee_aps:zbee_zcl:zbee_zcl_general.onoff", "", "", "zbee_zcl_general.onoff"],
  ]);
});

test("ZEP's fields, and the protocols around it, are tshark's in both versions", async (context) => {
  const ack = "05 020007 d0ea";
  const records = [
    `4558 01 0f 1234 00 c8 00000000000000 ${ack}`,
    `4558 02 01 13 fffe 00 97 d84fae1880000000 01341a95 00000000000000000000 ${ack}`,
  ].map((zep) => {
    const size = (headers: number) => (bytesOfHex(zep).length + headers).toString(16).padStart(2, "0");
    const ip = `4500 00${size(28)} 0000 0000 40 11 0000 0a000001 0a000002  455a 455a 00${size(8)} 0000`;
    return `01000000 00000000 ${size(42)}000000 ${size(42)}000000 ffffffffffff 020000000001 0800 ${ip} ${zep}`;
  });
  const path = join(scratchFolder(), "zep.pcap");
  writeFileSync(path, bytesOfHex(`d4c3b2a1 02000400 00000000 00000000 ffff0000 01000000 ${records.join("")}`));
  const capture = await openCapture(path);
  const zep = new FieldCatalogue(capture.definitions).all().filter(({ name }) => name.startsWith("zep."));
  const names = ["frame.protocols", "frame.cap_len", "wpan.frame_length", ...zep.map(({ name }) => name)];
  const options = ["-r", path, "-T", "fields", ...names.flatMap((name) => ["-e", name])];
  const theirs = execFileSync(needs(context, "tshark"), options, { encoding: "utf8", stdio: "pipe" });
  expect(zep.length).toBe(10);
  expect([1, 2].map((number) => `${cellsOf(capture, number, names).join("\t")}\n`).join("")).toBe(theirs);
});
