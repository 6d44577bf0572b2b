import type { Command } from "commander";
import type { Analysis } from "../../../analysis/analysis.ts";
import type { Capture } from "../../../analysis/store/capture.ts";
import { inBatches } from "../frame-batches.ts";
import { decodingOptionsFrom, forEachCapture, forEachSource, type Source } from "../inputs.ts";
import { addDecodingOptions, addPrintingOptions, type DecodingFlags, examples } from "../options.ts";
import { showProgress } from "../output/diagnostics.ts";
import { framePrinter, type PrintingOptions } from "../output/frame-printer.ts";
import { output } from "../output/output.ts";

const FRAMES_PER_FLUSH = 4096;

export default function decode(program: Command): void {
  const command = program
    .command("decode")
    .description("list a capture's frames, decrypted and decoded")
    .argument("<file...>", "captures, folders of them, or - for standard input");
  addDecodingOptions(addPrintingOptions(command))
    .addHelpText(
      "after",
      examples(
        "zigscope decode home.pcapng",
        "zigscope decode home.pcapng --key 01:03:05:07:09:0b:0d:0f:00:02:04:06:08:0a:0c:0d -V",
        'zigscope decode home.pcapng -Y "zcl.temperature_measurement.measured_value > 25"',
        "zigscope decode home.pcapng -Y zbee_zcl -e frame.number -e zbee_nwk.src -e zcl.command",
        "zigscope decode captures/ --format ndjson",
      ),
    )
    .action(run);
}

async function run(paths: string[], options: PrintingOptions & DecodingFlags): Promise<void> {
  const decoding = await decodingOptionsFrom(options);
  const printer = await framePrinter(options, decoding.definitions);
  const printHeld = async (capture: Capture, source: Source, analysis?: Analysis): Promise<void> => {
    for (let from = capture.first; from <= capture.count; from += FRAMES_PER_FLUSH) {
      const to = Math.min(capture.count, from + FRAMES_PER_FLUSH - 1);
      for (let number = from; number <= to; number++) printer.print(capture, number, source.file, analysis);
      if (capture.first === 1 && source.size !== undefined && !process.stdout.isTTY)
        showProgress(`decoding ${source.name}`, to / capture.count);
      await output.flush();
    }
  };
  if (!printer.needsAnalysis)
    return forEachSource(paths, (source) => inBatches(source, decoding, (capture) => printHeld(capture, source)));
  const { analyse } = await import("../analysing.ts");
  return forEachCapture(paths, decoding, (capture, source) => printHeld(capture, source, analyse(capture, source)));
}
