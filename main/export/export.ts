import { gzipSync } from "node:zlib";
import type { Capture } from "../../analysis/store/capture.ts";
import { CaptureError } from "../../captures/capture-error.ts";
import { WHOLE_CAPTURE } from "../../captures/frame.ts";
import { MIB } from "../../captures/limits.ts";
import { isSameFile, type WriteBytes, writeAtomically } from "../../captures/write/atomic-file.ts";
import { CaptureEncoder, type OutputFormat } from "../../captures/write/encoder.ts";
import { forEachIndex } from "../workspace/slices.ts";
import { type KeyFrames, KeysInExport, type LostKey } from "./keys-in-export.ts";
import { Sanitiser } from "./sanitiser.ts";

/** `anonymised` is also decrypted, since decryption needs the real addresses. */
export type Treatment = "unchanged" | "decrypted" | "anonymised";

export interface ExportJob {
  capture: Capture;
  /** The frames' numbers, in the order to write them. */
  frames: Uint32Array;
  format: OutputFormat;
  treatment: Treatment;
  /** From 0 to 1. */
  onProgress?(done: number): void;
}

export interface ExportReport {
  written: number;
  /** Records with no 802.15.4 in them, which are left out. */
  others: number;
  /** Whether empty records stand for them, so that a diagnosis of the new file names the same frames. */
  keptPlaces: boolean;
  /** Only an unchanged pcapng has them. */
  commentsLeftOut: number;
  /** Of an unchanged export: the frames that carry a key, by their place in the new file. */
  keys: KeyFrames;
  lostKey: LostKey;
  /** Of any other. */
  cleaned: Sanitiser["counts"] | undefined;
}

const COMMENTS: Record<Treatment, string | undefined> = {
  unchanged: undefined,
  decrypted: "Decrypted by zigscope. Security headers were removed, and keys and PINs blanked.",
  anonymised:
    "Decrypted by zigscope. Security headers were removed, keys and PINs blanked, and IEEE addresses replaced.",
};

export const formatNamedBy = (path: string): OutputFormat => (/\.p?cap(\.gz)?$/i.test(path) ? "pcap" : "pcapng");

/** `first` is a frame's number in the capture. */
export async function keysIn(capture: Capture, frames: Uint32Array): Promise<Pick<ExportReport, "keys" | "lostKey">> {
  const keys = new KeysInExport();
  await forEachIndex(frames.length, (index) => keys.hear(capture.packet(frames[index]), frames[index]));
  return { keys: keys.carried, lostKey: keys.lost(frames) };
}

export async function refuseToReplace(path: string, inputs: string[]): Promise<void> {
  for (const input of inputs)
    if (await isSameFile(path, input)) throw new CaptureError(`will not write to ${path}: it is one of the inputs`);
}

/** Nothing is at `path` until all of it is. A name that ends in .gz is compressed. */
export function exportToFile(job: ExportJob, path: string): Promise<ExportReport> {
  return writeAtomically(path, (write) =>
    exportTo(job, /\.gz$/i.test(path) ? (bytes) => write(gzipSync(bytes)) : write),
  );
}

export async function exportTo(job: ExportJob, write: WriteBytes): Promise<ExportReport> {
  const { capture, frames, format, treatment } = job;
  const sanitiser = treatment === "unchanged" ? undefined : await Sanitiser.of(capture, treatment === "anonymised");
  const keys = new KeysInExport();
  // Whoever asks for pcap has an older tool, which will not know TAP.
  const bare = format === "pcap";
  const report: ExportReport = {
    written: 0,
    others: 0,
    commentsLeftOut: 0,
    keptPlaces: sanitiser !== undefined && format === "pcapng" && frames.length === capture.count,
    keys: keys.carried,
    lostKey: { count: 0, origin: "" },
    cleaned: sanitiser?.counts,
  };
  // A comment may name a key, an address or a person, and nothing can tell which.
  const commentsOn = (number: number): readonly string[] | undefined => {
    const comments = capture.annotations.commentsOn(number);
    if (!bare && !sanitiser) return comments;
    report.commentsLeftOut += comments.length;
    return undefined;
  };
  const encoder = new CaptureEncoder(format, { bare, comment: commentsOn(WHOLE_CAPTURE) ?? COMMENTS[treatment] });
  for (let index = 0; index < frames.length; index++) {
    const number = frames[index];
    if (capture.frame(number).kind === "other") {
      report.others++;
      if (report.keptPlaces) encoder.addPlaceholder(capture.timeOf(number));
      continue;
    }
    report.written++;
    if (!sanitiser) keys.hear(capture.packet(number), report.written);
    encoder.add(sanitiser ? sanitiser.clean(number) : capture.frame(number), commentsOn(number));
    if (encoder.pending < MIB / 4) continue;
    await write(encoder.take());
    job.onProgress?.(index / frames.length);
  }
  await write(encoder.take());
  return { ...report, lostKey: keys.lost(frames) };
}
