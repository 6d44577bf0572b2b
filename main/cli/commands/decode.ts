import type { Command } from "commander";
import type { Analysis } from "../../../analysis/analysis.ts";
import type { Capture } from "../../../analysis/store/capture.ts";
import { NumberList } from "../../../analysis/store/number-list.ts";
import { filterFrom } from "../../filter-from.ts";
import { inBatches } from "../frame-batches.ts";
import { decodingOptionsFrom, forEachCapture, forEachSource } from "../inputs.ts";
import { addDecodingOptions, addPrintingOptions, type DecodingFlags, examples } from "../options.ts";
import { showProgress } from "../output/diagnostics.ts";
import { type PrintingOptions, printerOfAll } from "../output/frame-printer.ts";
import { output } from "../output/output.ts";
import type { Source } from "../sources.ts";
import { sourcesOf } from "../sources.ts";
import { addTsharkOptions, type TsharkFlags, withTsharkFlags } from "../tshark-options.ts";

const FRAMES_PER_FLUSH = 4096;

export default function decode(program: Command): void {
  const command = program
    .command("decode")
    .description("list a capture's frames, decrypted and decoded")
    .argument("[file...]", "captures, folders of them, or - for standard input");
  addTsharkOptions(addDecodingOptions(addPrintingOptions(command)))
    .addHelpText(
      "after",
      examples(
        "zigscope decode home.pcapng",
        "zigscope decode home.pcapng --key 01:03:05:07:09:0b:0d:0f:00:02:04:06:08:0a:0c:0d -V",
        'zigscope decode home.pcapng -Y "zcl.temperature_measurement.measured_value > 25"',
        "zigscope decode home.pcapng -Y zbee_zcl -e frame.number -e zbee_nwk.src -e zcl.command",
        "zigscope decode captures/ --format ndjson",
        "zigscope -r home.pcapng -T fields -E header=y -E separator=, -e frame.time_epoch -e wpan.src16",
      ),
    )
    .action(run);
}

async function run(given: string[], flags: PrintingOptions & DecodingFlags & TsharkFlags): Promise<void> {
  const paths = [...(flags.readFile ?? []), ...given];
  if (paths.length === 0) throw new Error("decode needs a capture: name a file, or - for standard input");
  if (flags.readFile && given.length > 0)
    throw new Error("with -r, what follows the options is not taken as a filter or a file; give a filter with -Y");
  const options = withTsharkFlags(flags);
  const { write, c: lastFrame = Number.POSITIVE_INFINITY } = flags;
  const isSilent = flags.q || flags.Q || (write !== undefined && !(flags.print || flags.verbose || flags.x));
  const writer = write === undefined ? undefined : await import("../frame-writer.ts");
  if (write !== undefined) await writer?.checkDestination(write, sourcesOf(paths), options, !isSilent);
  const decoding = await decodingOptionsFrom(options);
  const printer = await printerOfAll(options, decoding.definitions);
  const filter = await filterFrom(options.filter, decoding.definitions);
  const passed = new NumberList();

  const printHeld = async (capture: Capture, source: Source, analysis?: Analysis): Promise<void> => {
    const last = Math.min(capture.count, lastFrame);
    for (let from = capture.first; from <= last; from += FRAMES_PER_FLUSH) {
      const to = Math.min(last, from + FRAMES_PER_FLUSH - 1);
      for (let number = from; number <= to; number++) {
        if (filter !== undefined && !filter.matches(capture, number, analysis)) continue;
        if (writer !== undefined) passed.push(number);
        if (!isSilent) printer.print(capture, number, source.file, analysis);
      }
      if (capture.first === 1 && source.size !== undefined && !process.stdout.isTTY)
        showProgress(`decoding ${source.name}`, to / last);
      await output.flush();
    }
  };
  const needsAnalysis = printer.needsAnalysis || filter?.needsAnalysis;
  if (needsAnalysis || writer) {
    const analysing = needsAnalysis ? await import("../analysing.ts") : undefined;
    const printWhole = async (capture: Capture, source: Source): Promise<void> => {
      await printHeld(capture, source, analysing?.analyse(capture, source));
      if (write !== undefined) await writer?.writeFrames(capture, passed.values, write, flags.F);
    };
    await forEachCapture(paths, decoding, printWhole, { independent: writer === undefined });
  } else {
    const printInBatches = (source: Source): Promise<void> =>
      inBatches(source, decoding, (capture) => printHeld(capture, source), lastFrame);
    await forEachSource(paths, printInBatches, { independent: true });
  }
  if (!isSilent) printer.end?.();
  await output.flush();
}
