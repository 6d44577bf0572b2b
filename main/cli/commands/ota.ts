import type { Command } from "commander";
import { Image, type ImageParts } from "../../../analysis/ota/image.ts";
import { type ImageReport, reportOn } from "../../../analysis/ota/image-report.ts";
import {
  type InquiryReport,
  reportInquiry,
  reportTransfer,
  type TransferReport,
} from "../../../analysis/results/transfer-json.ts";
import {
  answerText,
  coverageText,
  headerText,
  makerText,
  rangeText,
  transferFacts,
  versionsText,
} from "../../../analysis/results/wording.ts";
import { counted, hex16, printable, spellBytes, spellVersion } from "../../../dissectors/notation.ts";
import { type SavedImage, saveImageIn } from "../../firmware/save-image.ts";
import { type AnalysingOptions, analysingCommand, forEachAnalysis, RecordPrinter } from "../analysing.ts";
import { examples } from "../options.ts";
import { reportFailure, warn } from "../output/diagnostics.ts";
import { colours, output } from "../output/output.ts";
import { printTable } from "../output/table.ts";

interface Options extends AnalysingOptions {
  out?: string;
}

const COVERAGE_WIDTH = 64;
const DISAGREEMENTS_SHOWN = 20;

export default function ota(program: Command): void {
  analysingCommand(program, "ota", "follow firmware updates, and rebuild their images")
    .option("--out <folder>", "write the images there; one with holes is named partial")
    .addHelpText(
      "after",
      examples("zigscope ota update.pcapng", "zigscope ota first-try.pcapng second-try.pcapng --out images"),
    )
    .action(run);
}

async function run(paths: string[], options: Options): Promise<void> {
  const records = new RecordPrinter<{ type: string } & TransferReport>(options.format, {
    frame: ({ frame }) => frame,
    time: ({ time }) => time,
    client: ({ client }) => client.address,
    server: ({ server }) => server?.address,
    image: ({ image }) => image,
    fromVersion: ({ fromVersion }) => fromVersion,
    toVersion: ({ toVersion }) => toVersion,
    size: ({ size }) => size,
    reachedOffset: ({ reachedOffset }) => reachedOffset,
    durationMs: ({ durationMs }) => durationMs,
    bytesPerSecond: ({ bytesPerSecond }) => bytesPerSecond,
    repeats: ({ repeats }) => repeats,
    stalls: ({ stalls }) => stalls,
    waits: ({ waits }) => waits,
    outcome: ({ outcome }) => outcome,
    summary: ({ summary }) => summary,
  });
  const images = new Map<string, ImageParts>();
  await forEachAnalysis(paths, options, async ({ analysis, matches, source }) => {
    const { capture, updates } = analysis;
    const chosen = updates.transfers.filter((transfer) => !matches || transfer.hasFrame(matches));
    updates.gather(chosen, images, source.file);
    const transfers = chosen.map((transfer) => ({ type: "transfer", ...reportTransfer(analysis, transfer) }));
    const inquiries = updates.inquiries
      .filter(({ lastQueryFrame }) => matches?.(lastQueryFrame) ?? true)
      .map((inquiry) => reportInquiry(capture, inquiry));
    if (options.format === "text") return printCapture(transfers, inquiries);
    await records.print(transfers, source);
    if (options.format === "ndjson")
      for (const inquiry of inquiries) output.json({ file: source.file, type: "query", ...inquiry });
  });

  const heard = [...images.values()].filter(({ blocks }) => blocks.length > 0);
  if (options.out !== undefined && heard.length === 0) warn("no block of any image was heard, so nothing was written");
  for (const parts of heard) {
    const image = new Image(parts);
    const report = reportOn(image);
    const isSaved = options.out !== undefined && report.heardBytes > 0;
    const saved = isSaved
      ? await saveImageIn(options.out as string, image, report).catch((error) => void reportFailure(error))
      : undefined;
    if (saved?.displacedBy)
      warn(`${saved.displacedBy} holds other bytes and is left as it is; the image is in ${saved.path}`);
    if (options.format === "text") printImage(report, saved);
    else if (options.format === "ndjson")
      output.json({ type: "image", ...report, path: saved?.path ?? null, sha256: saved?.sha256 ?? null });
    else if (saved && !report.complete)
      warn(`${saved.path} lacks bytes ${report.missing.map(rangeText).join(", ") || "after its end"}`);
    await output.flush();
  }
  if (options.format === "text" && options.out === undefined && heard.length > 0)
    output.line(colours.dim("\nAdd --out FOLDER to write the images."));
  await output.flush();
}

const printFact = (title: string, text: string): void => output.line(`  ${colours.dim(title.padEnd(17))} ${text}`);

async function printCapture(transfers: TransferReport[], inquiries: InquiryReport[]): Promise<void> {
  output.line(
    colours.bold(transfers.length === 0 ? "No firmware transfer was heard" : counted(transfers.length, "transfer")),
  );
  for (const transfer of transfers) {
    const { client, outcome, frame, summary } = transfer;
    const paint =
      outcome === "installed" || outcome === "downloaded"
        ? colours.green
        : outcome === "open" || outcome === "offered"
          ? colours.dim
          : colours.red;
    output.line(
      `\n${colours.bold(client.label)}  ${versionsText(transfer)}: ${paint(outcome)}  ${colours.dim(`(frame ${frame})`)}`,
    );
    output.line(`  ${summary}`);
    for (const [title, text] of transferFacts(transfer)) printFact(title, text);
  }
  if (inquiries.length > 0) output.line();
  await printTable<InquiryReport>(
    [
      { title: "Asked for updates", text: ({ client }) => client.label },
      { title: "Manufacturer", text: ({ manufacturer }) => makerText(manufacturer) },
      { title: "Type", text: ({ imageType }) => hex16(imageType) },
      { title: "Runs", text: ({ version }) => spellVersion(version) },
      { title: "Queries", text: ({ queries }) => String(queries), alignRight: true },
      { title: "Last answer", text: answerText },
    ],
    inquiries,
  );
}

/** Each cell is heard whole, in part, or not at all. */
function coverageBar({ heard, fileLength, size }: ImageReport): string {
  const cell = (size ?? fileLength) / COVERAGE_WIDTH;
  return Array.from({ length: COVERAGE_WIDTH }, (_, index) => {
    const [from, to] = [Math.floor(index * cell), Math.ceil((index + 1) * cell)];
    if (heard.some(({ start, end }) => start <= from && end >= to)) return "█";
    return heard.some(({ start, end }) => start < to && end > from) ? "▒" : "·";
  }).join("");
}

function printImage(report: ImageReport, saved: SavedImage | undefined): void {
  const { key, complete, missing, header, subElements, problems, disagreements } = report;
  output.line(`\n${colours.bold(`Image ${key}`)}: ${complete ? colours.green("complete") : colours.yellow("partial")}`);
  printFact("Heard", coverageText(report));
  if (!complete) printFact("", coverageBar(report));
  if (missing.length > 0) printFact("Missing bytes", missing.map(rangeText).join(", "));
  printFact("Header", headerText(header));
  for (const { tag, name, offset, length, complete } of subElements)
    printFact(
      "Sub-element",
      `${name ?? hex16(tag)}, ${spellBytes(length)} at ${offset}${complete ? "" : ", with holes"}`,
    );
  for (const problem of problems) printFact("Problem", colours.yellow(problem));
  for (const { offset, kept, other } of disagreements.slice(0, DISAGREEMENTS_SHOWN)) {
    const [first, second] = [kept, other].map(
      ({ file, frame }) => `frame ${frame}${file === undefined ? "" : ` of ${printable(file)}`}`,
    );
    printFact("Disagreement", `at ${offset}: kept ${first}, not ${second}`);
  }
  if (saved) printFact(saved.written ? "Written to" : "Already in", printable(saved.path));
  if (saved && complete) printFact("SHA-256", saved.sha256);
}
