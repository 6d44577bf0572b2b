import { type Command, Option } from "commander";
import type { Filter } from "../../../analysis/filter/filter.ts";
import { Annotations } from "../../../analysis/store/annotations.ts";
import { type Capture, MAX_FRAMES } from "../../../analysis/store/capture.ts";
import { FrameStore } from "../../../analysis/store/frame-store.ts";
import { limitsReached } from "../../../analysis/store/limits-reached.ts";
import { firstAbove } from "../../../analysis/store/table.ts";
import { WHOLE_CAPTURE } from "../../../captures/frame.ts";
import { readCapture } from "../../../captures/read.ts";
import type { CaptureReceiver } from "../../../captures/receiver.ts";
import type { OutputFormat } from "../../../captures/write/encoder.ts";
import { counted } from "../../../dissectors/notation.ts";
import { newCapture, receiverFor } from "../../decoding-options.ts";
import { type ExportJob, exportTo, exportToFile, formatNamedBy, refuseToReplace } from "../../export/export.ts";
import { FramesBySniffer } from "../../export/merge.ts";
import { describeChanges, keyWarning, lostKeyWarning, PCAP_WARNING } from "../../export/wording.ts";
import { filterFrom } from "../../filter-from.ts";
import { addFilesBeside } from "../../reading/folder.ts";
import { writeToPipe } from "../frame-writer.ts";
import { decodingOptionsFrom } from "../inputs.ts";
import {
  addDecodingOptions,
  type DecodingFlags,
  deviceOption,
  examples,
  filterOption,
  networkOption,
} from "../options.ts";
import { clearProgress, showProgress, warn } from "../output/diagnostics.ts";
import type { Source } from "../sources.ts";
import { reportUnread, sourcesOf } from "../sources.ts";

interface ExportOptions extends DecodingFlags {
  write: string;
  filter?: string;
  device?: string;
  network?: number[];
  format?: OutputFormat;
  decrypted?: boolean;
  anonymise?: boolean;
  anonymize?: boolean;
  keepDuplicates?: boolean;
}

export default function exportCommand(program: Command): void {
  const command = program
    .command("export")
    .description("merge, filter or convert captures, or make one safe to share")
    .argument("<file...>", "captures, folders of them, or - for standard input")
    .requiredOption("-w, --write <file>", "the file to write, or - for standard output")
    .addOption(filterOption())
    .addOption(deviceOption("one device's frames and those that its diagnosis rests on"))
    .addOption(networkOption())
    .option("--decrypted", "write frames that need no key, with keys, PINs and arm codes blanked")
    .option("--anonymise", "as --decrypted, and replace IEEE addresses too")
    .addOption(new Option("--anonymize").hideHelp())
    .addOption(new Option("--format <format>", "in place of what the name says").choices(["pcapng", "pcap"]))
    .option("--keep-duplicates", "keep both when two sniffers heard one frame");
  addDecodingOptions(command)
    .addHelpText(
      "after",
      examples(
        "zigscope export home.pcapng --anonymise -w for-the-forum.pcapng",
        "zigscope export home.pcapng --device 0x1a2b --decrypted -w lamp.pcapng",
        "zigscope export upstairs.pcapng downstairs.dcf -w both.pcapng",
      ),
    )
    .action(run);
}

async function run(paths: string[], options: ExportOptions): Promise<void> {
  const toPipe = options.write === "-";
  if (toPipe && process.stdout.isTTY) throw new Error("will not write a capture to a terminal: give -w a file");
  if (options.format === undefined && /\.(csv|(nd)?json|txt)$/i.test(options.write))
    throw new Error('export writes captures, as pcapng or pcap. For text, use "zigscope decode" with --format');
  const sources = sourcesOf(paths);
  const inputs = sources.map(({ input }) => (typeof input === "string" ? input : "/dev/stdin"));
  if (!toPipe) await refuseToReplace(options.write, [...inputs, ...(options.keys ?? []), ...(options.dissector ?? [])]);
  const decoding = await decodingOptionsFrom(options);
  const filter = await filterFrom(options.filter, decoding.definitions);

  const capture = newCapture(decoding);
  const merged = await merge(sources, capture, options.keepDuplicates === true);
  if (!merged) return;
  const anonymise = options.anonymise || options.anonymize;
  const job: ExportJob = {
    capture,
    frames: await chosenFrames(capture, merged.order, filter, options),
    format: options.format ?? formatNamedBy(options.write),
    treatment: anonymise ? "anonymised" : options.decrypted ? "decrypted" : "unchanged",
    onProgress: (done) => showProgress("writing", done),
  };
  const report = await (toPipe ? exportTo(job, writeToPipe) : exportToFile(job, options.write));

  clearProgress();
  const dropped =
    merged.duplicates > 0 ? [`dropped ${counted(merged.duplicates, "duplicate")} from another sniffer`] : [];
  const outcome = `wrote ${counted(report.written, "frame")} to ${toPipe ? "standard output" : options.write}`;
  warn([outcome, ...dropped, ...describeChanges(report)].join("\n  "));
  for (const message of limitsReached(capture)) warn(message);
  if (report.keys.count > 0) warn(`warning: ${keyWarning(report.keys)} To share it, export with --decrypted.`);
  if (report.lostKey.count > 0)
    warn(`warning: ${lostKeyWarning(report.lostKey)} With --decrypted, the file needs no key.`);
  if (job.format === "pcap" && report.cleaned?.decrypted) warn(`warning: ${PCAP_WARNING} Write pcapng to keep it.`);
  if (options.device !== undefined) warn("other devices are in the file only in part, so it cannot judge them");
  else if (/addr|\.(src|dst)|\bdevice\./.test(options.filter ?? ""))
    warn("a filter on addresses drops acks and other frames that a diagnosis rests on; --device keeps them");
}

/**
 * Fills the capture, and gives the order to write its frames in; nothing if no source could be read. One file's frames
 * keep their numbers, for the filter. Several files' are numbered once merged.
 */
async function merge(
  sources: Source[],
  capture: Capture,
  keepDuplicates: boolean,
): Promise<{ order: Uint32Array; duplicates: number } | undefined> {
  const staged = sources.length > 1 ? new FrameStore() : undefined;
  const comments = staged ? new Annotations() : capture.annotations;
  const bySniffer = new FramesBySniffer();
  let count = 0;
  let anyRead = false;
  for (const [index, source] of sources.entries()) {
    const before = count;
    const receiver: CaptureReceiver = {
      ...receiverFor(capture),
      comment({ frame, text }): void {
        if (frame === WHOLE_CAPTURE) capture.annotations.addComment(frame, text);
        else comments.addComment(before + frame, text);
      },
      frame(frame, sniffer): void {
        if (count === MAX_FRAMES)
          throw new Error(`the inputs hold more than the limit of ${counted(MAX_FRAMES, "frame")}`);
        if (staged) staged.append(frame);
        else capture.append(frame);
        bySniffer.add(sniffer * sources.length + index, ++count);
      },
      warning: (message) => warn(`${source.name}: ${message}`),
      afterChunk: ({ bytesRead, bytesTotal }) =>
        showProgress(`reading ${source.name}`, bytesTotal && bytesRead / bytesTotal),
    };
    try {
      await source.folder?.giveTo(capture, warn);
      await addFilesBeside(capture, (await readCapture(source.input, receiver)).beside, receiver.warning);
      anyRead = true;
    } catch (error) {
      reportUnread(source, error);
    }
  }
  if (!anyRead) return undefined;
  const { order, duplicates } = bySniffer.merge(staged ?? capture, keepDuplicates);
  for (const number of staged ? order : []) {
    capture.append((staged as FrameStore).frame(number));
    capture.annotations.setComments(capture.count, comments.commentsOn(number));
  }
  capture.settle();
  return { order: staged ? order.map((_, index) => index + 1) : order, duplicates };
}

async function chosenFrames(
  capture: Capture,
  order: Uint32Array,
  filter: Filter | undefined,
  { device, network }: ExportOptions,
): Promise<Uint32Array> {
  if (device === undefined && network !== undefined)
    throw new Error("--network says where to look for --device; give both");
  const needsAnalysis = filter?.needsAnalysis || device !== undefined;
  const analysis = needsAnalysis
    ? new (await import("../../../analysis/analysis.ts")).Analysis(capture).finish()
    : undefined;
  const matching = filter ? order.filter((number) => filter.matches(capture, number, analysis)) : order;
  if (device === undefined || analysis === undefined) return matching;
  const { deviceCalled } = await import("../../../analysis/results/device-diagnosis.ts");
  const { framesOfDevice } = await import("../../export/one-device.ts");
  const needed = await framesOfDevice(analysis, deviceCalled(analysis, device, network).node);
  return matching.filter((number) => needed[firstAbove(needed, number) - 1] === number);
}
