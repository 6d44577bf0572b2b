import { expect, it } from "vitest";
import { listKeys } from "../../../analysis/keys/key-list.ts";
import { parseKey } from "../../../analysis/keys/spellings.ts";
import { adviceOn } from "../../../analysis/keys/undecrypted-advice.ts";
import { explainUndecryptedFrames, framesNeedingKeys } from "../../../analysis/keys/undecrypted-frames.ts";
import { readCapture } from "../../../captures/read.ts";
import { join } from "../../../captures/samples/joining.ts";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../../captures/samples/network.ts";
import { inPieces, pcap } from "../../support/capture-files.ts";
import { captureOf } from "../../support/engine.ts";

const OWN_LINK_KEY = "00112233445566778899aabbccddeeff";

function toggles(count: number, lampOptions = {}, options = {}) {
  const net = new SyntheticNetwork();
  const lamp = net.router({ address: 0x1a2b, ...lampOptions });
  for (let index = 0; index < count; index++) net.zcl(net.coordinator, lamp, 6, "01 2a 02", options);
  return { net, lamp };
}

it("says that no join was heard when no key is given", () => {
  const [group, ...others] = explainUndecryptedFrames(captureOf(toggles(5).net.frames));
  expect(group).toMatchObject({ layer: "NWK", cause: "no-join-heard", where: "PAN 0x1a62", frames: 5, firstFrame: 1 });
  expect(others).toEqual([]);
});

it("gives the same advice once, for all the networks that it holds for", () => {
  const other = new SyntheticNetwork({ pan: 0x2b73 });
  other.zcl(other.coordinator, other.router(), 6, "01 2a 02");
  const undecrypted = explainUndecryptedFrames(captureOf([...toggles(5).net.frames, ...other.frames]));
  expect(adviceOn(undecrypted)).toMatchObject([
    {
      heading: "6 frames still encrypted at the NWK layer",
      groups: [{ where: "PAN 0x1a62" }, { where: "PAN 0x2b73" }],
    },
  ]);
  expect(adviceOn(undecrypted.slice(1))[0].heading).toBe("1 frame of PAN 0x2b73 still encrypted at the NWK layer");
});

it("says that the key is wrong, and that it opens nothing", () => {
  const capture = captureOf(toggles(5).net.frames, [OWN_LINK_KEY]);
  expect(explainUndecryptedFrames(capture)).toMatchObject([{ cause: "wrong-key", frames: 5 }]);
  expect(listKeys(capture, false)).toMatchObject([{ key: null, frames: 0, origin: "the test" }]);
});

it("says which byte order worked", () => {
  const capture = captureOf(toggles(5).net.frames);
  for (const entry of parseKey(Buffer.from(SYNTHETIC_KEY, "hex").reverse().toString("hex"), "--key"))
    capture.addKey(entry);
  capture.settle();
  expect(listKeys(capture, true)).toMatchObject([
    { key: SYNTHETIC_KEY, kind: "network", frames: 5, origin: "--key, with its bytes reversed", pan: "0x1a62" },
  ]);
});

it("names the pair whose link key is needed", () => {
  const { net } = toggles(3, { linkKey: OWN_LINK_KEY }, { apsSecurity: "link" });
  expect(explainUndecryptedFrames(captureOf(net.frames, [SYNTHETIC_KEY]))).toMatchObject([
    { layer: "APS", cause: "link-key-needed", where: "coordinator (0x0000) and 0x1a2b", frames: 3 },
  ]);
});

it("says that a Smart Energy link key cannot be captured", () => {
  const { net } = toggles(1, { linkKey: OWN_LINK_KEY }, { apsSecurity: "link", profile: 0x0109 });
  expect(explainUndecryptedFrames(captureOf(net.frames, [SYNTHETIC_KEY]))[0].explanation).toContain("never sent");
});

it("asks for the install code when a join delivers the key under another link key", () => {
  const { net, lamp } = toggles(5, { linkKey: OWN_LINK_KEY });
  const { transportKey } = join(net, lamp);
  const [network, link] = explainUndecryptedFrames(captureOf(net.frames));
  expect(network).toMatchObject({
    layer: "NWK",
    cause: "link-key-needed",
    explanation: expect.stringContaining(`frame ${transportKey.frame}`),
  });
  expect(link).toMatchObject({ layer: "APS", nextStep: expect.stringContaining("install code") });
  expect(explainUndecryptedFrames(captureOf(net.frames, [OWN_LINK_KEY]))).toEqual([]);
});

it("tells an unknown sender from a wrong key, and opens the frame once a table gives the address", () => {
  const net = new SyntheticNetwork();
  const sensor = net.router({ address: 0x4444, parent: net.router(), heard: false });
  net.zcl(sensor, net.coordinator, 6, "18 01 0a 00 00 10 01", { apsSecurity: "link", omitApsSender: true });
  const capture = captureOf(net.frames, [SYNTHETIC_KEY]);
  expect(explainUndecryptedFrames(capture)).toMatchObject([{ layer: "APS", cause: "unknown-sender", frames: 1 }]);
  capture.knowledge.nodes.suggest(undefined, 0x4444, sensor.ieee);
  capture.settle();
  expect(capture.undecrypted.length).toBe(0);
});

it("does not blame the key for a few damaged frames among many that open", () => {
  const { net } = toggles(40);
  const { buffer, end } = net.frames[10];
  buffer[end - 6] ^= 1;
  const capture = captureOf(net.frames, [SYNTHETIC_KEY]);
  expect(explainUndecryptedFrames(capture)).toMatchObject([{ cause: "damaged", frames: 1, firstFrame: 11 }]);
  expect(framesNeedingKeys(capture)).toBe(0);
});

it("blames the snapshot length, not a link key, when it cut the frame that delivers the key", async () => {
  const { net, lamp } = toggles(5);
  const { transportKey } = join(net, lamp);
  const records = net.frames.map(({ buffer, start, end }) => ({
    data: Buffer.from(buffer.subarray(start, Math.min(end + 2, start + 60))).toString("hex"),
    original: end + 2 - start,
  }));
  const capture = captureOf([]);
  const stream = inPieces(pcap(records));
  await readCapture({ name: "cut.pcap", stream }, { frame: (frame) => capture.append(frame), warning() {} });
  const groups = explainUndecryptedFrames(capture);
  expect(new Set(groups.map(({ cause }) => cause))).toEqual(new Set(["cut-short"]));
  expect(groups[0].explanation).toContain(`frame ${transportKey.frame}, but the capture's snapshot length`);

  for (const key of parseKey(SYNTHETIC_KEY, "--key")) capture.addKey(key);
  capture.settle();
  expect(capture.undecrypted.length).toBeGreaterThan(0);
  expect(framesNeedingKeys(capture)).toBe(0);
});
