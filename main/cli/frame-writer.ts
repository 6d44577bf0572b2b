// Writes the frames that `decode -w` has chosen.
import { once } from "node:events";
import type { Capture } from "../../analysis/store/capture.ts";
import type { OutputFormat } from "../../captures/write/encoder.ts";
import { type ExportJob, exportTo, exportToFile, formatNamedBy, refuseToReplace } from "../export/export.ts";
import { describeChanges, keyWarning } from "../export/wording.ts";
import type { DecodingFlags } from "./options.ts";
import { warn } from "./output/diagnostics.ts";
import type { Source } from "./sources.ts";

export async function checkDestination(
  path: string,
  sources: Source[],
  { keys = [], dissector = [] }: DecodingFlags,
  alsoPrints: boolean,
): Promise<void> {
  if (sources.length > 1) throw new Error('-w takes the frames of one capture; "zigscope export" merges several');
  if (path !== "-") {
    const inputs = sources.map(({ input }) => (typeof input === "string" ? input : "/dev/stdin"));
    return refuseToReplace(path, [...inputs, ...keys, ...dissector]);
  }
  if (process.stdout.isTTY) throw new Error("will not write a capture to a terminal: give -w a file");
  if (alsoPrints) throw new Error("a capture and text cannot both go to standard output: give -w a file");
}

export async function writeFrames(
  capture: Capture,
  frames: Uint32Array,
  path: string,
  format: OutputFormat = formatNamedBy(path),
): Promise<void> {
  const job: ExportJob = { capture, frames, format, treatment: "unchanged" };
  const report = await (path === "-" ? exportTo(job, writeToPipe) : exportToFile(job, path));
  for (const change of describeChanges(report)) warn(change);
  if (report.keys.count > 0)
    warn(`warning: ${keyWarning(report.keys)} To share it, use "zigscope export --decrypted".`);
}

export async function writeToPipe(bytes: Uint8Array): Promise<void> {
  if (!process.stdout.write(bytes)) await once(process.stdout, "drain");
}
