// From a command's sources to captures ready to read.

import { isMainThread } from "node:worker_threads";
import { framesNeedingKeys } from "../../analysis/keys/undecrypted-frames.ts";
import type { Capture } from "../../analysis/store/capture.ts";
import { deviceListWarnings } from "../../analysis/store/device-list-warnings.ts";
import { limitsReached } from "../../analysis/store/limits-reached.ts";
import { readCapture } from "../../captures/read.ts";
import type { CaptureInfo, CaptureReceiver } from "../../captures/receiver.ts";
import { grouped } from "../../dissectors/notation.ts";
import { type DecodingOptions, loadDecodingOptions, newCapture, receiverFor } from "../decoding-options.ts";
import { RememberedKeys } from "../keys/remembered-keys.ts";
import { isLarge } from "../reading/file-size.ts";
import { addFilesBeside } from "../reading/folder.ts";
import { DeviceModels } from "../storage/device-models.ts";
import { DeviceNames } from "../storage/device-names.ts";
import { Storage } from "../storage/stored-file.ts";
import type { DecodingFlags } from "./options.ts";
import { clearProgress, showProgress, warn } from "./output/diagnostics.ts";
import { output } from "./output/output.ts";
import type { Source } from "./sources.ts";
import { reportUnread, sourcesOf } from "./sources.ts";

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

export interface Handling {
  /** Nothing is carried from one file to the next but through `output`, so two threads may share the files. */
  independent?: boolean;
}

/** One bad source is reported, and the rest go on. */
export async function forEachSource(
  paths: string[],
  handle: (source: Source) => Promise<void>,
  { independent }: Handling = {},
): Promise<void> {
  const handleAll = async (sources: Source[]): Promise<void> => {
    for (const source of sources) {
      try {
        await handle(source);
      } catch (error) {
        await output.flush();
        reportUnread(source, error);
      }
      await output.flush();
    }
  };
  const sources = sourcesOf(paths);
  if (!isMainThread) await (await import("./second-half/second-thread.ts")).handleAssigned(sources, handle);
  else if (independent && sources.length > 1)
    await (await import("./second-half/first-thread.ts")).inTwoThreads(sources, handleAll);
  else await handleAll(sources);
}

/** Loads each capture whole, and hands it over settled. */
export function forEachCapture(
  paths: string[],
  decoding: DecodingOptions,
  handle: (capture: Capture, source: Source) => void | Promise<void>,
  handling?: Handling,
): Promise<void> {
  const loadAndHandle = async (source: Source): Promise<void> => {
    const capture = await loadCapture(source, decoding);
    await handle(capture, source);
    await output.flush();
    warnOfLimits(capture, source);
    warnOfUndecryptedFrames(source, framesNeedingKeys(capture), capture.securedFrames);
  };
  return forEachSource(paths, loadAndHandle, handling);
}
