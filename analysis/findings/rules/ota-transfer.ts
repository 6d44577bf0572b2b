// Firmware transfers that failed, or broke the protocol on their way.

import { counted, describeDuration, grouped, spellVersion } from "../../../dissectors/notation.ts";
import type { Transfer } from "../../ota/transfer.ts";
import { STALL_S } from "../../ota/transfer.ts";
import type { TransferOutcome } from "../../ota/transfer-result.ts";
import { transferResult } from "../../ota/transfer-result.ts";
import type { Explanation, Facts, FindingKind, Label, Occurrence } from "../rule.ts";
import { defineRule } from "../rule.ts";

const OTA_STALLED: FindingKind = {
  code: "ota-stalled",
  title: "A firmware transfer stalled",
  severity: { warning: "it stopped", note: "it went on" },
  cause: "Blocks or requests are being lost, or one end has stopped.",
  cure: "Update one device at a time, near a router and with a fresh battery.",
};

const OTA_ABORTED: FindingKind = {
  code: "ota-aborted",
  title: "A firmware transfer was aborted",
  severity: "error",
  cause: "The server lost the image or refused the request, or the device gave up.",
  cure: "Look in the hub's log for the reason, and start the update again.",
};

const OTA_REJECTED: FindingKind = {
  code: "ota-image-rejected",
  title: "A device rejected the image that it downloaded",
  severity: "error",
  cause: "The image is damaged, wrongly signed or made for other hardware.",
  cure: "Rebuild it with `zigscope ota` and compare it with the maker's file.",
};

const OTA_NOT_INSTALLED: FindingKind = {
  code: "ota-not-installed",
  title: "A device still runs its old firmware after an update",
  severity: "warning",
  cause: "Its bootloader refused the image or rolled back, or the image reports another version than its header.",
  cure: "Check that the image suits this hardware before it is offered again.",
};

const OTA_RULE: FindingKind = {
  code: "ota-rule-broken",
  title: "A firmware transfer breaks the protocol",
  severity: { warning: "a block was too large", note: "requests came too soon" },
  cause: "One end ignores the block size or the delays that the other asked for.",
  cure: "If the update fails, lower the block size and raise the delay in the hub.",
};

const OTA_IMAGE: FindingKind = {
  code: "ota-image-faulty",
  title: "The image on the air is not sound",
  severity: "warning",
  cause: "The server's file is no valid OTA file, or it changed during the transfer.",
  cure: "Download the file again, and restart the update.",
};

const BARE_FIRMWARE_ADVICE =
  "The firmware seems to follow the header with no tag and length before it. Some devices take that; if this one does not, build the file again.";

/** One early request may be a retry that the application made. */
const HASTY_REQUESTS_NEEDED = 3;

interface Fault
  extends Pick<Occurrence, "kind" | "severity" | "frame">,
    Pick<Explanation, "what" | "evidence" | "advice"> {
  isServers?: true;
}

const KINDS = [OTA_STALLED, OTA_ABORTED, OTA_REJECTED, OTA_NOT_INSTALLED, OTA_RULE, OTA_IMAGE];

export default defineRule("firmware", KINDS, function* (facts) {
  const images = new Set<string>();
  for (const transfer of facts.updates.transfers) {
    const { client, server, image, key, firstFrame } = transfer;
    const isFirstOfImage = !images.has(key);
    images.add(key);
    for (const { kind, severity, frame, what, evidence, advice, isServers } of faultsOf(
      facts,
      transfer,
      isFirstOfImage,
    )) {
      const explain = (label: Label): Explanation => ({
        what: `Update of ${label(client)} to version ${spellVersion(image.version)}: ${what}`,
        advice,
        evidence,
        related: frame === firstFrame ? [] : [firstFrame],
      });
      yield { kind, severity, frame, device: (isServers && server) || client, group: key, explain };
    }
  }
});

function failureOf(transfer: Transfer, outcome: TransferOutcome): Omit<Fault, "what"> | undefined {
  const { endRequest, abort, nextQuery, frames } = transfer;
  const endFrame = endRequest?.frame ?? 0;
  switch (outcome) {
    case "rejected":
      return { kind: OTA_REJECTED, severity: "error", frame: endFrame, evidence: "Its Upgrade End Request says so." };
    case "aborted":
      return {
        kind: OTA_ABORTED,
        severity: "error",
        frame: abort?.frame ?? endFrame,
        evidence: "The status was heard.",
      };
    case "not-installed": {
      const frame = nextQuery?.frame ?? 0;
      const evidence = `Its query in frame ${frame} comes after its restart, or the time set for the upgrade.`;
      return { kind: OTA_NOT_INSTALLED, severity: "warning", frame, evidence };
    }
    case "stalled": {
      const isAsking = transfer.lastAt - transfer.reachedAt > 1 && transfer.requests > 0;
      const evidence = isAsking
        ? "It asked for the same block again, so it did not get it."
        : "The capture has heard neither end go on, but may have lost them.";
      return { kind: OTA_STALLED, severity: "warning", frame: frames.at(frames.length - 1), evidence };
    }
    default:
      return undefined;
  }
}

/** A capture that was merged with a longer one ends for one network before the other, perhaps in mid-transfer. */
function isEitherEndHeard({ capture, devices }: Facts, { client, server, frames }: Transfer): boolean {
  const stopped = capture.timeOf(frames.at(frames.length - 1));
  return [client, server].some((end) => end && !(capture.timeOf(devices.of(end).lastHeard) - stopped < STALL_S));
}

function* faultsOf(facts: Facts, transfer: Transfer, isFirstOfImage: boolean): Iterable<Fault> {
  const { hastyRequests, oversizeBlocks } = transfer;
  const { outcome, summary } = transferResult(facts, transfer);
  const failure = failureOf(transfer, outcome);
  if (failure && (outcome !== "stalled" || isEitherEndHeard(facts, transfer))) yield { ...failure, what: summary };
  const [longest] = transfer.pauses.filter(({ kind }) => kind === "stall").sort((a, b) => b.seconds - a.seconds);
  if (longest && outcome !== "stalled") {
    const what = `It went on after ${counted(transfer.stalls, "stall")}, the longest of ${describeDuration(longest.seconds)} at offset ${grouped(longest.offset)}.`;
    const evidence = "It resumed where it had stopped, so the gap is not the sniffer's.";
    yield { kind: OTA_STALLED, severity: "note", frame: longest.frame, what, evidence };
  }
  if (hastyRequests.count >= HASTY_REQUESTS_NEEDED) {
    const what = `${hastyRequests.count} requests came sooner than the server had allowed.`;
    const evidence = "The server's WAIT_FOR_DATA was heard, but the device may have missed it.";
    yield { kind: OTA_RULE, severity: "note", frame: hastyRequests.frame, what, evidence };
  }
  if (oversizeBlocks.count > 0) {
    const what = `The server sent ${counted(oversizeBlocks.count, "block")} larger than the device had asked for.`;
    const evidence = "Both a request and the block were heard.";
    yield { kind: OTA_RULE, severity: "warning", frame: oversizeBlocks.frame, what, evidence, isServers: true };
  }
  const image = facts.updates.images.get(transfer.key);
  if (isFirstOfImage && image?.problems.length) {
    const frame = image.disagreements[0]?.other.frame ?? transfer.firstFrame;
    const evidence = "The image was rebuilt from the blocks heard.";
    const [first] = image.subElements;
    const isBare = image.problems.length === 1 && first && first.offset + first.length > (image.size ?? 0);
    const advice = isBare ? BARE_FIRMWARE_ADVICE : undefined;
    yield {
      kind: OTA_IMAGE,
      severity: "warning",
      frame,
      what: image.problems.join(" "),
      advice,
      evidence,
      isServers: true,
    };
  }
}
