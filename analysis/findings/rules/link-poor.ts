// Hops on which frames keep needing three tries or more. A radio retries only when it has had no ack, so this holds
// however little the sniffer hears.

import { COORDINATOR } from "../../../dissectors/ids.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { counted, describeDuration, grouped } from "../../../dissectors/notation.ts";
import type { Device } from "../../devices/device.ts";
import type { HardFrame, Hop } from "../../devices/hop.ts";
import { TELLING_TRIES } from "../../devices/hop.ts";
import type { Gap } from "../../devices/timeline.ts";
import { hasAcked, wasCalledInVain } from "../../devices/timeline.ts";
import { firstAbove } from "../../store/table.ts";
import { gapsOf, hasRunOn, wasAway } from "../absences.ts";
import { linkBetween } from "../lost-messages.ts";
import type { Facts, FindingKind, Occurrence } from "../rule.ts";
import { defineRule } from "../rule.ts";
import { runsOf } from "../runs.ts";

const LINK_POOR: FindingKind = {
  code: "link-poor",
  title: "Poor link",
  severity: "warning",
  cause:
    "On one hop, many frames needed three tries or more while both ends were running. The two are too far apart, something such as Wi-Fi or USB 3 drowns them out, or one hears much worse than the other.",
  cure: "Move one of them, or add a router between them. If several links are poor, move the network away from the Wi-Fi channel in use.",
  headline: (who) => `${who} has a poor link`,
};

/** A run of so many hard frames, which are this share of the hop's frames or more, over at least so long. */
const HARD_FRAMES = 10;
const HARD_SHARE = 0.3;
const SHORTEST_S = 30;
/** So many frames in a row that go easily end a run. */
const EASY_FRAMES = 20;
/** Where the sniffer hears this share of a sender's retries follow an ack, the sender does not hear its receiver. */
const ONE_WAY_SHARE = 0.7;
const FRAMES_CITED = 6;

export default defineRule("availability", [LINK_POOR], function* (facts) {
  const excuses = new Map<Device, (frame: number) => boolean>();
  for (const sender of facts.devices.proven) {
    for (const [receiver, hop] of sender.hops) {
      // A sleeping child that does not ack has only gone back to sleep.
      if (hop.hardFrames.length < HARD_FRAMES || receiver.sleepy) continue;
      const isExcused = excuses.get(receiver) ?? excusesOf(facts, receiver);
      excuses.set(receiver, isExcused);
      const hard = hop.hardFrames.filter(({ frame }) => !isExcused(frame));
      for (const run of runsOf(hard, (earlier, later) => later.serial - earlier.serial <= EASY_FRAMES)) {
        const [first, last] = [run[0], run[run.length - 1]];
        const carried = last.serial - first.serial + 1;
        const seconds = facts.capture.timeOf(last.frame) - facts.capture.timeOf(first.frame);
        if (run.length >= HARD_FRAMES && run.length >= HARD_SHARE * carried && seconds >= SHORTEST_S)
          yield poorLink(hop, outerEnd(sender, receiver), run, carried, seconds);
      }
    }
  }
});

/** Whether the receiver may have been off, away or left behind at a frame. */
function excusesOf(facts: Facts, receiver: Device): (frame: number) => boolean {
  const isOff = (gap: Gap): boolean => wasCalledInVain(gap) || (!hasAcked(gap) && !hasRunOn(gap));
  const gaps = gapsOf(facts, receiver).filter((gap) => gap.restart || isOff(gap) || wasAway(facts, receiver, gap));
  const starts = gaps.map(({ from }) => from);
  return (frame) =>
    frame < (gaps[firstAbove(starts, frame) - 1]?.to ?? 0) || receiver.timeline.strandingAt(frame) !== undefined;
}

/** The end that has fewer links says more, and both directions of a link then name the same one. */
function outerEnd(a: Device, b: Device): Node {
  const links = ({ node, hops }: Device): number => (node.address === COORDINATOR ? Number.MAX_VALUE : hops.size);
  return (links(a) - links(b) || b.node.id - a.node.id) < 0 ? a.node : b.node;
}

function poorLink({ from, to }: Hop, device: Node, run: HardFrame[], carried: number, seconds: number): Occurrence {
  const isOneWay = run.filter(({ acks }) => acks > 1).length >= ONE_WAY_SHARE * run.length;
  const lost = run.filter(({ acks }) => acks === 0).length;
  return {
    kind: LINK_POOR,
    severity: "warning",
    frame: run[0].frame,
    endFrame: run[run.length - 1].frame,
    device,
    group: linkBetween(from, to),
    // One that hangs before each restart does not ack either.
    suspects: [{ codes: ["restart-loop"], devices: [to], from: run[0].frame, to: run[run.length - 1].frame }],
    explain: (label) => ({
      what: isOneWay
        ? `The link between ${label(from)} and ${label(to)} works one way: frames arrive, but ${label(from)} does not hear the acks.`
        : `The link from ${label(from)} to ${label(to)} loses many frames.`,
      advice: `The capture does not show whether distance or interference is the reason; an energy scan would. ${LINK_POOR.cure}`,
      evidence: `In ${describeDuration(seconds)}, ${grouped(run.length)} of ${counted(carried, "frame")} took ${TELLING_TRIES} tries or more, and no ack was heard to ${grouped(lost)} of them.`,
      related: run.slice(1, FRAMES_CITED).map(({ frame }) => frame),
    }),
  };
}
