import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { readCapture } from "../../captures/read.ts";
import {
  ACK,
  BEACON_REQUEST,
  block,
  dataFrames,
  describeInterface,
  hex,
  inPieces,
  packet,
  pcap,
  pcapng,
  read,
  section,
  withFcs,
  words,
} from "../support/capture-files.ts";

const folder = mkdtempSync(join(tmpdir(), "zigscope-"));
afterAll(() => rmSync(folder, { recursive: true }));
const saved = (bytes) => {
  const path = join(folder, "capture é.bin");
  writeFileSync(path, bytes);
  return path;
};
const REQUEST = `${BEACON_REQUEST}4b0c`;

describe.each([
  ["a file", (bytes) => read(saved(bytes))],
  ["a pipe that gives 7 bytes at a time", (bytes) => read(bytes, 7)],
])("pcap from %s", (_, open) => {
  it.each([
    ["little-endian microseconds", {}, 250_000],
    ["big-endian microseconds", { big: true }, 250_000],
    ["little-endian nanoseconds", { magic: 0xa1b23c4d }, 250_000_000],
    ["big-endian nanoseconds", { magic: 0xa1b23c4d, big: true }, 250_000_000],
  ])("reads %s", async (_, options, fraction) => {
    const { frames, warnings } = await open(pcap([{ data: REQUEST, fraction }], options));
    expect(frames).toMatchObject([{ time: 1_700_000_000.25, data: BEACON_REQUEST, fcs: "good", wireLength: 10 }]);
    expect(warnings).toEqual([]);
  });

  it("gives every whole frame of a file that is cut off", async () => {
    const { data, warnings } = await open(pcap([REQUEST, withFcs(ACK), REQUEST]).subarray(0, -3));
    expect(data).toEqual([BEACON_REQUEST, ACK]);
    expect(warnings).toEqual(["cut off after frame 2: the last record is incomplete"]);
  });

  it("skips a record whose length is past the limit, and reads on", async () => {
    const frames = dataFrames(6);
    const file = pcap(frames.map(withFcs));
    file.writeUInt32LE(4_063_232, 24 + 2 * 31 + 8);
    const { data, warnings } = await open(file);
    expect(data).toEqual(frames.toSpliced(2, 1));
    expect(warnings).toEqual([
      "damaged after frame 2: a record claims 4063232 bytes (the limit is 4096) at byte 86; skipped 31 bytes to the next sound record",
    ]);
  });

  it("skips a hole of zeros", async () => {
    const file = pcap(dataFrames(4).map(withFcs));
    const { data } = await open(Buffer.concat([file.subarray(0, 55), Buffer.alloc(512), file.subarray(55)]));
    expect(data).toEqual(dataFrames(4));
  });

  it("reads two files that were joined end to end", async () => {
    const second = pcap([{ data: ACK, seconds: 1_700_000_009 }], { linkType: 230, big: true });
    const { data, warnings } = await open(Buffer.concat([pcap([REQUEST]), second]));
    expect(data).toEqual([BEACON_REQUEST, ACK]);
    expect(warnings).toEqual([]);
  });
});

describe("pcapng", () => {
  it("reads sections of either byte order, and interfaces with their own link type and clock", async () => {
    const { frames } = await read(
      Buffer.concat([
        section(),
        describeInterface(195),
        describeInterface(230, { options: "0900 0100 09000000  0e00 0800 6400000000000000" }),
        packet(ACK, { id: 1, ticks: 5_500_000_000 }),
        packet(REQUEST, { ticks: 1_700_000_000_500_000 }),
        section(true),
        describeInterface(195, { big: true, options: "0009 0001 8a000000" }),
        packet(withFcs(ACK), { ticks: 2560, big: true }),
      ]),
      5,
    );
    expect(frames.map(({ data, time, sniffer }) => [data, time, sniffer])).toEqual([
      [ACK, 105.5, 1],
      [BEACON_REQUEST, 1_700_000_000.5, 0],
      [ACK, 2.5, 2],
    ]);
  });

  it("numbers the records of other interfaces, and simple packets, as Wireshark does", async () => {
    const simple = block(3, Buffer.concat([words([10]), hex(REQUEST)]));
    const parts = [describeInterface(195), describeInterface(127), packet("00112233", { id: 1 }), simple];
    const { frames } = await read(Buffer.concat([section(), ...parts, block(5, Buffer.alloc(12))]));
    expect(frames.map(({ kind, wireLength }) => `${kind} ${wireLength}`)).toEqual(["other 4", "air 10"]);
  });

  it("takes Zigbee keys from secrets blocks", async () => {
    const secret = (type, value) => block(10, Buffer.concat([words([type, hex(value).length]), hex(value)]));
    const secrets = [
      secret(0x5a4e574b, `${"01".repeat(16)}621a`),
      secret(0x5a415053, `${"02".repeat(16)}621a00002b1a`),
      secret(0x544c534b, "03".repeat(32)),
    ];
    const { keys } = await read(Buffer.concat([pcapng([REQUEST]), ...secrets]));
    expect(keys).toEqual([`network ${"01".repeat(16)}`, `link ${"02".repeat(16)}`]);
  });

  it.each([
    [2 ** 30, "a block claims 1073741824 bytes (the limit is 16777216)"],
    [100_000, "a block is longer than the file"],
    [56, "a block's two lengths differ"],
    [0, "a block's header makes no sense"],
  ])("reads on after a block whose length became %i", async (length, cause) => {
    const file = pcapng(dataFrames(4).map(withFcs));
    file.writeUInt32LE(length, 48 + 48 + 4);
    const { data, warnings } = await read(file);
    expect(data).toEqual(dataFrames(4).toSpliced(1, 1));
    expect(warnings).toEqual([`damaged after frame 1: ${cause} at byte 96; skipped 48 bytes to the next sound record`]);
  });

  it("warns of a cut, and of a capture with no frames", async () => {
    expect((await read(pcapng([REQUEST, REQUEST]).subarray(0, -1))).warnings).toEqual([
      "cut off after frame 1: the last record is incomplete",
    ]);
    expect((await read(pcapng([]))).warnings).toEqual(["the capture holds no frames"]);
  });

  it("names duplicates from two sniffers, but not retries", async () => {
    const heard = (id, ticks) => packet(REQUEST, { id, ticks });
    const interfaces = [section(), describeInterface(195), describeInterface(195)];
    const { frames, warnings } = await read(Buffer.concat([...interfaces, heard(0, 0), heard(1, 300), heard(0, 4000)]));
    expect(frames).toHaveLength(3);
    expect(warnings).toEqual(["duplicates from more than one sniffer: 1 frame; zigscope export drops them"]);
  });

  it("refuses more interfaces than the limit", async () => {
    const file = Buffer.concat([section(), ...Array(4097).fill(describeInterface(195))]);
    await expect(read(file)).rejects.toThrow("input describes more interfaces than the limit of 4096");
  });
});

describe("any capture", () => {
  it("keeps the file's order when time runs backwards, and says where", async () => {
    const { frames, warnings } = await read(pcap([10, 20, 15, 30, 5].map((seconds) => ({ data: REQUEST, seconds }))));
    expect(frames.map((frame) => frame.time)).toEqual([10, 20, 15, 30, 5]);
    expect(warnings).toEqual([
      "time runs backwards at frame 3 (by 5.000 s), and at 1 later frame; frames stay in the file's order",
    ]);
  });

  it("reads records across chunks, and reports progress", async () => {
    const path = saved(pcap(Array(50_000).fill(REQUEST)));
    const progress = [];
    const receiver = { frame() {}, warning() {}, afterChunk: (step) => void progress.push(step) };
    expect(await readCapture(path, receiver)).toEqual({
      format: "pcap",
      frames: 50_000,
      otherFrames: 0,
      trailer: "fcs",
      beside: [],
    });
    expect(progress[0]).toEqual({ bytesRead: 1_048_576, bytesTotal: 1_300_024 });
    expect(progress.at(-1)).toEqual({ bytesRead: 1_300_024, bytesTotal: 1_300_024 });
  });

  it("delivers a stalled pipe's frame, and can be stopped while it waits", async () => {
    async function* stalled() {
      yield* inPieces(pcap([`${ACK}d0eb`]));
      await new Promise(() => {});
    }
    const stop = new AbortController();
    const receiver = { frame: (frame) => stop.abort(new Error(frame.trailer)), warning() {} };
    await expect(readCapture({ name: "pipe", stream: stalled() }, receiver, stop.signal)).rejects.toThrow("signal");
  });

  it("says why a path cannot be read", async () => {
    await expect(read(join(folder, "none"))).rejects.toThrow(/^cannot read .*none: no such file or folder$/);
    await expect(read(folder)).rejects.toThrow(/: it is a folder$/);
  });
});
