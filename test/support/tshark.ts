import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import type { TestContext } from "vitest";
import type { Capture } from "../../analysis/store/capture.ts";
import { CaptureEncoder } from "../../captures/write/encoder.ts";
import { scratchFolder } from "./cli.ts";
import { openCapture } from "./engine.ts";
import { corpusFile, needs, SAMPLE } from "./outside.ts";

const DEFAULT_LINK_KEY = "5a6967426565416c6c69616e63653039";

export interface BothReaders {
  capture: Capture;
  /** What tshark prints, given every key that we found. */
  tshark(...options: string[]): Promise<string[]>;
}

/** Without its TAP headers, which tshark counts as part of `frame`. */
async function bareSample(): Promise<string> {
  const capture = await openCapture(SAMPLE);
  const encoder = new CaptureEncoder("pcapng", { bare: true });
  for (let number = 1; number <= capture.count; number++) encoder.add(capture.frame(number));
  const path = join(scratchFolder(), "sample.pcapng");
  writeFileSync(path, encoder.take());
  return path;
}

/** The sample, or a capture of the corpus by its name. */
export async function openInBoth(context: TestContext, name: string): Promise<BothReaders> {
  const program = needs(context, "tshark");
  const entry = name === "the sample" ? undefined : corpusFile(context, name);
  const path = entry?.path ?? (await bareSample());
  const capture = await openCapture(entry ?? path);
  const keys = [...capture.knowledge.keyring.keys.map(({ hex }) => hex), DEFAULT_LINK_KEY];
  const reading = [
    ...["-n", "-r", path, ...(entry?.tshark ?? [])],
    ...keys.flatMap((key) => ["-o", `uat:zigbee_pc_keys:"${key}","Normal",""`]),
  ];
  return {
    capture,
    async tshark(...options) {
      const { stdout } = await promisify(execFile)(program, [...reading, ...options], { maxBuffer: 2 ** 29 });
      return stdout.split("\n").slice(0, -1);
    },
  };
}

/**
 * Frames that the two read differently by design: a sniffer's own records, damaged frames with an odd MAC header, in
 * which each gives up at another point, and those whose MIC vouches for them in spite of their FCS.
 */
export function disputedFrames(capture: Capture): Set<number> {
  const disputed = new Set<number>();
  for (let number = 1; number <= capture.count; number++) {
    const { frame, bytes, nwk, sound } = capture.packet(number);
    const claimsNewerMac = (bytes[1] & 0x23) !== 0;
    // Noise passes for a frame now and then: the flags of 2015 under an older version give it away.
    const isNoise = claimsNewerMac && (bytes[1] & 0x20) === 0;
    if (frame.kind === "other" || isNoise || (frame.fcs === "bad" && (sound || !nwk.present || claimsNewerMac)))
      disputed.add(number);
  }
  return disputed;
}
