// Runs `sniff`: a sniffer, a file and a printer, until one of them or the user stops it.

import { fstatSync, statSync } from "node:fs";
import type { CapturedFrame } from "../../captures/frame.ts";
import { Recording } from "../../captures/sniffers/recording.ts";
import {
  type SnifferSettings,
  type SnifferStatus,
  type StickSettings,
  silenceAdvice,
} from "../../captures/sniffers/settings.ts";
import { isSameFile } from "../../captures/write/atomic-file.ts";
import { CaptureEncoder } from "../../captures/write/encoder.ts";
import { counted, printable } from "../../dissectors/notation.ts";
import { type DecodingOptions, newCapture } from "../decoding-options.ts";
import { ChannelFollower } from "../live/channel-follower.ts";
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
  causes?: boolean;
  follow: boolean;
  network?: number[];
}

/** A stick may come without a channel. */
export type Source = SnifferSettings | ({ kind: "serial"; channel: undefined } & StickSettings);

/** It decodes what is appended to its capture. */
type Printer = Pick<LivePrinter, "capture" | "printNew" | "finish">;

interface Saver {
  add(frame: CapturedFrame): void;
  flush(): void | Promise<void>;
  close(): void;
}

const TICK_MS = 250;

export async function sniffToTerminal(source: Source, options: SniffingOptions): Promise<void> {
  await checkSaving(source, options);
  const { count, duration, network } = options;
  const decoding = await decodingOptionsFrom(options);
  const asked = await printerFor(options, decoding);
  const settings = await withChannel(source, decoding, options);
  if (!settings) return;
  const follows = settings.kind === "serial" && options.follow;
  const printer = asked ?? (follows ? silentPrinter(decoding) : undefined);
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
      if (printer) follower?.hear(printer.capture);
      if (sniffer.status.frames === count) sniffer.stop();
    },
    async afterFrames(): Promise<void> {
      await Promise.all([saver?.flush(), printer?.printNew()]);
    },
    key: (key) => printer?.capture.addKey({ ...key, source: "file" }),
    notice: (_, message) => warn(message),
  });
  const follower = follows
    ? new ChannelFollower(settings.channel, { tune: sniffer.tune, notice: (_, message) => warn(message) }, network)
    : undefined;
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
    follower?.stop();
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

async function withChannel(
  source: Source,
  decoding: DecodingOptions,
  { key, keys, network = [] }: SniffingOptions,
): Promise<SnifferSettings | undefined> {
  if (source.kind !== "serial" || source.channel !== undefined) return source;
  const { findChannel } = await import("./finding-channel.ts");
  const channel = await findChannel(source, decoding, { networks: network, hasGivenKey: Boolean(key ?? keys) });
  return channel === undefined ? undefined : { ...source, channel };
}

async function printerFor(options: SniffingOptions, decoding: DecodingOptions): Promise<Printer | undefined> {
  const { causes, quiet, write, format, network } = options;
  if (causes) return new (await import("./output/cause-printer.ts")).CausePrinter(format, decoding, network);
  if (quiet || write === "-") return undefined;
  return new LivePrinter(await framePrinter(options, decoding.definitions), decoding);
}

/** Following the network takes decoding, also where nothing is printed. */
function silentPrinter(decoding: DecodingOptions): Printer {
  const capture = newCapture(decoding);
  return { capture, printNew: async () => capture.release(), finish: async () => {} };
}

async function checkSaving(settings: Source, { write, rotate, keep, causes }: SniffingOptions): Promise<void> {
  if (causes && write === "-") throw new Error("--causes and -w - would both write to standard output");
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
