// The captures that are measured. They are made once, into bench/data/.

import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fcsOf } from "../captures/fcs.ts";
import type { CapturedFrame } from "../captures/frame.ts";
import { readCapture } from "../captures/read.ts";
import { busyNetwork } from "../captures/samples/busy.ts";
import { SYNTHETIC_KEY } from "../captures/samples/mesh.ts";
import { CaptureEncoder } from "../captures/write/encoder.ts";
import { projectFile } from "../main/project-files.ts";

export interface Input {
  name: string;
  path: string;
  frames: number;
  keys: string[];
}

function written(name: string, frames: Iterable<CapturedFrame>): string {
  const path = projectFile("bench", "data", `${name}.pcapng`);
  if (existsSync(path)) return path;
  console.error(`Writing ${path}`);
  mkdirSync(projectFile("bench", "data"), { recursive: true });
  const unfinished = `${path}.part`;
  rmSync(unfinished, { force: true });
  const encoder = new CaptureEncoder("pcapng", { bare: true });
  let count = 0;
  for (const frame of frames) {
    encoder.add(frame);
    if (++count % 10_000 === 0) appendFileSync(unfinished, encoder.take());
  }
  appendFileSync(unfinished, encoder.take());
  renameSync(unfinished, path);
  return path;
}

/** An encrypted network of several hops. No frame gives its key away. */
export function generated(frames: number, devices = 50): Input {
  const path = written(`generated-${frames}-${devices}`, busyNetwork({ frames, devices, revealKey: false }));
  return { name: "generated", path, frames, keys: [SYNTHETIC_KEY] };
}

const CORPUS = process.env.ZIGSCOPE_CORPUS ?? projectFile("..", "shared", "corpus");
const REAL_CAPTURES = [
  "iotmap-home-sensors-plugs.pcapng",
  "smartthings-sth3-duos.pcap",
  "whsniff-tuya-join-colour.pcapng",
  "abeille-zigate-keyfob-join.pcapng",
];
const WHOLE_CAPTURES = ["zleaks-smartthings-testfile-smt-event.pcapng", "smartthings-sth3-duos.pcap"];

interface IndexEntry {
  file: string;
  frames: number;
  keys: { hex: string }[];
}

function indexEntries(files: string[]): IndexEntry[] {
  const index = join(CORPUS, "index.json");
  const entries: IndexEntry[] = existsSync(index) ? JSON.parse(readFileSync(index, "utf8")) : [];
  return entries.filter(({ file }) => files.includes(file));
}

const keysOf = ({ keys }: IndexEntry): string[] => keys.map(({ hex }) => hex);

/** Real captures of the sizes that people have: two as they are, and one of several joined. */
export async function everyday(): Promise<Input[]> {
  const whole = indexEntries(WHOLE_CAPTURES)
    .sort((a, b) => a.frames - b.frames)
    .map((entry) => ({ name: "real", path: join(CORPUS, entry.file), frames: entry.frames, keys: keysOf(entry) }));
  const joined = await real(100_000);
  return joined ? [...whole, joined] : whole;
}

/** Real captures one after another, again and again. Undefined where there are none. */
export async function real(frames: number): Promise<Input | undefined> {
  const keys = indexEntries(REAL_CAPTURES).flatMap(keysOf);
  if (keys.length === 0) return undefined;
  const captures: CapturedFrame[][] = [];
  for (const file of REAL_CAPTURES) {
    const held: CapturedFrame[] = [];
    const hold = (frame: CapturedFrame): number =>
      held.push({
        ...frame,
        buffer: Uint8Array.from(frame.buffer.subarray(frame.start, frame.end + 2)),
        start: 0,
        end: frame.end - frame.start,
      });
    await readCapture(join(CORPUS, file), { frame: hold, warning(): void {} });
    captures.push(held);
  }
  return { name: "real", path: written(`real-${frames}`, repeated(captures, frames)), frames, keys };
}

function* repeated(captures: CapturedFrame[][], frames: number): Generator<CapturedFrame> {
  let start = 1_750_000_000;
  for (let left = frames, turn = 0; left > 0; turn++) {
    const capture = captures[turn % captures.length].slice(0, left);
    for (const frame of capture) yield { ...renumbered(frame, turn), time: start + frame.time - capture[0].time };
    start += capture[capture.length - 1].time - capture[0].time + 60;
    left -= capture.length;
  }
}

/** With another MAC sequence number in each turn: the analysis passes over frames that a file holds twice. */
function renumbered(frame: CapturedFrame, turn: number): CapturedFrame {
  if (frame.kind !== "air" || frame.end < 3) return frame;
  const buffer = Uint8Array.from(frame.buffer);
  buffer[2] += turn;
  if (frame.trailer === "fcs" && frame.fcs === "good")
    new DataView(buffer.buffer).setUint16(frame.end, fcsOf(buffer.subarray(0, frame.end)), true);
  return { ...frame, buffer };
}
