import { childOf } from "../../dissectors/layout/item.ts";
import { describe } from "../../dissectors/layout/meaning.ts";
import { describeDuration, grouped, spellVersion } from "../../dissectors/notation.ts";
import { timeJson } from "../../dissectors/output/json.ts";
import { type DeviceRefJson, deviceRefJson } from "../devices/device-ref.ts";
import { NetworkFinding } from "../network/finding-kinds.ts";
import { isDeviceSpecific } from "../ota/image.ts";
import { type Manufacturer, manufacturerOf } from "../ota/image-report.ts";
import { type Pause, STALL, type Transfer } from "../ota/transfer.ts";
import { type Inquiry, OtaStatus } from "../ota/updates.ts";
import type { Fault } from "../procedures/procedure.ts";
import type { Network } from "../procedures/procedures.ts";
import type { Capture } from "../store/capture.ts";

export type TransferOutcome =
  "installed" | "downloaded" | "not-installed" | "rejected" | "aborted" | "stalled" | "offered" | "open";

export interface TransferVerdict {
  outcome: TransferOutcome;
  summary: string;
  fault?: Fault & { frame: number };
}

export interface TransferReport {
  client: DeviceRefJson;
  server: DeviceRefJson | null;
  /** The key of its image. */
  image: string;
  manufacturer: Manufacturer;
  imageType: number;
  deviceSpecific: boolean;
  fromVersion: number | null;
  toVersion: number;
  size: number | null;
  frame: number;
  time: number;
  durationMs: number;
  startOffset: number;
  reachedOffset: number;
  bytesPerSecond: number | null;
  blockSize: number;
  requests: number;
  pageRequests: number;
  blocks: number;
  repeats: number;
  restarts: number;
  stalls: number;
  waits: number;
  blockDelayMs: number | null;
  pauses: Pause[];
  /** The frames of the steps around the blocks. */
  frames: Record<"notify" | "query" | "offer" | "endRequest" | "endResponse" | "abort" | "nextQuery", number | null>;
  outcome: TransferOutcome;
  summary: string;
}

export interface InquiryReport {
  client: DeviceRefJson;
  server: DeviceRefJson | null;
  manufacturer: Manufacturer;
  imageType: number;
  version: number;
  hardwareVersion: number | null;
  queries: number;
  answers: number;
  lastAnswer: string | null;
  frame: number;
}

function statusIn(capture: Capture, frame: number): string {
  const status = childOf(capture.packet(frame).body(), "status");
  return status ? describe(status) : "unknown";
}

/** Where the offer was not heard, the image's header may give it. */
const sizeOf = (network: Network, transfer: Transfer): number | undefined =>
  transfer.size ?? network.images.get(transfer.key)?.size ?? undefined;

function place(reached: number, size: number | undefined): string {
  const offset = `offset ${grouped(reached)}`;
  return size ? `${offset} (${Math.floor((100 * reached) / size)} %)` : offset;
}

export function judgeTransfer(network: Network, transfer: Transfer): TransferVerdict {
  const { capture, clock } = network;
  const size = sizeOf(network, transfer);
  const { endRequest, abort, nextQuery, image } = transfer;
  if (nextQuery?.version === image.version)
    return { outcome: "installed", summary: `It now reports version ${spellVersion(image.version)}.` };
  if (endRequest?.status === OtaStatus.invalidImage) {
    const fault = {
      kind: NetworkFinding.otaRejected,
      severity: "error",
      frame: endRequest.frame,
      evidence: "Its Upgrade End Request says so.",
    } as const;
    return { outcome: "rejected", summary: "It downloaded the image and found it invalid.", fault };
  }
  const wantsMore = endRequest?.status === OtaStatus.requireMoreImage;
  const end = abort ?? (endRequest?.status && !wantsMore ? endRequest : undefined);
  if (end) {
    const summary = `The ${abort ? "server" : "device"} ended it at ${place(transfer.reached, size)} with ${statusIn(capture, end.frame)}.`;
    return {
      outcome: "aborted",
      summary,
      fault: {
        kind: NetworkFinding.otaAborted,
        severity: "error",
        frame: end.frame,
        evidence: "The status was heard.",
      },
    };
  }
  if (nextQuery) {
    const evidence = `Its query in frame ${nextQuery.frame} comes after the time set for the upgrade.`;
    const summary = `It was told to upgrade, but afterwards reports version ${spellVersion(nextQuery.version)}.`;
    return {
      outcome: "not-installed",
      summary,
      fault: { kind: NetworkFinding.otaNotInstalled, severity: "warning", frame: nextQuery.frame, evidence },
    };
  }
  if (transfer.endResponseFrame !== 0) {
    const wait = transfer.upgradeAt - transfer.lastAt;
    const when =
      wait === Number.POSITIVE_INFINITY
        ? "to wait for a command to upgrade"
        : wait > 0
          ? `to upgrade in ${describeDuration(wait)}`
          : "to upgrade at once";
    return { outcome: "downloaded", summary: `It has the image, and was told ${when}.` };
  }
  if (wantsMore) return { outcome: "downloaded", summary: "It has the image, and needs another before it upgrades." };
  const owesNoEnd = isDeviceSpecific(image.imageType);
  if (endRequest)
    return {
      outcome: "downloaded",
      summary: owesNoEnd ? "It has the file." : "It has the image; no Upgrade End Response was heard.",
    };
  if (transfer.frames.length === 0)
    return { outcome: "offered", summary: "It was offered the image, and no block request was heard." };
  if (transfer.reached >= (size ?? Number.POSITIVE_INFINITY)) {
    return { outcome: "downloaded", summary: "The last block was sent; no Upgrade End Request was heard." };
  }
  const idle = transfer.idleAt(clock.now);
  if (idle <= 2 * STALL)
    return { outcome: "open", summary: `The capture ends with it at ${place(transfer.reached, size)}.` };
  const isAsking = transfer.lastAt - transfer.reachedAt > 1 && transfer.requests > 0;
  const evidence = isAsking
    ? "It asked for the same block again, so it did not get it."
    : "The sniffer heard neither end go on, but may have lost them.";
  const fault = {
    kind: NetworkFinding.otaStalled,
    severity: "warning",
    frame: transfer.frames.at(transfer.frames.length - 1),
    evidence,
  } as const;
  return {
    outcome: "stalled",
    summary: `It stopped at ${place(transfer.reached, size)}, and no progress was heard in the ${describeDuration(idle)} that followed.`,
    fault,
  };
}

export function reportTransfer(network: Network, transfer: Transfer): TransferReport {
  const { capture } = network;
  const { image, server, rate } = transfer;
  const { outcome, summary } = judgeTransfer(network, transfer);
  const time = timeJson(capture.timeOf(transfer.firstFrame));
  return {
    client: deviceRefJson(capture, transfer.client),
    server: server ? deviceRefJson(capture, server) : null,
    image: transfer.key,
    manufacturer: manufacturerOf(image.manufacturer),
    imageType: image.imageType,
    deviceSpecific: isDeviceSpecific(image.imageType),
    fromVersion: transfer.runningVersion ?? null,
    toVersion: image.version,
    size: sizeOf(network, transfer) ?? null,
    frame: transfer.firstFrame,
    time,
    durationMs: Math.round(1000 * (capture.timeOf(transfer.lastFrame) - time)),
    startOffset: transfer.startOffset,
    reachedOffset: transfer.reached,
    bytesPerSecond: rate === undefined ? null : Math.round(10 * rate) / 10,
    blockSize: transfer.blockSize,
    requests: transfer.requests,
    pageRequests: transfer.pageRequests,
    blocks: transfer.blocks,
    repeats: transfer.repeats,
    restarts: transfer.restarts,
    stalls: transfer.stalls,
    waits: transfer.waits,
    blockDelayMs: transfer.blockDelay ?? null,
    pauses: transfer.pauses,
    frames: {
      notify: transfer.notifyFrame || null,
      query: transfer.queryFrame || null,
      offer: transfer.offerFrame || null,
      endRequest: transfer.endRequest?.frame ?? null,
      endResponse: transfer.endResponseFrame || null,
      abort: transfer.abort?.frame ?? null,
      nextQuery: transfer.nextQuery?.frame ?? null,
    },
    outcome,
    summary,
  };
}

export function reportInquiry(capture: Capture, inquiry: Inquiry): InquiryReport {
  const { server, imageType, version, queries, answers, lastAnswerFrame } = inquiry;
  return {
    client: deviceRefJson(capture, inquiry.client),
    server: server ? deviceRefJson(capture, server) : null,
    manufacturer: manufacturerOf(inquiry.manufacturer),
    imageType,
    version,
    hardwareVersion: inquiry.hardwareVersion ?? null,
    queries,
    answers,
    lastAnswer: lastAnswerFrame === 0 ? null : statusIn(capture, lastAnswerFrame),
    frame: inquiry.lastQueryFrame,
  };
}
