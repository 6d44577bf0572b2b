// What is taken from an archive of several files: its captures, or failing those its logs; and, for the caller to look
// through, the small files that may hold keys or list devices.
import type { ByteWindow } from "../byte-window.ts";
import { CaptureError, NotCaptureError } from "../capture-error.ts";
import { counted } from "../counts.ts";
import type { FrameOutput } from "../frame-output.ts";
import { LIMITS } from "../limits.ts";
import { findStamp, stepBetween } from "../logs/times.ts";
import { type FileBeside, isNamedAsCapture, mayHoldKeysOrDevices } from "../receiver.ts";
import { textEncodingOf } from "./lines.ts";
import { isSnifferText } from "./text.ts";
import { type Container, contentsOf, type Unpacked, windowOn } from "./unpacking.ts";

const SAMPLE_BYTES = 16_384;
/** Hidden files, and what macOS adds to an archive. Home Assistant keeps its registries in a hidden folder. */
const HIDDEN = /(?:^|\/)(?:\.[^/]*$|__MACOSX\/)/;
const MAY_BE_LOG = /\.(?:log|txt|out)(?:\.\w{1,8})?$|(?:^|\/)[^./]+$|-json\.log|\.jsonl$/i;

type Read = (input: ByteWindow) => Promise<string>;

/** Each file in turn. What the caller leaves of one is passed over. */
export async function* filesOf(
  archive: ByteWindow,
  contents: AsyncGenerator<Unpacked>,
): AsyncGenerator<[string, ByteWindow]> {
  let next = await contents.next();
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (next = await contents.next(); !next.done && typeof next.value !== "string"; next = await contents.next())
      yield next.value;
  }
  try {
    for (let count = 1; !next.done; count++) {
      if (count > LIMITS.archivedFiles)
        throw new CaptureError(`${archive.name} holds more than the limit of ${counted(LIMITS.archivedFiles, "file")}`);
      const name = next.value as string;
      const rest = chunks();
      // The window must not end the generator when it is closed.
      yield [name, windowOn(archive, { [Symbol.asyncIterator]: () => ({ next: () => rest.next() }) })];
      while (!(await rest.next()).done);
    }
  } finally {
    await contents.return(undefined);
  }
}

/** The whole file, if it is no longer than this. It stays in the window either way. */
export async function wholeOf(file: ByteWindow, mostBytes: number): Promise<Uint8Array | undefined> {
  return (await file.need(mostBytes + 1)) ? undefined : new Uint8Array(file.bytes.subarray(file.start, file.end));
}

/** Zigbee2MQTT's `log.log`, `log1.log` and its folders by date come in any order. */
function oldestFirst(logs: FileBeside[]): FileBeside[] {
  const stamps = new Map(logs.map((log) => [log, findStamp(Buffer.from(log.bytes.subarray(0, 1024)).toString())]));
  return logs.sort((a, b) => {
    const [one, other] = [stamps.get(a), stamps.get(b)];
    return one && other ? stepBetween(other, one) : Number(Boolean(one)) - Number(Boolean(other));
  });
}

async function* joined(logs: FileBeside[]): AsyncGenerator<Uint8Array> {
  for (const { bytes } of logs) {
    const encoding = textEncodingOf({ bytes, start: 0, end: bytes.length });
    yield encoding === "utf-8" ? bytes : Buffer.from(new TextDecoder(encoding).decode(bytes));
    yield Buffer.from("\n");
  }
}

export async function readArchive(
  input: ByteWindow,
  format: Container,
  output: FrameOutput,
  read: Read,
): Promise<string> {
  const formats: string[] = [];
  const logs: FileBeside[] = [];
  const starts: string[] = [];
  let room: number = LIMITS.heldFilesBytes;
  let refusal: NotCaptureError | undefined;
  const take = async (name: string, file: ByteWindow): Promise<void> => {
    const first = output.count + 1;
    try {
      formats.push(await read(file));
      starts.push(`${JSON.stringify(name)} from frame ${first}`);
    } catch (error) {
      if (!(error instanceof NotCaptureError)) throw error;
      if (isNamedAsCapture(name))
        output.warning(`passed over ${JSON.stringify(name)}, which${error.message.slice(input.name.length)}`);
      // "A log with no messages" and "a pcap of Wi-Fi" say more than that there was no capture.
      if (!/ is (?:not a capture|empty)/.test(error.message)) refusal ??= error;
    }
  };

  for await (const [name, file] of filesOf(
    input,
    await contentsOf(input, format, (message) => output.warning(message)),
  )) {
    if (HIDDEN.test(name) || !(await file.need(1))) continue;
    await file.need(SAMPLE_BYTES);
    const encoding = textEncodingOf(file);
    const sample = file.bytes.subarray(file.start, Math.min(file.end, file.start + SAMPLE_BYTES));
    const isOtherText = encoding !== undefined && !isSnifferText(new TextDecoder(encoding).decode(sample));
    const [isLog, isBeside] = [isOtherText && MAY_BE_LOG.test(name), mayHoldKeysOrDevices(name)];
    const bytes = isLog || isBeside ? await wholeOf(file, room) : undefined;
    room -= bytes?.length ?? 0;
    if (bytes && isBeside) output.beside.push({ name, bytes });
    if (bytes && isLog) logs.push({ name, bytes });
    // A log that is too long to hold is read where it stands.
    else if (!isOtherText || isLog) await take(name, file);
  }

  const named = logs.filter(({ name }) => /\.log/i.test(name));
  if (formats.length === 0 && logs.length > 0) await take(logs[0].name, windowOn(input, joined(oldestFirst(logs))));
  else if (named.length > 0)
    output.warning(
      `the archive's ${named.length === 1 ? `log, ${JSON.stringify(named[0].name)}, was` : `${named.length} logs were`} passed over for its capture`,
    );
  if (formats.length === 0) {
    const keys = output.beside.some(({ name }) => /backup|configuration/.test(name))
      ? " (give a backup with --keys)"
      : "";
    throw refusal ?? new NotCaptureError(`${input.name} is a ${format} archive with no capture in it${keys}`);
  }
  if (starts.length > 1)
    output.warning(
      `the archive's ${starts.length} captures are read one after another: ${starts.slice(0, 8).join(", ")}${starts.length > 8 ? ", …" : ""}`,
    );
  return [...new Set(formats)].join(" and ");
}
