import { timeJson } from "../../dissectors/output/json.ts";
import { type DeviceRefJson, deviceRefJson } from "../devices/device-ref.ts";
import { isDeviceSpecific } from "../ota/image.ts";
import { type Manufacturer, manufacturerOf } from "../ota/image-report.ts";
import type { Pause, Transfer } from "../ota/transfer.ts";
import type { TransferInputs, TransferOutcome } from "../ota/transfer-result.ts";
import { imageSizeOf, statusIn, transferResult } from "../ota/transfer-result.ts";
import type { Inquiry } from "../ota/updates.ts";
import type { Capture } from "../store/capture.ts";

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

export function reportTransfer(inputs: TransferInputs, transfer: Transfer): TransferReport {
  const { capture } = inputs;
  const { image, server, rate } = transfer;
  const { outcome, summary } = transferResult(inputs, transfer);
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
    size: imageSizeOf(inputs, transfer) ?? null,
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
