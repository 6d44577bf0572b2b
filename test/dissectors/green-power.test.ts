import { createCipheriv } from "node:crypto";
import { describe, expect, test } from "vitest";
import { sourceOf } from "../../dissectors/output/summary.ts";
import { captureOf, decodeZcl } from "../support/engine.ts";
import { needs } from "../support/outside.ts";
import { greenPowerFrame, plainFrame, readByBoth, summariesOf, zclFrame } from "../support/plain-frames.ts";

const bytes = (hex) => Buffer.from(hex.replaceAll(" ", ""), "hex");

function seal(key, nonce, header, payload) {
  const cipher = createCipheriv("aes-128-ccm", bytes(key), bytes(nonce), { authTagLength: 4 });
  cipher.setAAD(bytes(header), { plaintextLength: bytes(payload).length });
  return Buffer.concat([cipher.update(bytes(payload)), cipher.final(), cipher.getAuthTag()]).toString("hex");
}

const CASES = [
  ["0c 78563412 22", "Toggle"],
  ["0c 78563412 12", "Recall Scene 2"],
  ["8c 10 21436587 02000000 20 cf787e72", "Off"],
  ["0c 78563412 32 10 0500", "Step Up size 16, transition time 0.5 s"],
  ["0c 78563412 69 05", "Press contacts 0, 2"],
  ["0c 78563412 a0 0204 0000 29 5607", "Attribute Report MeasuredValue 18.78 °C"],
  ["4d e3 e4", "Channel Request Next: 15, After that: 25"],
  ["0d f3 09", "Channel Configuration Channel: 20"],
  [
    "0c 78563412 e0 02 85 f2 000102030405060708090a0b0c0d0e0f 11223344 05000000 0d 2110 02 2021 11 0000 0600",
    "Commissioning On/off switch",
  ],
  ["8c 80 78563412 f0 01 621a", "Commissioning Reply PAN 0x1a62"],
];

describe("frames", () => {
  test.for(CASES)("%s reads as: %s", ([hex, summary]) => {
    const packet = captureOf([greenPowerFrame(hex)]).packet(1);
    packet.body();
    expect(packet.problems).toEqual([]);
    expect(summariesOf([greenPowerFrame(hex)])).toEqual([summary]);
  });

  test("the source is the device's ID", () => {
    expect(sourceOf(captureOf([greenPowerFrame("0c 78563412 22")]).packet(1))).toBe("0x12345678");
  });

  test("a frame that ends inside its MIC is reported", () => {
    const { problems } = captureOf([greenPowerFrame("8c 10 21436587 02000000 20 cf")]).packet(1);
    expect(problems.map(({ message }) => message)).toEqual([
      "Cut short in MIC: the frame has 19 bytes, and needs at least 21",
    ]);
  });

  test("the fields that have Wireshark's names have its values", (context) => {
    const { ours, theirs } = readByBoth(
      needs(context, "tshark"),
      CASES.map(([hex]) => greenPowerFrame(hex)),
      "zbee_nwk_gp.",
    );
    expect(ours).toEqual(theirs);
  });
});

describe("encryption", () => {
  const KEY = "00112233445566778899aabbccddeeff";
  const WELL_KNOWN = "5a6967426565416c6c69616e63653039";
  const header = "8c 38 78563412 09000000";
  const toggle = greenPowerFrame(header + seal(KEY, "78563412 78563412 09000000 05", header, "22"));
  const wrapped = seal(WELL_KNOWN, "78563412 78563412 78563412 05", "78563412", KEY);

  test("the specification's example opens with its key", () => {
    const frame = greenPowerFrame("8c 18 21436587 02000000 83 ca4324dd");
    expect(summariesOf([frame], ["c0c1c2c3c4c5c6c7c8c9cacbcccdcecf"])).toEqual(["Off"]);
  });

  test("the specification's example of a wrapped key is made as those below are", () => {
    expect(seal(WELL_KNOWN, "78563412 78563412 78563412 05", "78563412", "c0c1c2c3c4c5c6c7c8c9cacbcccdcecf")).toBe(
      "7d177bd29ea0fda6b017036587dc260061f163a9",
    );
  });

  test("without the key, the frame says so", () => {
    expect(summariesOf([toggle])).toEqual(["Encrypted command: no key fits"]);
  });

  test.for([
    ["in the clear", greenPowerFrame(`0c 78563412 e0 02 81 33 ${KEY}`)],
    ["under the well-known link key", greenPowerFrame(`0c 78563412 e0 02 81 73 ${wrapped}`)],
    [
      "in a reply to the device",
      greenPowerFrame(
        `8c 80 78563412 f0 1e ${seal(WELL_KNOWN, "00000000 78563412 07000000 05", "78563412", KEY)} 07000000`,
      ),
    ],
    ["by way of a proxy", zclFrame(0x0021, `11 01 04 0000 78563412 01000000 e0 17 02 81 73 ${wrapped}`)],
    ["in a sink's GP Pairing", zclFrame(0x0021, `19 01 01 488600 78563412 840b 02 ${KEY}`)],
  ])("a key sent %s opens the frames before it", ([, carrier]) => {
    expect(summariesOf([toggle, carrier])[0]).toBe("Toggle");
  });

  test("a device that goes by its IEEE address has it in the nonce", () => {
    const ieee = "1122334455667788";
    const start = "8c 1a 0a 02000000";
    const frame = plainFrame(`41c8 02 ffff ffff ${ieee} ${start} ${seal(KEY, `${ieee} 02000000 05`, start, "21")}`);
    expect(summariesOf([frame], [KEY])).toEqual(["On"]);
  });
});

describe("the cluster", () => {
  test("a payload length of 0xff means no payload", () => {
    const { summary, problems } = decodeZcl(0x0021, "11 00 00 a014 fef44600 e5040000 10 ff");
    expect([summary, problems]).toEqual(["GP Notification Recall Scene 0 from 0x0046f4fe", []]);
  });

  test("a notification's payload is read as the device's command, and the proxy after it", () => {
    const { payload, problems } = decodeZcl(0x0021, "11 00 00 0040 78563412 01000000 a0 07 0204 0000 29 5607 2b1a d8");
    expect(JSON.stringify(payload.payload)).toContain('"value":18.78');
    expect([payload.proxy.raw, problems]).toEqual([0x1a2b, []]);
  });

  test("a command that the proxy could not decrypt is not given a name", () => {
    const { payload } = decodeZcl(0x0021, "11 00 04 3002 78563412 01000000 22 00 11223344");
    expect([payload.command, payload.encryptedCommand.raw, payload.mic.raw]).toEqual([undefined, 0x22, 0x44332211]);
  });

  test("a proxy table's entries have the fields that their options announce", () => {
    const { payload, problems } = decodeZcl(0x0021, "11 00 0b 00 01 00 01 3801 78563412 09000000 01 840b ffff 00");
    expect(Object.keys(payload.entries[0])).toEqual(["options", "sourceId", "frameCounter", "groups", "radius"]);
    expect(problems).toEqual([]);
  });
});
