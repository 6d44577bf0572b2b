import { Capture } from "../../analysis/store/capture.ts";
import type { CapturedFrame } from "../../captures/frame.ts";
import { readCapture } from "../../captures/read.ts";
import type { ClusterDefinition } from "../../dissectors/define.ts";
import { Dissector } from "../../dissectors/dissector.ts";
import { Knowledge } from "../../dissectors/knowledge/knowledge.ts";
import { bytesOfHex } from "../../dissectors/notation.ts";
import { zclJson } from "../../dissectors/output/json.ts";
import { summarise } from "../../dissectors/output/summary.ts";
import { Definitions } from "../../dissectors/zcl/definitions.ts";
import type { CorpusEntry } from "./outside.ts";

type GivenKey = string | Uint8Array;

function captureWith(keys: GivenKey[], users?: ClusterDefinition[]) {
  const capture = new Capture(new Definitions(users));
  for (const key of keys)
    capture.addKey({
      bytes: typeof key === "string" ? bytesOfHex(key) : key,
      kind: "unknown",
      source: "given",
      origin: "the test",
    });
  return capture;
}

/** A settled capture of these frames. Keys are bytes or hex. */
export function captureOf(frames: Iterable<CapturedFrame>, keys: GivenKey[] = [], users?: ClusterDefinition[]) {
  const capture = captureWith(keys, users);
  for (const frame of frames) capture.append(frame);
  capture.settle();
  return capture;
}

/** A file, or an entry of the corpus with only the keys that are not on its air. */
export async function openCapture(file: string | CorpusEntry, keys: GivenKey[] = []) {
  const published = typeof file === "string" ? [] : file.keys.filter(({ onAir }) => !onAir).map(({ hex }) => hex);
  const capture = captureWith([...keys, ...published]);
  await readCapture(typeof file === "string" ? file : file.path, {
    frame: (frame) => capture.append(frame),
    warning() {},
  });
  capture.settle();
  return capture;
}

/** A bare ZCL frame as the JSON of `zigscope zcl`, and its summary. */
export function decodeZcl(cluster: number, hex: string, users?: ClusterDefinition[]) {
  const packet = new Dissector(new Knowledge(), new Definitions(users)).dissectBareZcl(cluster, bytesOfHex(hex));
  return { ...JSON.parse(JSON.stringify(zclJson(packet))), summary: summarise(packet) };
}
