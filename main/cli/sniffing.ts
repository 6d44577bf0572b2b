// Runs `sniff`: a sniffer, a file and a printer, until one of them or the user stops it.
import { fstatSync, statSync } from "node:fs";
import type { CapturedFrame } from "../../captures/frame.ts";
import { Recording } from "../../captures/sniffers/recording.ts";
import { type SnifferSettings, type SnifferStatus, silenceAdvice } from "../../captures/sniffers/settings.ts";
import { isSameFile } from "../../captures/write/atomic-file.ts";
import { CaptureEncoder } from "../../captures/write/encoder.ts";
import { counted, printable } from "../../dissectors/notation.ts";
import { heardKeyWarning } from "../live/heard-keys.ts";
import { runUntilInterrupted } from "../live/interruption.ts";
import { startLiveSniffer } from "../live/stick-process.ts";
import { decodingOptionsFrom } from "./inputs.ts";
import type { DecodingFlags } from "./options.ts";
import { clearProgress, showProgress, warn } from "./output/diagnostics.ts";
import { framePrinter, type PrintingOptions } from "./output/frame-printer.ts";
import { LivePrinter } from "./output/live-printer.ts";
import { output } from "./output/output.ts";

export interface SniffingOptions extends PrintingOptions, DecodingFlags {
  write?: string;
  rotate?: number;
  keep?: number;
  count?: number;
  duration?: number;
  quiet?: boolean;
}

interface Saver {
  add(frame: CapturedFrame): void;
  flush(): void | Promise<void>;
  close(): void;
}

const TICK_MS = 250;

export async function sniffToTerminal(settings: SnifferSettings, options: SniffingOptions): Promise<void> {
  await checkSaving(settings, options);
  const { write, count, duration, quiet } = options;
  const decoding = await decodingOptionsFrom(options);
  const printer =
    quiet || write === "-" ? undefined : new LivePrinter(await framePrinter(options, decoding.definitions), decoding);
  let saver: Saver | undefined;
  let timer: NodeJS.Timeout | undefined;

  const sniffer = startLiveSniffer(settings, {
    started(): void {
      // Only now, so that a sniffer that cannot start costs no file.
      saver = openSaver(options, sniffer.status.description);
      const saving = saver instanceof Recording ? `, saving to ${saver.path}` : "";
      warn(`listening: ${sniffer.status.description}${saving}`);
      tick(performance.now() + 1000 * (duration ?? Number.POSITIVE_INFINITY));
    },
    frame(frame): void {
      saver?.add(frame);
      printer?.capture.append(frame);
      if (sniffer.status.frames === count) sniffer.stop();
    },
    async afterFrames(): Promise<void> {
      await Promise.all([saver?.flush(), printer?.printNew()]);
    },
    key: (key) => printer?.capture.addKey({ ...key, source: "file" }),
    notice: (_, message) => warn(message),
  });
  const tick = (end: number): void => {
    const left = end - performance.now();
    if (left <= 0) sniffer.stop();
    else timer = setTimeout(tick, Math.min(left, TICK_MS), end);
    showProgress(countsText(sniffer.status), undefined);
  };
  output.onClosed(sniffer.stop);

  try {
    await runUntilInterrupted(sniffer);
  } finally {
    clearTimeout(timer);
    clearProgress();
    await printer?.finish();
    saver?.close();
  }
  const { status } = sniffer;
  if (status.description === "") return;
  warn(countsText(status));
  const keyWarning = saver && printer && heardKeyWarning(printer.capture);
  if (keyWarning) warn(`warning: ${keyWarning}`);
  if (settings.kind === "serial" && status.frames === 0) warn(silenceAdvice(settings.channel));
}

async function checkSaving(settings: SnifferSettings, { write, rotate, keep }: SniffingOptions): Promise<void> {
  if (rotate !== undefined && (write ?? "-") === "-") throw new Error("--rotate needs -w with a file's name");
  if (keep !== undefined && rotate === undefined) throw new Error("--keep needs --rotate");
  if (write === "-" && process.stdout.isTTY)
    throw new Error("-w - writes pcapng, so it needs a pipe and not a terminal");
  const input = settings.kind === "udp" ? undefined : settings.kind === "serial" ? settings.port : settings.path;
  if (write === undefined || input === undefined) return;
  const redirected = input === "-" || write === "-";
  if (redirected ? isSameOrdinaryFile(input, write) : await isSameFile(input, write))
    throw new Error(`-w would write over ${input === "-" ? "standard input" : printable(input)}, which is being read`);
}

/** A shell may have redirected standard input from the very file that is written, or standard output to the one read. */
function isSameOrdinaryFile(input: string, write: string): boolean {
  try {
    const [read, written] = [input, write].map((path, descriptor) =>
      path === "-" ? fstatSync(descriptor, { bigint: true }) : statSync(path, { bigint: true }),
    );
    return read.isFile() && read.ino !== 0n && read.dev === written.dev && read.ino === written.ino;
  } catch {
    return false;
  }
}

function openSaver({ write, rotate, keep }: SniffingOptions, comment: string): Saver | undefined {
  if (write === undefined) return undefined;
  if (write !== "-") return new Recording(write, { comment, rotateBytes: rotate && rotate * 1e6, keepFiles: keep });
  const encoder = new CaptureEncoder("pcapng", { comment });
  const flush = (): Promise<void> => new Promise((resolve) => process.stdout.write(encoder.take(), () => resolve()));
  void flush();
  return { add: (frame) => encoder.add(frame), flush, close: () => {} };
}

function countsText({ frames, badFcs, bytes, skippedBytes, losses }: SnifferStatus): string {
  const lost = losses > 0 ? `; frames were lost in ${counted(losses, "place")}` : "";
  return `${counted(frames, "frame")}, ${badFcs} with a bad FCS; ${counted(bytes, "byte")} received, ${skippedBytes} skipped${lost}`;
}
