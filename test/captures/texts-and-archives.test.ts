import { execFileSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import {
  ACK,
  BEACON_REQUEST,
  block,
  dataFrames,
  fixture,
  hex,
  ipv4,
  pcap,
  pcapng,
  read,
  tar,
  udp,
  withFcs,
  words,
} from "../support/capture-files.ts";
import { FRAME_TEXTS } from "../support/frame-texts.ts";
import { temperature } from "../support/log-lines.ts";
import { needs, SAMPLE } from "../support/outside.ts";

const FIVE = dataFrames(5);
const capture = pcap(FIVE.map(withFcs));

it.each(Object.entries(FRAME_TEXTS))("reads %s", async (name, text) => {
  const { frames } = await read(Buffer.from(text));
  expect(frames).toMatchObject([{ data: BEACON_REQUEST }, { data: ACK }]);
  expect(frames.map(({ fcs }) => fcs)).not.toContain("bad");
  if (/Wireshark|Ubiqua|nRF/.test(name)) expect(frames[1].time - frames[0].time).toBeCloseTo(1.25);
  if (/TAP|Ubiqua|nRF/.test(name)) expect(frames[0].channel).toBe(15);
});

it.for([
  ["-P", "-x"],
  ["-V", "-x"],
  ["-T", "json", "-x"],
  ["-T", "ek", "-x"],
])("reads what tshark %s %s prints", async (options, context) => {
  const text = execFileSync(needs(context, "tshark"), ["-r", SAMPLE, "-c", "40", ...options], {
    stdio: "pipe",
    maxBuffer: 2 ** 26,
  });
  const [theirs, ours] = [(await read(SAMPLE)).frames.slice(0, 40), (await read(text)).frames];
  expect(ours.map(({ data, fcs }) => data + fcs)).toEqual(theirs.map(({ data, fcs }) => data + fcs));
  expect(ours[39].time - ours[0].time).toBeCloseTo(theirs[39].time - theirs[0].time, 4);
});

it("joins the rows of one frame, and does not take a key or a ZCL frame for one", async () => {
  const frame = withFcs(`${FIVE[0]}${"5a".repeat(20)}`);
  expect((await read(Buffer.from(frame.replace(/.{32}/g, "$&\n")))).data).toEqual([frame.slice(0, -4)]);
  await expect(read(Buffer.from("01880507090b0d0f00020406080a0c0d".replace("88", "cc")))).rejects.toThrow(
    "not a capture",
  );
  await expect(read(Buffer.from("18 31 0a 00 00 29 59 08\n"))).rejects.toThrow("zigscope zcl decodes a bare ZCL frame");
});

it("reads ZEP 3, and TI's Packet Sniffer 2", async () => {
  const request = withFcs(BEACON_REQUEST);
  const records = [
    udp(17754, `455803010f0001016e${"00".repeat(22)}0a${request}`),
    udp(17760, `003c00000100020379090000 0f00c480${request}`),
  ];
  expect((await read(pcap(records.map(ipv4), { linkType: 228 }))).frames).toMatchObject([
    { data: BEACON_REQUEST, channel: 15 },
    { data: BEACON_REQUEST, channel: 15, rssi: -60, fcs: "good" },
  ]);
});

it("does not take all readings for raw ones because one frame was strong", async () => {
  const { frames } = await read(pcap(dataFrames(40).map((frame, n) => `${frame}${n === 3 ? "f4" : "bf"}e4`)));
  expect(new Set(frames.map(({ rssi }) => rssi))).toEqual(new Set([-65, -12]));
});

it("counts the drops that a pcapng file records, once each", async () => {
  const frame = hex(withFcs(ACK));
  const after3 = block(6, Buffer.concat([words([0, 0, 9e6, 5, 5]), frame, hex("000000 0400 0800 0300000000000000")]));
  const statistics = block(5, Buffer.concat([words([0, 0, 0]), hex("0500 0800 0700000000000000")]));
  const start = pcapng([withFcs(ACK)]);
  expect((await read(Buffer.concat([start, after3]))).warnings).toEqual([
    "the file says that 3 packets were dropped while capturing, the first before frame 2",
  ]);
  expect((await read(Buffer.concat([start, after3, statistics]))).warnings.join()).toContain("7 packets");
});

describe("archives", () => {
  it.each([
    ["zst", "Zstandard"],
    ["lz4", "LZ4"],
  ])("reads .%s, whole, twice over and cut", async (ending, format) => {
    const file = fixture(`five-frames.pcap.${ending}`);
    expect(await read(file, 7)).toMatchObject({ data: FIVE, warnings: [], info: { format: `pcap in ${format}` } });
    const cut = await read(Buffer.concat([file, file, file.subarray(0, 30)]));
    expect(cut.data).toEqual([...FIVE, ...FIVE]);
    expect(cut.warnings).toContain(`the ${format} archive is cut off; what came before was read`);
  });

  it("follows LZ4's matches into earlier blocks", async () => {
    // The second block is one match of 4 + 15 + 12 bytes, 31 back: the last record again. It ends with no literals.
    const blocks = [words([0x8000_0000 + capture.length]), capture, words([5]), hex("0f 1f00 0c 00")];
    expect((await read(Buffer.concat([hex("04224d18 40 40 c0"), ...blocks, words([0])]))).data).toEqual([
      ...FIVE,
      FIVE[4],
    ]);
  });

  it("refuses Zstandard that unpacks to too much, or asks for too large a window", async () => {
    const repeated = (count: number) => Buffer.concat(Array(count).fill(hex("020010 41")));
    await expect(read(Buffer.concat([hex("28b52ffd 00 90"), repeated(5)]))).rejects.toThrow(
      "window above the limit of 128 MiB",
    );
    const archive = await tar({ "a.bin": hex("00") });
    const header = Buffer.from(archive.subarray(0, 512));
    header.write("77777777777", 124);
    header.fill(" ", 148, 156).write(
      `${header
        .reduce((sum, byte) => sum + byte)
        .toString(8)
        .padStart(6, "0")}\0`,
      148,
    );
    const bomb = Buffer.concat([
      hex("28b52ffd 00 38 001000"),
      header,
      Buffer.concat(Array(4000).fill(hex("020010 00"))),
    ]);
    await expect(read(bomb)).rejects.toThrow("unpacks to more than the limit");
  });

  const log = (time: string, sequence: number) => Buffer.from(`[2026-03-04 ${time}] debug: ${temperature(sequence)}\n`);
  describe.each([
    ["ZIP", async (files) => Buffer.from(zipSync(files))],
    ["tar in gzip", async (files) => gzipSync(await tar(files))],
  ])("%s", (format, pack) => {
    it("gives every capture, keeps the small files, and passes over the rest", async () => {
      const files = {
        "log.log": log("10:00:00", 1),
        "a.png": hex("89504e47"),
        "a.pcap": capture,
        "in/keys.yaml": hex("41"),
        "in/b": gzipSync(capture),
      };
      const { data, warnings, info } = await read(await pack(files));
      expect(data).toEqual([...FIVE, ...FIVE]);
      expect(info.beside.map(({ name }) => name)).toEqual(["in/keys.yaml"]);
      expect(warnings.slice(0, 2)).toEqual([
        `the archive's log, "log.log", was passed over for its capture`,
        `the archive's 2 captures are read one after another: "a.pcap" from frame 1, "in/b" from frame 6`,
      ]);
    });

    it("reads its logs as one, oldest first, when it has no capture", async () => {
      const { frames, info } = await read(
        await pack({ "log.log": log("11:00:00", 2), "README.txt": hex("41"), "log1.log": log("10:00:00", 1) }),
      );
      expect(frames[1].time - frames[0].time).toBe(3600);
      expect(info.format).toBe(`Zigbee2MQTT log in ${format}`);
    });
  });

  it("gives what comes before the cut in a tar archive", async () => {
    const { data, warnings } = await read((await tar({ "a.pcap": capture, "b.pcap": capture })).subarray(0, 1100));
    expect(data).toEqual(FIVE);
    expect(warnings).toEqual(["the tar archive is cut off; what came before was read"]);
  });
});
