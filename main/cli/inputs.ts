// From the files named on a command line to captures ready to read.

import { framesNeedingKeys } from "../../analysis/keys/undecrypted-frames.ts";
import type { Capture } from "../../analysis/store/capture.ts";
import { deviceListWarnings } from "../../analysis/store/device-list-warnings.ts";
import { limitsReached } from "../../analysis/store/limits-reached.ts";
import { NotCaptureError } from "../../captures/capture-error.ts";
import { readCapture } from "../../captures/read.ts";
import type { CaptureInfo, CaptureInput, CaptureReceiver } from "../../captures/receiver.ts";
import { isNamedAsCapture } from "../../captures/receiver.ts";
import { grouped, printable } from "../../dissectors/notation.ts";
import { type DecodingOptions, loadDecodingOptions, newCapture, receiverFor } from "../decoding-options.ts";
import { RememberedKeys } from "../keys/remembered-keys.ts";
import { SharedKeys } from "../keys/shared-keys.ts";
import { isLarge, sizeOf, statusOf } from "../reading/file-size.ts";
import { addFilesBeside, Folder } from "../reading/folder.ts";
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
  /** It was found in a folder, and may turn out to be no capture. */
  folder?: Folder;
  /** The keys that the command's other files have shown. */
  shared?: SharedKeys;
}

/** A folder stands for its captures, and `-` for standard input. */
export function sourcesOf(patterns: string[]): Source[] {
  const paths = expandWildcards(patterns);
  const several = paths.length > 1 || statusOf(paths[0])?.isDirectory() === true;
  const files = paths.flatMap((path): { path: string; folder?: Folder }[] => {
    if (!statusOf(path)?.isDirectory()) return [{ path }];
    const folder = new Folder(path);
    if (folder.candidates.length === 0) reportFailure(folder.emptyError());
    return folder.candidates.map((candidate) => ({ path: candidate, folder }));
  });
  const shared = files.length > 1 ? new SharedKeys(files.map(({ path }) => path)) : undefined;
  return files.map(({ path, folder }) => {
    const name = path === "-" ? "standard input" : path;
    return {
      input: path === "-" ? { name, stream: process.stdin } : path,
      name: printable(name),
      file: several ? path : undefined,
      size: sizeOf(path),
      folder,
      shared,
    };
  });
}

/** What a folder holds besides captures is passed over, unless it is named as one, or that is all that it holds. */
export function reportUnread({ folder, name }: Source, error: unknown): void {
  if (folder === undefined || !(error instanceof NotCaptureError) || isNamedAsCapture(name)) reportFailure(error);
  else if (folder.passOver()) reportFailure(folder.candidates.length === 1 ? error : folder.emptyError());
  // A log with no messages, or a capture of something else, may be what the user meant.
  else if (!/ is (?:not a capture|empty)/.test(error.message)) warn(`${error.message}; passed over`);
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
  const { input, folder, shared } = source;
  try {
    await folder?.giveTo(capture, warn);
    shared?.giveTo(capture);
    const info =
      typeof input !== "string" || !isLarge(source.size)
        ? await readCapture(input, receiver)
        : await (await import("../reading/read-in-thread.ts")).readInThread(input, capture, receiver);
    await addFilesBeside(capture, info.beside, receiver.warning);
    await shared?.exchangeWith(capture, typeof input === "string" ? input : input.name);
    return info;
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
      reportUnread(source, error);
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
