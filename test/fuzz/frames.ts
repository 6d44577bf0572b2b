import assert from "node:assert/strict";
import { Analysis } from "../../analysis/analysis.ts";
import { transactionJson } from "../../analysis/results/transaction-json.ts";
import { Capture } from "../../analysis/store/capture.ts";
import { blankFrame } from "../../captures/frame.ts";
import { syntheticHome } from "../../captures/samples/home.ts";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { frameJson } from "../../dissectors/output/json.ts";
import { summarise } from "../../dissectors/output/summary.ts";
import { Definitions } from "../../dissectors/zcl/definitions.ts";
import { ZDP_COMMANDS } from "../../dissectors/zdp/commands.ts";
import { Sanitiser } from "../../main/export/sanitiser.ts";
import { hex } from "../support/capture-files.ts";
import { captureOf } from "../support/engine.ts";
import { resultsOf } from "../support/scenario.ts";
import type { Target } from "./campaign.ts";

const definitions = new Definitions();
const CONTROL_CHARACTER = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/u;
const MADE_UP_WORDS = /undefined|\[object /;

function checkTree(nodes, length: number): void {
  for (const { label, text, start, end, reassembled, children = [] } of nodes) {
    assert(start >= 0 && start <= end && (reassembled || end <= length + 2), `${label} lies at ${start} to ${end}`);
    assert.doesNotMatch(`${label} ${text}`, CONTROL_CHARACTER);
    assert.doesNotMatch(`${label} ${text}`, MADE_UP_WORDS);
    checkTree(children, length);
  }
}

/** Nothing throws, every byte range lies in the frame, and text from the air holds nothing that a terminal acts on. */
async function dissect(frames: Buffer[]): Promise<string> {
  const capture = new Capture(definitions);
  capture.addKey({ bytes: hex(SYNTHETIC_KEY), kind: "network", source: "given", origin: "the fuzzer" });
  for (const [index, buffer] of frames.entries())
    capture.append({ ...blankFrame(), time: 1e9 + index / 10, buffer, end: buffer.length, wireLength: buffer.length });
  capture.settle();

  const analysis = new Analysis(capture).finish();
  for (const id of analysis.transactions.select({ zdp: true })) JSON.stringify(transactionJson(analysis, id));
  JSON.stringify(resultsOf(analysis));

  const sanitiser = await Sanitiser.of(capture, true);
  const outcomes = new Set<string>();
  for (let number = 1; number <= capture.count; number++) {
    checkTree(capture.tree(number), frames[number - 1].length);
    const packet = capture.packet(number);
    const summary = summarise(packet);
    assert.doesNotMatch(summary, CONTROL_CHARACTER);
    assert.doesNotMatch(summary, MADE_UP_WORDS);
    JSON.stringify(frameJson(packet));
    outcomes.add(`${packet.command?.name} ${packet.problems.map(({ message }) => message)}`);
  }
  for (let number = 1; number <= capture.count; number++)
    assert(sanitiser.clean(number).end <= frames[number - 1].length);
  return [...outcomes].sort().join();
}

/** Frames follow each other, each after a byte that gives its length. */
function split(input: Buffer): Buffer[] {
  const frames = [];
  for (let at = 0; at < input.length && frames.length < 64; at += 1 + input[at])
    frames.push(input.subarray(at + 1, at + 1 + input[at]));
  return frames;
}

const joined = (frames: Uint8Array[]) => Buffer.concat(frames.flatMap((frame) => [Buffer.of(frame.length), frame]));

/** Runs of the sample's frames, also decrypted: a mutated frame fails its MIC and would get no further. */
function frameSeeds(): Buffer[] {
  const capture = captureOf(syntheticHome().frames);
  const sanitiser = new Sanitiser(capture, false);
  const bytesOf = ({ buffer, start, end }) => Buffer.from(buffer.subarray(start, end));
  const seeds = [];
  for (let first = 1; first + 8 <= Math.min(capture.count, 1200); first += 8) {
    const numbers = Array.from({ length: 8 }, (_, index) => first + index);
    seeds.push(joined(numbers.map((number) => bytesOf(sanitiser.clean(number)))));
    if (first % 5 === 1) seeds.push(joined(numbers.map((number) => bytesOf(capture.frame(number)))));
  }
  const greenPower = [
    "0c 78563412 22",
    "0c 78563412 e0 02 c5 f2",
    "8c 30 78563412 01000000 a0 0204 0000 29 6608 00000000",
  ];
  for (const payload of greenPower) seeds.push(joined([hex(`0108 02 ffff ffff ${payload} ${"01".repeat(24)}`)]));
  const fragment = (header: string) =>
    hex(`4188 01 621a 0000 2b1a 0800 0000 2b1a 1e 01 c0 01 0101 0401 01 07 ${header}`);
  return [...seeds, joined([fragment("01 02 012005 0100 01"), fragment("02 01 00 04 31323334")])];
}

/** An input is a cluster's id and a payload. */
const inFrame = (profile: string, endpoint: string) => (input: Buffer) =>
  dissect([
    Buffer.concat([
      hex(`4188 01 621a 0000 2b1a 0800 0000 2b1a 1e 01 00 ${endpoint}`),
      input.subarray(0, 2),
      hex(`${profile} ${endpoint} 01`),
      input.subarray(2, 1500),
    ]),
  ]);

const word = (value: number) => Buffer.of(value & 0xff, value >> 8);
const FILLER = Buffer.alloc(32, 1);
const GENERAL = [
  "01 0000 00 42 03 616263",
  "0a 0000 4c 0200 10 01 48 21 0100 0100",
  "06 00 0000 29 0a00 3c00 3200",
  "0f 0000 01 0100 20 05",
];

/** Every command and attribute that a definition names. */
function zclSeeds(): Buffer[] {
  return definitions.clusters.flatMap(
    ({ definition: { id, vendor, toServer = {}, toClient = {}, attributes = {} } }) => {
      const code = vendor?.codes?.[0];
      const frame = (control: number, ...rest: Buffer[]) =>
        Buffer.concat([
          word(id),
          code === undefined ? Buffer.of(control) : Buffer.of(control | 4, ...word(code)),
          Buffer.of(1),
          ...rest,
        ]);
      const withCodec = Object.entries(attributes).filter(([, attribute], index) => attribute.codec || index < 3);
      return [
        ...Object.keys(toServer).map((command) => frame(0x01, Buffer.of(Number(command)), FILLER)),
        ...Object.keys(toClient).map((command) => frame(0x09, Buffer.of(Number(command)), FILLER)),
        ...withCodec.map(([attribute]) =>
          frame(0x08, hex("0a"), word(Number(attribute)), hex("41 0b 0121bd0b 03281c 0421a801")),
        ),
        ...(id < 8 ? GENERAL.map((command) => frame(0x08, hex(command))) : []),
      ];
    },
  );
}

const zdpSeeds = () =>
  Object.keys(ZDP_COMMANDS).map((cluster) => Buffer.concat([word(Number(cluster)), hex("0100"), FILLER]));

export const FRAME_TARGETS: Target[] = [
  { name: "frames", seeds: frameSeeds, run: (input) => dissect(split(input)) },
  { name: "zcl", seeds: zclSeeds, run: inFrame("0401", "01") },
  { name: "zdp", seeds: zdpSeeds, run: inFrame("0000", "00") },
];
