import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { describe, expect, it } from "vitest";
import { readCapture } from "../../../captures/read.ts";
import { join, switchKey, updateLinkKey } from "../../../captures/samples/joining.ts";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../../captures/samples/network.ts";
import { exportTo } from "../../../main/export/export.ts";
import { fixture, hex, inPieces, read } from "../../support/capture-files.ts";
import { scratchFolder } from "../../support/cli.ts";
import { captureOf, openCapture } from "../../support/engine.ts";
import { corpus, needs } from "../../support/outside.ts";
import { greenPowerFrame } from "../../support/plain-frames.ts";

const LINK_KEY = "f1e2d3c4b5a697887960514233241506";
const NEXT_KEY = "a1b2c3d4e5f60718293a4b5c6d7e8f90";
const LOCK_IEEE = "00:15:8d:00:01:a2:b3:c4";
const text = (characters) => Buffer.from(characters).toString("hex");

async function exported(capture, treatment) {
  const parts = [];
  const frames = Uint32Array.from({ length: capture.count }, (_, index) => index + 1);
  const report = await exportTo(
    { capture, frames, format: "pcapng", treatment },
    async (bytes) => void parts.push(bytes),
  );
  return { report, bytes: Buffer.concat(parts) };
}

/** Those of the values that the bytes hold, in either order. */
const found = (bytes, values) =>
  values.filter((value) =>
    [hex(value.replaceAll(":", "")), hex(value.replaceAll(":", "")).reverse()].some((form) => bytes.includes(form)),
  );

function tshark(bytes, fields, options = []) {
  const path = joinPath(scratchFolder(), "export.pcapng");
  writeFileSync(path, bytes);
  const args = ["-n", "-r", path, ...options, "-T", "fields", ...fields.flatMap((field) => ["-e", field])];
  return execFileSync("tshark", args, { encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 })
    .split("\n")
    .slice(0, -1);
}

function household() {
  const net = new SyntheticNetwork();
  const router = net.router();
  const lock = net.endDevice({ parent: router, ieee: LOCK_IEEE });
  join(net, lock);
  updateLinkKey(net, lock, LINK_KEY);
  net.zcl(net.coordinator, lock, 0x0101, `01 10 01 06 ${text("493817")}`, { apsSecurity: "link" });
  net.zcl(lock, net.coordinator, 0x0501, `01 11 00 03 04 ${text("7261")} 01`);
  switchKey(net, NEXT_KEY);
  net.zcl(lock, net.coordinator, 0x0402, "18 12 0a 0000 29 6608");
  return { net, lock, router };
}

describe("a decrypted export", () => {
  it("holds no key, PIN or arm code, not even a tunnelled key", async () => {
    const { bytes, report } = await exported(captureOf(household().net.frames), "decrypted");
    expect(found(bytes, [SYNTHETIC_KEY, LINK_KEY, NEXT_KEY, text("493817"), text("7261")])).toEqual([]);
    expect(
      found(bytes, [`0110 01 06 ${text("******")}`, `0111 00 03 04 ${text("****")} 01`, "18120a0000296608"]),
    ).toHaveLength(3);
    expect(report.cleaned).toMatchObject({ undecrypted: 0, damaged: 0 });
  });

  it("reads in tshark with no keys as the original does with all of them", async (context) => {
    needs(context, "tshark");
    const { net } = household();
    const { bytes } = await exported(captureOf(net.frames), "decrypted");
    const fields = [
      "frame.time_epoch",
      "wpan.fcs_ok",
      "zbee_aps.cmd.id",
      "zbee_zdp.seqno",
      "zbee_zcl.cmd.tsn",
      "_ws.malformed",
    ];
    const keys = [text("ZigBeeAlliance09"), SYNTHETIC_KEY, LINK_KEY, NEXT_KEY].flatMap((key) => [
      "-o",
      `uat:zigbee_pc_keys:"${key}","Normal",""`,
    ]);
    expect(tshark(bytes, fields)).toEqual(tshark(net.pcapng(), fields, keys));
    expect(tshark(bytes, ["frame.number"], ["-Y", "zbee.sec.field"])).toEqual([]);
  });

  it("blanks a PIN that lies across fragments, and fragments of a lock's message that is not whole", async () => {
    const { net, lock } = household();
    const setPin = (pin) => `01 20 05 0100 01 00 08 ${text(pin)}`;
    net.zcl(net.coordinator, lock, 0x0101, setPin("97531864"), { fragmentSize: 12 });
    net.zcl(net.coordinator, lock, 0x0101, setPin("24680135"), { fragmentSize: 12, missFragments: [0] });
    net.zcl(lock, net.coordinator, 0x0000, `18 21 0a 0500 42 0c ${text("Front door 1")}`, { fragmentSize: 12 });
    const { bytes } = await exported(captureOf(net.frames), "decrypted");
    const parts = ["9753", "1864", "0135", "Front", " door 1"];
    expect(found(bytes, parts.map(text))).toEqual(["Front", " door 1"].map(text));
  });

  it("blanks what it cannot explain in a lock's messages, and a known key wherever it lies", async () => {
    const { net, lock } = household();
    net.zcl(net.coordinator, lock, 0x0101, `05 3412 22 f0 ${text("555123")}`);
    net.zcl(net.coordinator, lock, 0x0101, `01 23 01 09 ${text("808182")}`);
    net.zcl(lock, net.coordinator, 0xfc99, `05 3412 24 07 c0ffee ${SYNTHETIC_KEY}`);
    const { bytes } = await exported(captureOf(net.frames), "decrypted");
    expect(found(bytes, [text("555123"), text("808182"), SYNTHETIC_KEY, "c0ffee"])).toEqual(["c0ffee"]);
  });

  it("opens a Green Power frame, and blanks the key that its device announced", async () => {
    const key = "c0c1c2c3c4c5c6c7c8c9cacbcccdcecf";
    const frames = ["8c 18 21436587 02000000 83 ca4324dd", `0c 21436587 e0 02 81 33 ${key}`].map(greenPowerFrame);
    const { data } = await read((await exported(captureOf(frames), "decrypted")).bytes);
    expect(data.map((frame) => frame.slice(14))).toEqual(["8c002143658720", `0c21436587e0028133${"00".repeat(16)}`]);
  });

  it("keeps the place of damaged frames and of those that no key opens, but not their content", async () => {
    const net = new SyntheticNetwork();
    net.zcl(net.coordinator, net.router(), 0x0006, "01 2a 02", { noMacAck: true });
    net.raw(`4188 07 ffff ffff 0000 ${LINK_KEY}`, { badFcs: true });
    const { bytes, report } = await exported(captureOf(net.frames), "decrypted");
    const { frames } = await read(bytes);
    expect(frames).toHaveLength(net.frames.length);
    expect(frames[0].data).toMatch(/(00){15}$/);
    expect(frames.at(-1)).toMatchObject({ data: `418807${"00".repeat(22)}`, fcs: "bad" });
    expect(report.cleaned).toMatchObject({ decrypted: 0, damaged: 1 });
  });
});

it("an anonymised export gives each address one pseudonym, in headers, fields, text and vendors' bytes", async () => {
  const { net, lock, router } = household();
  net.zcl(lock, net.coordinator, 0xfc99, "05 3412 24 07 00158d0001a2b3c4");
  net.zcl(lock, net.coordinator, 0x0000, `18 25 0a 0e00 42 10 ${text("00158D0001A2B3C4")}`);
  const { bytes } = await exported(captureOf(net.frames), "anonymised");
  expect(found(bytes, [lock.ieee, router.ieee, net.coordinator.ieee, text("01A2B3C4")])).toEqual([]);

  const { frames } = await read(bytes);
  const again = captureOf(
    frames.map((frame) => ({ ...frame, buffer: hex(`${frame.data}0000`), start: 0, end: frame.data.length / 2 })),
  );
  const pseudonym = again.knowledge.nodes.at(net.pan, lock.address, again.count).ieee;
  expect(pseudonym).toMatch(/^00:15:8d:00:00:00:00:0\d$/);
  expect(bytes.includes(hex(`2407${pseudonym.replaceAll(":", "")}`))).toBe(true);
  expect(bytes.includes(pseudonym.replaceAll(":", "").toUpperCase())).toBe(true);
});

it("an unchanged export counts the frames that carry a key, even one that cannot be opened here", async () => {
  const net = new SyntheticNetwork();
  const { transportKey } = join(net, net.router({ linkKey: LINK_KEY }));
  const { report } = await exported(captureOf(net.frames), "unchanged");
  expect(report.keys).toEqual({ count: 1, first: transportKey.frame });
});

it("messages from a log are still known as such after an export", async () => {
  const capture = captureOf([]);
  await readCapture(
    { name: "log", stream: inPieces(fixture("zigbee2mqtt-ember.log")) },
    { frame: (frame) => capture.append(frame), warning() {} },
  );
  const { frames } = await read((await exported(capture, "anonymised")).bytes);
  expect(frames).toEqual(
    (await read(fixture("zigbee2mqtt-ember.log"))).frames.map((frame) => ({ ...frame, sniffer: 1 })),
  );
});

it("real captures, anonymised, show tshark every ZCL frame and hold no key or address", async (context) => {
  needs(context, "tshark");
  const faults = [];
  for (const entry of corpus(context).filter(({ file }) =>
    /^(abeille|killerbee-c|whad-.*prov|zbtk|zleaks-echo-lock|silabs-app.*ng)/.test(file),
  )) {
    const capture = await openCapture(entry);
    const { bytes } = await exported(capture, "anonymised");
    const addresses = new Set();
    const expected = [];
    for (let number = 1; number <= capture.count; number++) {
      const { mac, nwk, sound, protocol, zcl } = capture.packet(number);
      if (sound) for (const address of [mac.sourceIeee, nwk.security.sourceIeee]) addresses.add(address);
      if (sound && protocol === "zcl" && zcl.sequence >= 0) expected.push(`${number}\t${zcl.sequence}`);
    }
    const real = [...addresses].filter((address) => address && new Set(address.split(":")).size > 4);
    const theirs = new Set(tshark(bytes, ["frame.number", "zbee_zcl.cmd.tsn"]));
    const leaks = found(bytes, [...entry.keys.map((key) => key.hex), ...real]);
    const unread = expected.filter((line) => !theirs.has(line));
    if (leaks.length + unread.length > 0) faults.push({ file: entry.file, leaks, unread: unread.slice(0, 5) });
  }
  expect(faults).toEqual([]);
});
