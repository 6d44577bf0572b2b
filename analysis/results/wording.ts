// How devices, procedures and firmware read, on the command line and in the window alike.

import {
  counted,
  describeDuration,
  grouped,
  hex16,
  spellBytes,
  spellTimes,
  spellVersion,
} from "../../dissectors/notation.ts";
import type { NamedJson } from "../../dissectors/output/json.ts";
import type { ByteRange } from "../ota/image.ts";
import type { ImageHeader, ImageReport, Manufacturer } from "../ota/image-report.ts";
import type { LinkProfile } from "./device-profile.ts";
import type { DeviceSummary } from "./device-summary.ts";
import type { ProcedureStepJson, StepState } from "./procedure-json.ts";
import type { InquiryReport, TransferReport } from "./transfer-json.ts";

export function roleText({ role, sleepy }: Pick<DeviceSummary, "role" | "sleepy">): string {
  if (role === "green-power") return "Green Power";
  return role === "end-device" ? (sleepy ? "sleepy end device" : "end device") : (role ?? "");
}

/** With no name heard, whoever its IEEE address is registered to. */
export const manufacturerText = ({ manufacturer, addressOwner }: DeviceSummary): string =>
  manufacturer ?? (addressOwner === null ? "" : `${addressOwner} (by address)`);

/** With no model heard, what it seems to be. */
export const modelText = ({ model, likelyKind }: DeviceSummary): string =>
  model ?? (likelyKind === null ? "" : `(${likelyKind})`);

export function batteryText({ battery }: DeviceSummary): string {
  const { percent = null, volts = null } = battery ?? {};
  return [percent !== null && `${percent} %`, volts !== null && `${volts} V`].filter(Boolean).join(", ");
}

export const nameOrId = ({ id, name }: NamedJson): string => name ?? hex16(id);

export const latencyText = (milliseconds: number | null | undefined): string =>
  typeof milliseconds === "number" ? describeDuration(milliseconds / 1000) : "";

export function linkText({ frames, retries, cost, lqi }: Omit<LinkProfile, "device">): string {
  const traffic = frames > 0 && `${counted(frames, "frame")}, ${Math.round((100 * retries) / frames)} % retries`;
  return (
    [traffic, cost !== null && `cost ${cost}`, lqi !== null && `LQI ${lqi}`].filter(Boolean).join(", ") ||
    "no frame heard"
  );
}

export const STEP_STATES: Record<StepState, string> = {
  heard: "heard",
  refused: "refused",
  missed: "not heard, but what follows shows that it happened",
  "not-heard": "not heard",
  "not-reached": "not reached",
};

/** What a step's frame said, unless that is only its name again. */
export function stepNote({ name, detail, tries }: ProcedureStepJson): string {
  const said = detail?.toLowerCase().startsWith(name.toLowerCase()) ? detail.slice(name.length).trim() : detail;
  return [said, tries > 1 && `(${spellTimes(tries)})`].filter(Boolean).join(" ");
}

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
  return `${grouped(heardBytes)} of ${spellBytes(size)} (${Math.floor((1000 * heardBytes) / size) / 10} %)`;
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
        : `${grouped(startOffset)} to ${grouped(reachedOffset)} in ${describeDuration(transfer.durationMs / 1000)}`,
    ],
    ["Rate", bytesPerSecond === null ? "" : `${grouped(Math.round(bytesPerSecond))} bytes/s`],
    ["Blocks", blocks === 0 ? "" : `${grouped(blocks)} of up to ${spellBytes(blockSize)}`],
    [
      "Requests",
      requests === 0 ? "" : `${grouped(requests)}${pageRequests > 0 ? `, ${pageRequests} of them for pages` : ""}`,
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
