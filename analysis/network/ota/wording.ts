// How transfers and images read, on the command line and in the window alike.
import { counted, hex16 } from "../../../dissectors/notation.ts";
import { describeDuration } from "../../spread.ts";
import { spellBytes, spellVersion } from "../wording.ts";
import type { ByteRange } from "./image.ts";
import type { ImageHeader, ImageReport, Manufacturer } from "./image-report.ts";
import type { InquiryReport, TransferReport } from "./transfer-report.ts";

export const makerText = ({ id, name }: Manufacturer): string => (name ? `${name} (${hex16(id)})` : hex16(id));

export const versionsText = ({ fromVersion, toVersion }: TransferReport): string =>
  `${fromVersion === null ? "" : `${spellVersion(fromVersion)} `}→ ${spellVersion(toVersion)}`;

export const rangeText = ({ start, end }: ByteRange): string => `${start}-${end - 1}`;

export function answerText({ answers, queries, lastAnswer }: InquiryReport): string {
  if (lastAnswer === null) return "not heard";
  return answers < queries ? `${lastAnswer} (${answers} of ${queries} heard)` : lastAnswer;
}

export function coverageText({ size, heardBytes, complete }: ImageReport): string {
  if (complete) return `all ${spellBytes(heardBytes)}`;
  if (size === null) return `${spellBytes(heardBytes)} of an unknown size`;
  return `${heardBytes.toLocaleString("en")} of ${spellBytes(size)} (${Math.floor((1000 * heardBytes) / size) / 10} %)`;
}

/** Each fact's title and text, without those that have nothing to say. */
export function transferFacts(transfer: TransferReport): [string, string][] {
  const {
    size,
    startOffset,
    reachedOffset,
    bytesPerSecond,
    blocks,
    blockSize,
    requests,
    pageRequests,
    repeats,
    restarts,
    pauses,
  } = transfer;
  const paused = (kind: "stall" | "wait", count: number): string => {
    const longest = Math.max(...pauses.filter((pause) => pause.kind === kind).map(({ seconds }) => seconds));
    return count === 0 ? "" : `${count}${Number.isFinite(longest) ? `, the longest ${describeDuration(longest)}` : ""}`;
  };
  const facts: [string, string][] = [
    ["Server", transfer.server?.label ?? ""],
    [
      transfer.deviceSpecific ? "Device's own file" : "Image",
      `${makerText(transfer.manufacturer)}, type ${hex16(transfer.imageType)}${size === null ? "" : `, ${spellBytes(size)}`}`,
    ],
    [
      "Offsets",
      requests + blocks === 0
        ? ""
        : `${startOffset.toLocaleString("en")} to ${reachedOffset.toLocaleString("en")} in ${describeDuration(transfer.durationMs / 1000)}`,
    ],
    ["Rate", bytesPerSecond === null ? "" : `${Math.round(bytesPerSecond).toLocaleString("en")} bytes/s`],
    ["Blocks", blocks === 0 ? "" : `${blocks.toLocaleString("en")} of up to ${spellBytes(blockSize)}`],
    [
      "Requests",
      requests === 0
        ? ""
        : `${requests.toLocaleString("en")}${pageRequests > 0 ? `, ${pageRequests} of them for pages` : ""}`,
    ],
    [
      "Repeats",
      repeats + restarts === 0 ? "" : `${repeats}${restarts > 0 ? `, and ${counted(restarts, "fresh start")}` : ""}`,
    ],
    ["Stalls", paused("stall", transfer.stalls)],
    ["Waits for data", paused("wait", transfer.waits)],
    ["Block delay", transfer.blockDelayMs === null ? "" : `${transfer.blockDelayMs} ms`],
  ];
  return facts.filter(([, text]) => text !== "");
}

export function headerText(header: ImageHeader | null): string {
  if (header === null) return "not heard whole, or not an OTA header";
  const { text, stackVersion, minHardwareVersion, maxHardwareVersion, destination } = header;
  const hardware = minHardwareVersion !== undefined && `hardware ${minHardwareVersion} to ${maxHardwareVersion}`;
  return [text && `"${text}"`, `stack version ${stackVersion}`, hardware, destination && `for ${destination}`]
    .filter(Boolean)
    .join(", ");
}
