// Boots, which a frame counter shows with no key, and runs of boots or of fresh joins.

import { COORDINATOR } from "../../../dissectors/ids.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { describeDuration, grouped, hex16, spellTimes } from "../../../dissectors/notation.ts";
import type { Device } from "../../devices/device.ts";
import { nodeOf } from "../../devices/device-ref.ts";
import type { Restart } from "../../devices/timeline.ts";
import type { Transfer } from "../../ota/transfer.ts";
import { Join } from "../../procedures/join.ts";
import { addToGroup, groupBy } from "../../store/group-by.ts";
import { firstAbove, nextAfter } from "../../store/table.ts";
import { STARTING_S } from "../absences.ts";
import type { Facts, FindingKind, Occurrence } from "../rule.ts";
import { defineRule } from "../rule.ts";
import { runsOf } from "../runs.ts";
import { BOOT_SILENCE_S } from "./device-silent.ts";

const DEVICE_RESTARTED: FindingKind = {
  code: "device-restarted",
  title: "Device restarted",
  severity: {
    warning: "it is the hub, or it restarted more than once",
    note: "it restarted once, or on its way out of the network",
  },
  cause:
    "Its frame counter jumped far ahead of its usual rate, as stacks make it do at a boot, or began again. It lost power, was reset or crashed.",
  cure: "If nobody switched it, look at its power supply, and at the reset reason in its own log.",
  headline: (who, times) => `${who} restarted ${times}`,
};

const RESTART_LOOP: FindingKind = {
  code: "restart-loop",
  title: "Device keeps restarting",
  severity: "error",
  cause:
    "It booted, or joined afresh without having left, at least four times with no more than ten minutes between one and the next. Its firmware crashes, its supply sags, or it does not keep its network settings.",
  cure: "The air does not show why it restarts. Read the reset reason in its own log, and check its battery or power supply.",
  headline: (who) => `${who} keeps restarting or joining afresh`,
};

const LOOP_BOOTS = 4;
const LOOP_GAP_S = 600;
/** Attempts to join that lie this close together follow one boot. */
const SAME_BOOT_S = 10;
/** Many lamps are reset by switching them off and on a few times, and leave within this of the first. */
const RESET_GESTURE_S = 60;
/** A bootloader may take this long to install an image. */
const UPGRADE_S = 120;
const FRAMES_CITED = 8;

interface Boot {
  frame: number;
  at: number;
  /** Undefined for a fresh join. */
  restart: Restart | undefined;
}

export default defineRule("availability", [DEVICE_RESTARTED, RESTART_LOOP], function* (facts) {
  const joins = new Map<Node, Join[]>();
  for (const join of facts.procedures.all) {
    const node = nodeOf(join.subject);
    if (node === undefined || !(join instanceof Join) || join.kind !== "join") continue;
    addToGroup(joins, node, join);
  }
  const upgrades = groupBy(facts.updates.transfers, ({ client }) => client);
  for (const device of facts.devices.proven) {
    const own = joins.get(device.node) ?? [];
    const restarts = unpromptedRestarts(facts, device, own, upgrades.get(device.node) ?? []);
    const meant = new Set(restarts.filter(({ frame }) => leavesWithin(facts, device, frame, RESET_GESTURE_S)));
    const unmeant = restarts.filter((restart) => !meant.has(restart));
    const isNotable = device.node.address === COORDINATOR || unmeant.length > 1;
    for (const restart of restarts)
      yield restarted(device, restart, isNotable && !meant.has(restart), meant.has(restart));
    const quick = unmeant.filter(
      ({ gap }) => gap === undefined || gap.toAt - gap.fromAt <= BOOT_SILENCE_S || device.sleepy,
    );
    const boots = [...quick.map((restart) => ({ ...restart, restart })), ...freshJoins(device, own)];
    boots.sort((a, b) => a.frame - b.frame);
    for (const run of runsOf(boots, (earlier, later) => later.at - earlier.at <= LOOP_GAP_S))
      if (run.length >= LOOP_BOOTS) yield loop(device, run);
  }
});

function leavesWithin({ capture }: Facts, { leaves }: Device, frame: number, seconds: number): boolean {
  const leave = nextAfter(leaves, frame - 1);
  return leave !== undefined && capture.timeOf(leave) - capture.timeOf(frame) <= seconds;
}

/** Leaving, joining and upgrading restart a stack too, and captures that were joined out of order only seem to. */
function unpromptedRestarts(
  { pauses }: Facts,
  { timeline, resets, leaves }: Device,
  joins: Join[],
  transfers: Transfer[],
): Restart[] {
  const upgrades = transfers.filter(({ endResponseFrame }) => endResponseFrame !== 0);
  const upgraded = upgrades.map(({ endResponseFrame }) => endResponseFrame);
  const joined = joins.map(({ firstFrame }) => firstFrame);
  return timeline.restarts.filter(({ before, frame, at }) => {
    const upgrade: Transfer | undefined = upgrades[firstAbove(upgraded, frame - 1) - 1];
    if (upgrade !== undefined && at <= upgrade.upgradeAt + UPGRADE_S) return false;
    const liesBetween = (frames: number[]): boolean => (nextAfter(frames, before - 1) ?? frame) < frame;
    return !liesBetween(resets) && !liesBetween(joined) && !liesBetween(leaves) && pauses.isInOrder(before, frame);
  });
}

/** The joins of a device that had got onto the network before, and was not heard to leave it. */
function freshJoins({ leaves }: Device, joins: Join[]): Boot[] {
  const fresh: Boot[] = [];
  let admitted: Join | undefined;
  for (const join of joins) {
    const { firstFrame, began } = join;
    const hasLeft = admitted !== undefined && (nextAfter(leaves, admitted.firstFrame) ?? firstFrame) < firstFrame;
    if (admitted !== undefined && !hasLeft && began - (fresh.at(-1)?.at ?? admitted.began) > SAME_BOOT_S)
      fresh.push({ frame: firstFrame, at: began, restart: undefined });
    if (join.isOnNetwork) admitted = join;
  }
  return fresh;
}

function restarted(
  { node, network }: Device,
  restart: Restart,
  isNotable: boolean,
  isBeforeLeave: boolean,
): Occurrence {
  const { before, frame, from, to, gap } = restart;
  const endOfSilence = gap ? [{ codes: ["device-silent"], devices: [node], from: gap.from + 1, to: gap.from + 1 }] : [];
  const earlierStage = { codes: ["device-restarted"], devices: [node], from: before, to: before, slackS: STARTING_S };
  const move = network.lastMoveBefore("pan", frame + 1);
  const newPan = node.address === COORDINATOR && to < from && move && move.frame > before ? move.to : undefined;
  const byHand = isBeforeLeave
    ? "It left the network within a minute, as a device does that is being reset by hand."
    : undefined;
  return {
    kind: DEVICE_RESTARTED,
    severity: isNotable ? "warning" : "note",
    frame,
    device: node,
    suspects: [
      ...endOfSilence,
      { codes: ["restart-loop"], devices: [node], from: frame, to: frame },
      ...(node.address === COORDINATOR ? [{ ...earlierStage, isEarlier: true }] : []),
    ],
    explain: (label) => ({
      what: `${label(node)} restarted${newPan === undefined ? "" : `, and formed a new network with PAN id ${hex16(newPan)}`}.`,
      advice:
        newPan === undefined
          ? byHand
          : "It was reset, or does not keep its network settings. Restore them from a backup, or pair every device again.",
      evidence: `Its frame counter went from ${grouped(from)} in frame ${before} to ${grouped(to)}, which its usual rate does not explain.`,
      related: [before],
    }),
  };
}

function loop({ node }: Device, run: Boot[]): Occurrence {
  const [first, last] = [run[0], run[run.length - 1]];
  const joins = run.filter(({ restart }) => restart === undefined).length;
  const did = [
    joins < run.length && `restarted ${spellTimes(run.length - joins)}`,
    joins > 0 && `joined afresh ${spellTimes(joins)}`,
  ];
  const proofs = [
    joins < run.length && "Its frame counter jumps at each restart.",
    joins > 0 && "Each fresh join is a new association, with no Leave before it: it had lost its network settings.",
  ];
  return {
    kind: RESTART_LOOP,
    severity: "error",
    frame: first.frame,
    endFrame: last.frame,
    device: node,
    explain: (label) => ({
      what: `${label(node)} ${did.filter(Boolean).join(" and ")} in ${describeDuration(last.at - first.at)}.`,
      evidence: proofs.filter(Boolean).join(" "),
      related: run.slice(1, FRAMES_CITED).map(({ frame }) => frame),
    }),
  };
}
