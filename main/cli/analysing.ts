// What the commands that analyse a whole capture share.

import type { Command } from "commander";
import { Analysis } from "../../analysis/analysis.ts";
import type { Network } from "../../analysis/devices/network.ts";
import type { HeardNetwork } from "../../analysis/devices/networks.ts";
import { heardNetworks } from "../../analysis/devices/networks.ts";
import { type CsvCell, csvLine } from "../../analysis/results/csv.ts";
import { neighboursText } from "../../analysis/results/diagnosis-text.ts";
import type { Capture } from "../../analysis/store/capture.ts";
import { CaptureError } from "../../captures/capture-error.ts";
import { grouped, hex16 } from "../../dissectors/notation.ts";
import { filterFrom } from "../filter-from.ts";
import type { Handling } from "./inputs.ts";
import { decodingOptionsFrom, forEachCapture } from "./inputs.ts";
import {
  addDecodingOptions,
  type DecodingFlags,
  type Format,
  filterOption,
  formatOption,
  maskSecretsOption,
  networkOption,
} from "./options.ts";
import { clearProgress, showProgress } from "./output/diagnostics.ts";
import { colours, output } from "./output/output.ts";
import type { Source } from "./sources.ts";

export interface AnalysingOptions extends DecodingFlags {
  format: Format;
  filter?: string;
  network?: number[];
}

export interface Analysed {
  analysis: Analysis;
  source: Source;
  /** The user's own first. */
  networks: HeardNetwork[];
  /** Whether a frame passes `-Y`; undefined without it. */
  matches: ((frame: number) => boolean) | undefined;
}

const FRAMES_PER_STEP = 100_000;
const ROWS_PER_FLUSH = 1024;
const FRAMES_SHOWN = 6;

export function analysingCommand(program: Command, name: string, description: string, formats?: string[]): Command {
  const command = program
    .command(name)
    .description(description)
    .argument("<file...>", "captures, folders of them, or - for standard input")
    .addOption(filterOption())
    .addOption(networkOption())
    .addOption(formatOption(formats))
    .addOption(maskSecretsOption());
  return addDecodingOptions(command);
}

export function analyse(capture: Capture, source: Source): Analysis {
  const analysis = new Analysis(capture);
  while (analysis.advance(analysis.count + FRAMES_PER_STEP).count < capture.count)
    showProgress(`analysing ${source.name}`, analysis.count / capture.count);
  clearProgress();
  return analysis.finish();
}

export async function forEachAnalysis(
  paths: string[],
  options: AnalysingOptions,
  handle: (analysed: Analysed) => Promise<void>,
  handling?: Handling,
): Promise<void> {
  const decoding = await decodingOptionsFrom(options);
  const filter = await filterFrom(options.filter, decoding.definitions);
  const analyseAndHandle = (capture: Capture, source: Source): Promise<void> => {
    const analysis = analyse(capture, source);
    if (options.format === "text" && source.file !== undefined) {
      output.lead("", "\n");
      output.line(colours.bold(colours.underline(source.name)));
    }
    const networks = heardNetworks(analysis.devices, options.network ?? []);
    for (const pan of options.network ?? []) {
      if (!networks.some(({ network }) => network.hasHad(pan)))
        throw new CaptureError(
          `${source.name} has no network with PAN id ${hex16(pan)}; "zigscope networks" lists those that it has`,
        );
    }
    capture.namesNetworks = options.format === "text" && networks.filter(({ own }) => own).length > 1;
    return handle({
      analysis,
      source,
      networks,
      matches: filter && ((frame) => filter.matches(capture, frame, analysis)),
    });
  };
  await forEachCapture(paths, decoding, analyseAndHandle, handling);
}

/** What a command lists: the user's own first, and in text nothing of the neighbours'. */
export function ownFirst<T>(
  { networks }: Analysed,
  format: Format,
  items: Iterable<T>,
  networkOf: (item: T) => Network | undefined,
): T[] {
  const neighbours = new Set<Network | undefined>(networks.flatMap(({ own, network }) => (own ? [] : network)));
  const all = Array.from(items);
  if (neighbours.size === 0) return all;
  const own = all.filter((item) => !neighbours.has(networkOf(item)));
  return format === "text" ? own : [...own, ...all.filter((item) => neighbours.has(networkOf(item)))];
}

/** The line that stands for what `ownFirst` leaves out of text. */
export function printNeighbours({ networks }: Analysed): void {
  const text = neighboursText(networks);
  if (text !== undefined) output.line(`\n${colours.dim(`${text} --network shows one.`)}`);
}

/** Prints NDJSON, or CSV under one heading for all files. */
export class RecordPrinter<Row extends object> {
  readonly #format: Format;
  readonly #columns: Record<string, (row: Row) => CsvCell>;

  constructor(format: Format, csvColumns: Record<string, (row: Row) => CsvCell>) {
    this.#format = format;
    this.#columns = csvColumns;
  }

  async print(rows: Iterable<Row>, { file }: Source): Promise<void> {
    const isCsv = this.#format === "csv";
    if (isCsv) output.lead(`${csvLine([...(file === undefined ? [] : ["file"]), ...Object.keys(this.#columns)])}\n`);
    const cells = Object.values(this.#columns);
    let count = 0;
    for (const row of rows) {
      if (isCsv) output.line(csvLine([...(file === undefined ? [] : [file]), ...cells.map((cell) => cell(row))]));
      else output.json(file === undefined ? row : { file, ...row });
      if (++count % ROWS_PER_FLUSH === 0) await output.flush();
    }
  }
}

export function* mapped<From, To>(items: Iterable<From>, map: (item: From) => To): Generator<To> {
  for (const item of items) yield map(item);
}

/** Seconds since the first frame, as `decode` counts them. */
export const elapsed = ({ capture }: Analysis, time: number): string => (time - capture.startTime).toFixed(3);

/** `frame 12`, or `3 times: frames 12, 40, 77` with a long list cut short. */
export function framesText(frames: number[]): string {
  if (frames.length === 1) return `frame ${frames[0]}`;
  const rest = frames.length > FRAMES_SHOWN ? ` … ${frames.at(-1)}` : "";
  return `${grouped(frames.length)} times: frames ${frames.slice(0, FRAMES_SHOWN).join(", ")}${rest}`;
}
