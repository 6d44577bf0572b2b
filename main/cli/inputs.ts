// From the files named on a command line to captures ready to read.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { framesNeedingKeys } from "../../analysis/keys/undecrypted-frames.ts";
import type { Capture } from "../../analysis/store/capture.ts";
import { deviceListWarnings } from "../../analysis/store/device-list-warnings.ts";
import { limitsReached } from "../../analysis/store/limits-reached.ts";
import { readCapture } from "../../captures/read.ts";
import type { CaptureInfo, CaptureInput, CaptureReceiver } from "../../captures/receiver.ts";
import { grouped, printable } from "../../dissectors/notation.ts";
import { type DecodingOptions, loadDecodingOptions, newCapture, receiverFor } from "../decoding-options.ts";
import { RememberedKeys } from "../keys/remembered-keys.ts";
import { isLarge, sizeOf, statusOf } from "../reading/file-size.ts";
import { DeviceModels } from "../storage/device-models.ts";
import { DeviceNames } from "../storage/device-names.ts";
import { Storage } from "../storage/stored-file.ts";
import type { DecodingFlags } from "./options.ts";
import { clearProgress, reportFailure, showProgress, warn } from "./output/diagnostics.ts";
import { output } from "./output/output.ts";
import { expandWildcards } from "./wildcards.ts";

export interface Source {
  input: CaptureInput;
  /** Safe to print. */
  name: string;
  /** Set when there are several, and so each row must name its own: the path as given. */
  file: string | undefined;
  /** Undefined for a pipe, which can be read only once. */
  size: number | undefined;
}

/** What else people keep beside their captures. */
const NOT_CAPTURES = /^\.|\.(md|json|ya?ml|ts|png|jpe?g|pdf|html?|csv|ota|zigbee)$/i;

function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !NOT_CAPTURES.test(name))
    .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))
    .flatMap((entry) => (entry.isDirectory() ? filesIn(join(folder, entry.name)) : [join(folder, entry.name)]));
}

/** A folder stands for its captures, and `-` for standard input. */
export function sourcesOf(patterns: string[]): Source[] {
  const paths = expandWildcards(patterns);
  const several = paths.length > 1 || statusOf(paths[0])?.isDirectory() === true;
  const files = paths.flatMap((path) => {
    const found = statusOf(path)?.isDirectory() ? filesIn(path) : [path];
    if (found.length === 0) reportFailure(new Error(`${path}: the folder holds no captures`));
    return found;
  });
  return files.map((path) => {
    const name = path === "-" ? "standard input" : path;
    return {
      input: path === "-" ? { name, stream: process.stdin } : path,
      name: printable(name),
      file: several ? path : undefined,
      size: sizeOf(path),
    };
  });
}

/** Reads `--key`, `--keys` and `--dissector`, and what the app has stored. */
export async function decodingOptionsFrom(options: DecodingFlags): Promise<DecodingOptions> {
  const storage = new Storage(warn);
  const storedDissectors = options.useApp ? (await import("../storage/dissector-files.ts")).storedIn(storage) : [];
  const decoding = await loadDecodingOptions(
    {
      keys: options.key,
      keyFiles: options.keys,
      deviceFiles: options.devices,
      dissectors: options.dissector,
      storedDissectors,
    },
    warn,
  );
  if (options.maskSecrets) decoding.prepare = (await import("../export/masking.ts")).maskSecretsIn;
  decoding.keys.push(...new RememberedKeys(storage).entries());
  decoding.deviceLists?.push(...new DeviceModels(storage).lists);
  return { ...decoding, deviceNames: new DeviceNames(storage).all };
}

/** Appends a source's frames, with its warnings and progress on standard error. */
export async function readInto(
  capture: Capture,
  source: Source,
  afterChunk?: () => void | Promise<void>,
  quiet = false,
): Promise<CaptureInfo> {
  const receiver: CaptureReceiver = {
    ...receiverFor(capture),
    warning: (message) => quiet || warn(`${source.name}: ${message}`),
    afterChunk({ bytesRead, bytesTotal }): void | Promise<void> {
      if (bytesTotal !== undefined) showProgress(`reading ${source.name}`, bytesRead / bytesTotal);
      return afterChunk?.();
    },
  };
  const { input } = source;
  try {
    if (typeof input !== "string" || !isLarge(source.size)) return await readCapture(input, receiver);
    return await (await import("../reading/read-in-thread.ts")).readInThread(input, capture, receiver);
  } finally {
    clearProgress();
  }
}

export async function loadCapture(source: Source, decoding: DecodingOptions): Promise<Capture> {
  const capture = newCapture(decoding);
  await readInto(capture, source);
  capture.settle();
  return capture;
}

export function warnOfLimits(capture: Capture, source: Source): void {
  for (const message of [...limitsReached(capture), ...deviceListWarnings(capture)]) warn(`${source.name}: ${message}`);
}

export function warnOfUndecryptedFrames(source: Source, undecrypted: number, secured: number): void {
  if (undecrypted === 0) return;
  warn(
    `${source.name}: ${grouped(undecrypted)} of ${grouped(secured)} encrypted frames could not be opened; "zigscope keys" says why`,
  );
}

/** One bad source is reported, and the rest go on. */
export async function forEachSource(paths: string[], handle: (source: Source) => Promise<void>): Promise<void> {
  for (const source of sourcesOf(paths)) {
    try {
      await handle(source);
    } catch (error) {
      await output.flush();
      reportFailure(error);
    }
    await output.flush();
  }
}

/** Loads each capture whole, and hands it over settled. */
export function forEachCapture(
  paths: string[],
  decoding: DecodingOptions,
  handle: (capture: Capture, source: Source) => void | Promise<void>,
): Promise<void> {
  return forEachSource(paths, async (source) => {
    const capture = await loadCapture(source, decoding);
    await handle(capture, source);
    await output.flush();
    warnOfLimits(capture, source);
    warnOfUndecryptedFrames(source, framesNeedingKeys(capture), capture.securedFrames);
  });
}
