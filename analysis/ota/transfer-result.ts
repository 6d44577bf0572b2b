// What came of a firmware transfer.

import { ZclStatus } from "../../dissectors/ids.ts";
import { childOf } from "../../dissectors/layout/item.ts";
import { describe } from "../../dissectors/layout/meaning.ts";
import { describeDuration, grouped, spellVersion } from "../../dissectors/notation.ts";
import type { Capture } from "../store/capture.ts";
import type { SteadyClock } from "../store/clock.ts";
import { isDeviceSpecific } from "./image.ts";
import type { Transfer } from "./transfer.ts";
import { STALL_S } from "./transfer.ts";
import type { Updates } from "./updates.ts";

export type TransferOutcome =
  "installed" | "downloaded" | "not-installed" | "rejected" | "aborted" | "stalled" | "offered" | "open";

export interface TransferResult {
  outcome: TransferOutcome;
  summary: string;
}

export interface TransferInputs {
  readonly capture: Capture;
  readonly clock: SteadyClock;
  readonly updates: Updates;
}

/** A transfer that has been idle for no longer than this may yet go on. */
const GIVEN_UP_S = 2 * STALL_S;

export function statusIn(capture: Capture, frame: number): string {
  const status = childOf(capture.packet(frame).body(), "status");
  return status ? describe(status) : "unknown";
}

/** Where the offer was not heard, the image's header may give it. */
export const imageSizeOf = (inputs: TransferInputs, transfer: Transfer): number | undefined =>
  transfer.size ?? inputs.updates.images.get(transfer.key)?.size ?? undefined;

function place(reached: number, size: number | undefined): string {
  const offset = `offset ${grouped(reached)}`;
  return size ? `${offset} (${Math.floor((100 * reached) / size)} %)` : offset;
}

export function transferResult(inputs: TransferInputs, transfer: Transfer): TransferResult {
  const { capture, clock } = inputs;
  const size = imageSizeOf(inputs, transfer);
  const { endRequest, abort, nextQuery, image } = transfer;
  if (nextQuery?.version === image.version)
    return { outcome: "installed", summary: `It now reports version ${spellVersion(image.version)}.` };
  if (endRequest?.status === ZclStatus.invalidImage) {
    return { outcome: "rejected", summary: "It downloaded the image and found it invalid." };
  }
  const wantsMore = endRequest?.status === ZclStatus.requireMoreImage;
  const end = abort ?? (endRequest?.status && !wantsMore ? endRequest : undefined);
  if (end) {
    const summary = `The ${abort ? "server" : "device"} ended it at ${place(transfer.reached, size)} with ${statusIn(capture, end.frame)}.`;
    return {
      outcome: "aborted",
      summary,
    };
  }
  if (nextQuery) {
    const summary = `It was told to upgrade, but afterwards reports version ${spellVersion(nextQuery.version)}.`;
    return {
      outcome: "not-installed",
      summary,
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
  if (idle <= GIVEN_UP_S)
    return { outcome: "open", summary: `The capture ends with it at ${place(transfer.reached, size)}.` };
  return {
    outcome: "stalled",
    summary: `It stopped at ${place(transfer.reached, size)}, and no progress was heard in the ${describeDuration(idle)} that followed.`,
  };
}
