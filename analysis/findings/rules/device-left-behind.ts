import { counted, describeDuration, hex16 } from "../../../dissectors/notation.ts";
import { ABSENT } from "../../../dissectors/packet.ts";
import type { Setting } from "../../devices/network.ts";
import { nextAfter } from "../../store/table.ts";
import type { FindingKind } from "../rule.ts";
import { defineRule } from "../rule.ts";

const LEFT_BEHIND: FindingKind = {
  code: "device-left-behind",
  title: "Device left behind",
  severity: { error: "it stayed behind", note: "it caught up soon after it woke" },
  cause:
    "The network changed its PAN id, channel or key, and this device went on with the old one. It was off or asleep when the change was announced, or did not act on it. Nobody hears it until it rejoins.",
  cure: "Switch it off and on, or press its button, so that it looks for its network again. If it stays away, pair it again.",
  headline: (who, times) => `${who} was left behind by a change of the network ${times}`,
};

/** One frame may be a damaged one. */
const STRANDED_FRAMES = 2;
/** A sleeping child learns of a change only by losing its parent, and then rejoins within this. */
const CATCHING_UP_S = 60;
/** The old key goes on working for a while after a switch. */
const KEY_GRACE_S = 120;
/** A PAN id changes nwkNetworkBroadcastDeliveryTime after the conflict is settled. */
const CONFLICT_S = 60;

const WORDS: Record<Setting, (value: number) => string> = {
  pan: (pan) => `PAN id ${hex16(pan)}`,
  channel: (channel) => (channel === ABSENT ? "its old channel" : `channel ${channel}`),
  key: (sequence) => `network key ${sequence}`,
};

export default defineRule("availability", [LEFT_BEHIND], function* ({ capture, devices, pauses }) {
  for (const { node, timeline, leaves, resets, network, sleepy } of devices.proven) {
    for (const { move, firstFrame, lastFrame, frames, endFrame: caughtUp } of timeline.strandings) {
      const { setting, from, to } = move;
      const since = (start: number, frame: number): number => capture.timeOf(frame) - capture.timeOf(start);
      if (frames < STRANDED_FRAMES || (setting === "key" && !(since(move.frame, lastFrame) > KEY_GRACE_S))) continue;
      const left = nextAfter(leaves, lastFrame - 1);
      const endFrame = Math.min(caughtUp, left ?? caughtUp, nextAfter(resets, lastFrame - 1) ?? caughtUp);
      const isOver = endFrame !== Number.POSITIVE_INFINITY;
      // A sniffer that stays on the old channel does not hear a child find the new one: it only stops polling here.
      const hasFollowed = !isOver && setting === "channel" && sleepy && since(firstFrame, lastFrame) <= CATCHING_UP_S;
      const seconds = hasFollowed ? 0 : since(firstFrame, isOver ? endFrame : pauses.lastFrame);
      const gaveUp = endFrame === left ? "left, or was told to," : "began afresh";
      const ending = endFrame === caughtUp ? "caught up" : gaveUp;
      yield {
        kind: LEFT_BEHIND,
        severity: seconds <= CATCHING_UP_S ? "note" : "error",
        frame: move.frame,
        endFrame,
        device: node,
        network,
        group: setting,
        suspects: [
          ...(setting === "pan"
            ? [{ codes: ["pan-conflict"], from: move.frame, to: move.frame, slackS: CONFLICT_S }]
            : []),
          // The hub came up with the new value, and told nobody.
          { codes: ["device-restarted"], from: move.frame, to: move.frame },
        ],
        explain: (label) => ({
          what: `${label(node)} stayed on ${WORDS[setting](from)} when the network moved to ${WORDS[setting](to)}, and ${isOver ? `${ending} ${describeDuration(since(move.frame, endFrame))} later` : "was not heard to catch up"}.`,
          advice: isOver
            ? ""
            : hasFollowed
              ? "It soon gave up the old channel, and has probably found the new one."
              : undefined,
          evidence: `It sent ${counted(frames, "frame")} the old way after the others had switched, from frame ${firstFrame} to ${lastFrame}.`,
          related: [...new Set([firstFrame, lastFrame, ...(isOver ? [endFrame] : [])])],
        }),
      };
    }
  }
});
