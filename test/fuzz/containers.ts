import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { CaptureError } from "../../captures/capture-error.ts";
import { readCapture } from "../../captures/read.ts";
import * as files from "../support/capture-files.ts";
import { FRAME_TEXTS } from "../support/frame-texts.ts";
import { FAILURE_LINES, LOG_LINES } from "../support/log-lines.ts";
import type { Target } from "./campaign.ts";

const { ACK, block, dataFrames, describeInterface, ethernet, fixture, ipv4, ipv6, packet, pcap, udp, withFcs, words } =
  files;

/** Any input gives well-formed frames and one-line warnings, or a one-line refusal. */
async function run(input: Buffer): Promise<string> {
  const notes = new Set<string>();
  const note = (message: string): void => {
    // What a message quotes from the input may be anything.
    assert.doesNotMatch(message.replace(/"(?:[^"\\\n\r]|\\.)*"/g, ""), /[\n\r]|undefined|NaN/);
    notes.add(message);
  };
  let count = 0;
  try {
    const stream = files.inPieces(input, input.length % 3 === 0 ? 61 : input.length);
    const info = await readCapture(
      { name: "input", stream },
      {
        frame({ kind, time, buffer, start, end, trailer, fcs, channel, lqi }) {
          count++;
          assert(
            start >= 0 && start <= end && end - start <= 2047 && end + (trailer === "none" ? 0 : 2) <= buffer.length,
          );
          new Date(time * 1000).toISOString();
          assert(Number.isInteger(channel) && channel >= -1 && Number.isInteger(lqi) && lqi >= -1 && lqi <= 255);
          notes.add(`${kind} ${trailer} ${fcs}`);
        },
        key: ({ bytes }) => assert.equal(bytes.length, 16),
        address: ({ ieee }) => assert.match(ieee, /^([0-9a-f]{2}:){7}[0-9a-f]{2}$/),
        warning: note,
      },
    );
    assert.equal(info.frames, count);
  } catch (error) {
    if (!(error instanceof CaptureError)) throw error;
    // Otherwise a fault of ours could pass for one of the disk.
    if (error.cause) throw error.cause;
    note(error.message);
  }
  return [...notes].sort().join();
}

const frames = [...dataFrames(4), ACK].map(withFcs);
const TAP = `00002400 0000010001000000 01000400000070c2 030003000f000000 0a0001006e000000 ${frames[0]}`;
const ZEP = `455802010f0001016e${"00".repeat(22)}05${withFcs(ACK)}`;
const NXP = `00000f4240434f4d34000f6e05${withFcs(ACK)}`;

const pcapSeeds = () => [
  pcap(frames),
  pcap(
    dataFrames(9).map((frame) => `${frame}20eb`),
    { big: true, magic: 0xa1b23c4d },
  ),
  pcap([TAP, TAP], { linkType: 283 }),
  pcap([ethernet(ipv4(udp(17754, ZEP))), ethernet(ipv6(udp(49999, NXP)), "86dd")], { linkType: 1 }),
  pcap([`02000000${ipv4(udp(49999, NXP))}`], { linkType: 0 }),
  pcap(
    frames.map((frame) => `00130000030002036f0900000d00e080000000ff${frame}`),
    { linkType: 147 },
  ),
  pcap([ipv4(udp(17760, `003c00000100020379090000 0f00c480${frames[0]}`))], { linkType: 228 }),
  pcap([`00000800c3000000${frames[0]}`], { linkType: 192 }),
];

const pcapngSeeds = () => [
  files.pcapng(frames),
  Buffer.concat([
    files.section(),
    describeInterface(283, { options: "0900 0100 09000000 0e00 0800 6400000000000000" }),
    describeInterface(1),
    block(10, Buffer.concat([words([0x5a4e574b, 18]), Buffer.alloc(18, 1)])),
    packet(TAP),
    packet(ethernet(ipv4(udp(17754, ZEP))), { id: 1 }),
    block(3, Buffer.concat([words([files.hex(TAP).length]), files.hex(TAP)])),
    block(5, Buffer.concat([words([0, 0, 0]), files.hex("0500 0800 0700000000000000")])),
    block(0xbad, Buffer.alloc(12)),
    files.section(true),
    describeInterface(230, { big: true }),
    packet(ACK, { big: true }),
  ]),
];

const psdSeeds = () => [
  files.records(
    151,
    [1, 2, 3, 4, 5].map((n) => `03 0${n}000000 0048e80100000000 0600 05 ${ACK} 09ec`),
  ),
  files.records(
    151,
    [1, 2, 3].map((n) => `02 0${n}000000 0048e80100000000 03 ${ACK} 09ec`),
  ),
  Buffer.concat([words([4, 0]), files.records(132, Array(4).fill(`05 ${ACK} 09ec`))]),
];

const archiveSeeds = async () => [
  fixture("five-frames.pcap.zst"),
  fixture("five-frames.pcap.lz4"),
  await files.tar({ "log.log": fixture("zha.log"), "keys.txt": Buffer.from("00"), "join.pcap": pcap(frames) }),
  gzipSync(pcap(frames)),
  gzipSync(files.pcapng(frames), { level: 0 }),
  Buffer.from(zipSync({ "info.file": Buffer.from("x"), "event.log": fixture("silabs-event.log") }, { mtime: 1e12 })),
  Buffer.from(zipSync({ "join.pcap": pcap(frames) }, { level: 0, mtime: 1e12 })),
];

const LOGS = ["zha.log", "zigbee2mqtt-zstack.log", "zigbee2mqtt-ember.log"];
const eachLine = (file: Buffer) =>
  file
    .toString()
    .split("\n")
    .map((line) => Buffer.from(line));

export const CONTAINER_TARGETS: Target[] = [
  { name: "pcap", seeds: pcapSeeds, run },
  { name: "pcapng", seeds: pcapngSeeds, run },
  { name: "psd", seeds: psdSeeds, run },
  { name: "archives", seeds: archiveSeeds, run },
  { name: "cubx", seeds: async () => [await files.sqlite(`PRAGMA page_size = 512; ${files.CUBX}`)], run },
  {
    name: "sniffer-logs",
    seeds: () => ["daintree.dcf", "silabs-event.log"].map(fixture),
    words: ["16908331", "F8", "FD"],
    run,
  },
  {
    name: "hex-texts",
    seeds: () => Object.values(FRAME_TEXTS).map((text) => Buffer.from(text)),
    words: ["0000  ", '"frame_raw": [', "0x"],
    run,
  },
  {
    name: "gateway-logs",
    seeds: () => [...Object.values(LOG_LINES), ...Object.values(FAILURE_LINES)].map(([text]) => Buffer.from(text)),
    words: [
      "null",
      "{}",
      "[]",
      "-1",
      "1e99",
      '"__proto__"',
      "constructor",
      " failed (",
      "10:00:00",
      "\n",
      "13/01/2026, ",
    ],
    run,
  },
  {
    name: "debug-logs",
    seeds: () => LOGS.map(fixture).flatMap((file) => [file, ...eachLine(file)]),
    words: ["true", "None", "b'", "\\x", "{}", "[]", "[null]"],
    run,
  },
];
