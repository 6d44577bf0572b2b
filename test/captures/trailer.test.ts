import { expect, it } from "vitest";
import { fcsOf } from "../../captures/fcs.ts";
import { ACK, BEACON_REQUEST, dataFrames, hex, pcap, read, withFcs } from "../support/capture-files.ts";

/** Runs of like frames, as `count trailer fcs`. */
async function verdicts(records, options) {
  const runs = [];
  for (const { trailer, fcs } of (await read(pcap(records, options))).frames) {
    if (runs.at(-1)?.[1] === `${trailer} ${fcs}`) runs.at(-1)[0]++;
    else runs.push([1, `${trailer} ${fcs}`]);
  }
  return runs.map((run) => run.join(" "));
}
const damaged = (frame) => withFcs(frame).replace(/^61/, "63");

it("computes the FCS of frames of odd and even length", () => {
  expect([fcsOf(hex(BEACON_REQUEST)), fcsOf(hex(ACK)), fcsOf(Buffer.from("123456789"))]).toEqual([
    0x0c4b, 0x0b6b, 0x2189,
  ]);
});

it.each([
  ["6b0b", "fcs good"],
  ["6b0a", "fcs bad"],
  ["2aec", "signal good"],
  ["ffff", "placeholder unknown"],
  ["0f00", "placeholder unknown"],
  ["", "none unknown"],
])("judges a single ack that ends in '%s'", async (trailer, verdict) => {
  expect(await verdicts([ACK + trailer])).toEqual([`1 ${verdict}`]);
});

it("takes a long run of wrong FCSs for damage when right ones follow", async () => {
  const frames = dataFrames(110);
  expect(await verdicts(frames.map((frame, n) => (n < 100 ? damaged(frame) : withFcs(frame))))).toEqual([
    "100 fcs bad",
    "10 fcs good",
  ]);
});

it("finds a signal trailer even when the first frames are marked damaged", async () => {
  const frames = dataFrames(12).map((frame, n) => frame + (n < 5 ? `e${n}3${n}` : `1${n % 10}eb`));
  expect(await verdicts(frames)).toEqual(["5 signal bad", "7 signal good"]);
});

it("gives signal strength in dBm, whether the tool wrote that or the radio's raw reading", async () => {
  const signal = async (trailers) =>
    (await read(pcap(dataFrames(2).map((frame, n) => frame + trailers[n])))).frames.map(({ rssi, lqi }) => [rssi, lqi]);
  expect(await signal(["f0eb", "2aec"])).toEqual([
    [-89, 107],
    [-31, 108],
  ]);
  expect(await signal(["c4a0", "b0a1"])).toEqual([
    [-60, 32],
    [-80, 33],
  ]);
});

it("is not fooled by a signal trailer that equals the FCS by chance", async () => {
  const frames = dataFrames(200).map((frame, n) => (n === 150 ? withFcs(frame) : `${frame}20eb`));
  expect((await verdicts(frames)).filter((run) => !run.includes("signal"))).toEqual([]);
});

it("tells two sniffers' frames apart in one interface", async () => {
  const frames = dataFrames(20).map((frame, n) => (n % 2 ? withFcs(frame) : `${frame}20eb`));
  expect(new Set(await verdicts(frames))).toEqual(new Set(["1 signal good", "1 fcs good"]));
});

it("takes a fixed value among right FCSs as the mark of a damaged frame", async () => {
  const frames = dataFrames(30).map((frame, n) => (n >= 10 && n < 20 ? `${frame}0000` : withFcs(frame)));
  expect(await verdicts(frames)).toEqual(["10 fcs good", "10 fcs bad", "10 fcs good"]);
});

it("leaves the payload whole when ZBSniffer has cut the FCS off", async () => {
  const { frames, warnings } = await read(pcap([{ data: BEACON_REQUEST, original: 10 }]));
  expect(frames).toMatchObject([{ data: BEACON_REQUEST, trailer: "none", wireLength: 10 }]);
  expect(warnings).toEqual([]);
});

it("sees through a link type that is wrong either way", async () => {
  expect(await verdicts([...dataFrames(3), ACK])).toEqual(["4 none unknown"]);
  expect(await verdicts(dataFrames(3).map(withFcs), { linkType: 230 })).toEqual(["3 fcs good"]);
});

it("ignores the last two bytes, and says so, when no FCS is ever right", async () => {
  const { info, warnings } = await read(pcap(dataFrames(40).map(damaged)));
  expect(info.trailer).toBe("placeholder");
  expect(warnings).toEqual([expect.stringContaining("no frame ends in a right FCS")]);
});
