import { createCipheriv } from "node:crypto";
import { describe, expect, it } from "vitest";
import { Capture } from "../../../analysis/store/capture.ts";
import { busyNetwork } from "../../../captures/samples/busy.ts";
import { announce, join, rejoin, switchKey, updateLinkKey } from "../../../captures/samples/joining.ts";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../../captures/samples/network.ts";
import { bytesOfHex, hexOf } from "../../../dissectors/notation.ts";
import { summarise } from "../../../dissectors/output/summary.ts";
import { captureOf } from "../../support/engine.ts";

const OTHER_KEY = "00112233445566778899aabbccddeeff";
const summaryOf = (capture: Capture, frame: number) => summarise(capture.packet(frame));
const given = (hex: string) =>
  ({ bytes: bytesOfHex(hex), kind: "unknown", source: "given", origin: "the test" }) as const;

function home() {
  const net = new SyntheticNetwork();
  return { net, hub: net.coordinator, lamp: net.router({ address: 0x1a2b }) };
}

describe("keys", () => {
  it("opens earlier frames with a key from a later join, tunnelled through a router", () => {
    const { net, hub, lamp } = home();
    const toggle = net.zcl(hub, lamp, 6, "01 2a 02");
    expect(summaryOf(captureOf(net.frames), toggle.frame)).toBe("Encrypted data: no key fits");
    join(net, net.endDevice({ parent: lamp }));
    const capture = captureOf(net.frames);
    expect(summaryOf(capture, toggle.frame)).toBe("Toggle");
    expect(capture.undecrypted.length).toBe(0);
  });

  it("follows a chain of keys: a new network key, then a link key sent under it", () => {
    const { net, hub, lamp } = home();
    switchKey(net, OTHER_KEY);
    updateLinkKey(net, lamp, "ffeeddccbbaa99887766554433221100");
    const locked = net.zcl(hub, lamp, 6, "01 2a 01", { apsSecurity: "link" });
    const capture = captureOf(net.frames);
    const revision = capture.revision;
    capture.addKey(given(SYNTHETIC_KEY));
    capture.settle();
    expect(summaryOf(capture, locked.frame)).toBe("On");
    expect(capture.revision).toBeGreaterThan(revision);
  });

  it("keeps the bytes as captured beside the decrypted ones", () => {
    const { net, hub, lamp } = home();
    net.zcl(hub, lamp, 6, "01 2a 02");
    const capture = captureOf(net.frames, [SYNTHETIC_KEY]);
    const { buffer, start, end } = capture.frame(1);
    expect(hexOf(buffer, start, end)).toBe(hexOf(net.frames[0].buffer, net.frames[0].start, net.frames[0].end));
    const { bytes, length } = capture.packet(1);
    expect(hexOf(bytes, length - 7, length - 4)).toBe("012a02");
  });

  it("opens every frame of a sender whose earlier frames no key fits, among 200 keys", () => {
    const { net, hub, lamp } = home();
    for (let index = 0; index < 20; index++) net.zcl(hub, lamp, 6, "01 2a 00");
    net.key = Buffer.from(OTHER_KEY, "hex");
    const later = Array.from({ length: 300 }, () => net.zcl(hub, lamp, 6, "01 2a 01").frame);
    const wrong = Array.from({ length: 199 }, (_, index) => index.toString(16).padStart(32, "0"));
    const capture = captureOf(net.frames, [...wrong, OTHER_KEY]);
    expect(new Set(later.map((frame) => summaryOf(capture, frame)))).toEqual(new Set(["On"]));
    expect(capture.undecrypted.length).toBe(20);
  });

  it("unwraps the network key that touchlink sends under the certification key", () => {
    const { net, hub, lamp } = home();
    const aes = (key: Buffer, hex: string) => createCipheriv("aes-128-ecb", key, null).update(Buffer.from(hex, "hex"));
    const transportKey = aes(
      Buffer.from("c0c1c2c3c4c5c6c7c8c9cacbcccdcecf", "hex"),
      "3eaa20093eaa200988762fb188762fb1",
    );
    const zeros = (count: number) => "00".repeat(count);
    net.interPan(lamp, hub, 0x1000, `19 01 01 0920aa3e 00 05 00 0080 b12f7688 ${zeros(8)} 00 0b 621a 2b1a 00 00`);
    net.interPan(
      hub,
      lamp,
      0x1000,
      `11 02 12 0920aa3e ${zeros(8)} 0f ${aes(transportKey, SYNTHETIC_KEY).toString("hex")} 00 0b 621a 2b1a ${zeros(12)}`,
    );
    const toggle = net.zcl(hub, lamp, 6, "01 2a 02");
    expect(summaryOf(captureOf(net.frames), toggle.frame)).toBe("Toggle");
  });
});

describe("devices", () => {
  it("stay one across a rejoin under a new address, and apart when an address is reused", () => {
    const { net, hub, lamp } = home();
    const before = net.zcl(lamp, hub, 0, "18 01 0a 05 00 42 04 4c 61 6d 70");
    rejoin(net, lamp, { address: 0x3c4d });
    const after = net.zcl(lamp, hub, 6, "18 02 0a 00 00 10 01");
    const newcomer = announce(net, net.router({ address: 0x1a2b }));
    const capture = captureOf(net.frames, [SYNTHETIC_KEY]);
    const node = capture.packet(before.frame).node(0x1a2b);
    expect(capture.packet(after.frame).node(0x3c4d)).toBe(node);
    expect(node && capture.labelOf(node)).toBe("Lamp (0x3c4d)");
    expect(capture.packet(newcomer.frame).node(0x1a2b)).not.toBe(node);
  });

  it("stay who they were when the network takes a new PAN id", () => {
    const { net, hub, lamp } = home();
    const before = net.zcl(lamp, hub, 6, "18 01 0a 00 00 10 01");
    net.nwkCommand(hub, 0xffff, "0a 01 0102030405060708 01 3412");
    net.pan = 0x1234;
    const after = net.zcl(lamp, hub, 6, "18 02 0a 00 00 10 01");
    const capture = captureOf(net.frames, [SYNTHETIC_KEY]);
    const node = capture.packet(before.frame).node(0x1a2b);
    expect(capture.packet(after.frame)).toMatchObject({ pan: 0x1234 });
    expect(capture.packet(after.frame).node(0x1a2b)).toBe(node);
  });

  it("stay who they were over two changes of PAN id, when a late key reveals the first", () => {
    const { net, hub, lamp } = home();
    const before = net.zcl(lamp, hub, 6, "18 01 0a 00 00 10 01");
    net.nwkCommand(hub, 0xffff, "0a 01 0102030405060708 01 3412");
    const early = net.frames.length;
    net.pan = 0x1234;
    net.nwkCommand(hub, 0xffff, "0a 01 0102030405060708 02 7856");
    net.pan = 0x5678;
    const after = net.zcl(lamp, hub, 6, "18 02 0a 00 00 10 01");
    const capture = captureOf(net.frames.slice(0, early), []);
    capture.addKey({ bytes: bytesOfHex(SYNTHETIC_KEY), kind: "network", source: "given", origin: "a test" });
    for (const frame of net.frames.slice(early)) capture.append(frame);
    capture.settle();
    const node = capture.packet(before.frame).node(0x1a2b);
    expect(capture.packet(after.frame).node(0x1a2b)).toBe(node);
  });
});

describe("fragments", () => {
  const text = "a long date code that needs three blocks";
  const report = `18 01 0a 06 00 42 28 ${Buffer.from(text).toString("hex")}`;

  it("are read as one message on the frame that completes it", () => {
    const { net, hub, lamp } = home();
    const { frames } = net.zcl(lamp, hub, 0, report, { fragmentSize: 20 });
    const capture = captureOf(net.frames, [SYNTHETIC_KEY]);
    expect(frames.map((frame) => summaryOf(capture, frame))).toEqual([
      "Fragment 1 of 3",
      "Fragment 2",
      `Report DateCode "${text}"`,
    ]);
    expect(capture.tree(frames[2]).at(-1)).toMatchObject({
      label: "Report Attributes",
      reassembled: true,
      start: 3,
      end: 47,
    });
  });

  it("stay fragments when one was not heard", () => {
    const { net, hub, lamp } = home();
    const { frames } = net.zcl(lamp, hub, 0, report, { fragmentSize: 20, missFragments: [1] });
    const capture = captureOf(net.frames, [SYNTHETIC_KEY]);
    expect(frames.map((frame) => summaryOf(capture, frame))).toEqual(["Fragment 1 of 3", "Fragment 3"]);
  });
});

it("reads the same whether it holds all frames or lets go of them in batches", () => {
  const frames = [...busyNetwork({ frames: 40_000, devices: 10 })];
  const whole = captureOf(frames);
  const batched = new Capture();
  let differing = 0;
  for (let from = 0; from < frames.length; from += 7000) {
    for (const frame of frames.slice(from, from + 7000)) batched.append(frame);
    batched.settle();
    for (let number = batched.first; number <= batched.count; number++)
      if (summaryOf(batched, number) !== summaryOf(whole, number)) differing++;
    batched.release();
  }
  expect({ differing, count: batched.count, undecrypted: whole.undecrypted.length }).toEqual({
    differing: 0,
    count: 40_000,
    undecrypted: 0,
  });
});
