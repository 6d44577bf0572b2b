// A device that stopped. Not hearing one is not enough, since it may only have faded from the sniffer: something must
// bear the silence out. Its frame counter shows a boot or stood still, or the others missed it too.

import { firstWhere } from "../../../dissectors/binary-search.ts";
import { COORDINATOR } from "../../../dissectors/ids.ts";
import { counted, describeDuration, grouped, spellTimes } from "../../../dissectors/notation.ts";
import type { Device } from "../../devices/device.ts";
import { neighboursIn } from "../../devices/link-status.ts";
import { pollRhythmOf } from "../../devices/poll-interval.ts";
import type { Gap } from "../../devices/timeline.ts";
import { hasAcked, wasCalledInVain } from "../../devices/timeline.ts";
import { firstAbove } from "../../store/table.ts";
import {
  gapsOf,
  hadLostParent,
  hasRunOn,
  LINK_STATUS_PERIOD_S,
  mayHaveFaded,
  ROUTER_OVERDUE_S,
  STARTING_S,
  wasAway,
  wasJoining,
} from "../absences.ts";
import type { Explanation, Facts, FindingKind, Label, Occurrence } from "../rule.ts";
import { defineRule } from "../rule.ts";
import { runsOf } from "../runs.ts";
import { outOfReach } from "../suspects.ts";

const DEVICE_SILENT: FindingKind = {
  code: "device-silent",
  title: "Device fell silent",
  severity: {
    error: "it is the hub, or frames to it were lost",
    warning: "nobody was heard to need it",
    note: "a sleeping device stopped polling, and nothing shows that the sniffer is not at fault",
  },
  cause:
    "A hub, router or end device stopped sending, and others missed it or its frame counter shows that it was not running. It had no power, hung, or moved to another channel. One that only faded from the sniffer comes back with its counter run on, and is not reported.",
  cure: "Check its power or battery, and its own log for those times.",
  headline: (who, times) => `${who} was silent ${times}`,
};

/** An end device is overdue when it has missed so many polls. */
const POLLS_OVERDUE = 4;
const SHORTEST_SILENCE_S = 10;
/** So many frames must have failed in a silence that the capture ends soon after the start of. */
const BRIEF_FAILED_FRAMES = 10;
/** A router was being heard well if its last few, or last several, Link Status frames are half of those due. */
const RECENT_LINK_STATUSES = [2, 6];
/** A longer silence is an outage of its own, and no part of a loop of restarts. */
export const BOOT_SILENCE_S = 120;
/** With nothing to bear it out, a silence is noted after so many missed polls and so long. */
const POLLS_LOST = 20;
const LOST_S = 300;
/** A router that is cut off asks for the hub at least so often, over so long. */
const VAIN_ROUTE_REQUESTS = 5;
const CUT_OFF_S = 45;
/** Touchlink networks have no coordinator, and hand out addresses from 0x0001 up. */
const TOUCHLINK_ADDRESSES = 0x0100;
/** Only the Link Status frames of so many routers, those heard most, are read for each silence. */
const ROUTERS_ASKED = 64;
const FRAMES_CITED = 4;

interface Outage {
  device: Device;
  gap: Gap;
  isCalled: boolean;
  hasStoodStill: boolean;
  /** The Link Status in which a neighbour gave it up. */
  droppedIn: number | undefined;
  /** How many other routers stopped with it, and restarted if it did. */
  companions: number;
}

export default defineRule("availability", [DEVICE_SILENT], function* (facts) {
  const pauses = provenPauses(facts);
  for (const devices of facts.devices.byNetwork.values()) {
    const routers = devices
      .filter(({ linkStatuses }) => linkStatuses.length > 1)
      .sort((a, b) => b.linkStatuses.length - a.linkStatuses.length)
      .slice(0, ROUTERS_ASKED);
    const outages = new Set<Outage>();
    const boots: Outage[] = [];
    for (const device of devices) {
      for (const gap of gapsOf(facts, device)) {
        const outage = outageIn(facts, device, gap, routers, pauses);
        if (outage) outages.add(outage);
        if (isRouter(device) && gap.mayHaveBooted) boots.push(outage ?? unproven(device, gap));
      }
    }
    for (const outage of sharedCuts(boots)) outages.add(outage);
    countLastingCompanions(outages);
    for (const outage of outages) yield occurrenceOf(facts, outage);
    if (![...outages].some(({ device }) => device.node.address === COORDINATOR))
      yield* unheardHub(facts, devices, routers);
  }
});

const isRouter = ({ role }: Device): boolean => role === "router" || role === "coordinator";

const unproven = (device: Device, gap: Gap): Outage => ({
  device,
  gap,
  isCalled: false,
  hasStoodStill: false,
  droppedIn: undefined,
  companions: 0,
});

/**
 * Routers that stopped at one moment, were all off at once, and all restarted, had one supply. Counts their companions,
 * and yields them all: the others bear out one whose own frames prove nothing.
 */
function* sharedCuts(boots: Outage[]): Iterable<Outage> {
  boots.sort((a, b) => a.gap.fromAt - b.gap.fromAt);
  for (const run of runsOf(boots, (earlier, later) => later.gap.fromAt - earlier.gap.fromAt <= ROUTER_OVERDUE_S)) {
    const [first, last] = [run[0].gap, run[run.length - 1].gap];
    const isAtOnce = last.fromAt - first.fromAt <= ROUTER_OVERDUE_S && run.every(({ gap }) => gap.toAt > last.fromAt);
    if (run.length === 1 || !isAtOnce || !run.some(({ gap }) => gap.restart)) continue;
    for (const outage of run) outage.companions = run.length - 1;
    yield* run;
  }
}

/** Routers that stopped at one moment, and never came back, may have had one supply too. */
function countLastingCompanions(outages: Set<Outage>): void {
  const lasting = [...outages]
    .filter(({ device, gap }) => isRouter(device) && gap.from !== 0 && gap.to === Number.POSITIVE_INFINITY)
    .sort((a, b) => a.gap.fromAt - b.gap.fromAt);
  for (const run of runsOf(lasting, (earlier, later) => later.gap.fromAt - earlier.gap.fromAt <= LINK_STATUS_PERIOD_S))
    if (run[run.length - 1].gap.fromAt - run[0].gap.fromAt <= LINK_STATUS_PERIOD_S)
      for (const outage of run) outage.companions = run.length - 1;
}

/** The silences of the whole channel through which some router ran on, so that it was the sniffer that stopped. */
function provenPauses({ devices, pauses, capture }: Facts): number[] {
  const proven = new Set(pauses.losses);
  for (const device of pauses.frames.length === 0 ? [] : devices.proven) {
    for (const gap of device.linkStatuses.length === 0 ? [] : device.timeline.gaps) {
      if (!hasRunOn(gap) || gap.mayHaveBooted) continue;
      for (const frame of framesBetween(pauses.frames, gap.from, gap.to)) proven.add(frame);
    }
  }
  return pauses.frames.filter((frame) => proven.has(frame) || capture.timeOf(frame + 1) < capture.timeOf(frame));
}

const framesBetween = (frames: readonly number[], from: number, to: number): number[] =>
  frames.slice(firstAbove(frames, from - 1), firstAbove(frames, to - 1));

function outageIn(facts: Facts, device: Device, gap: Gap, routers: Device[], pauses: number[]): Outage | undefined {
  const { capture, folding } = facts;
  const { from, to, restart, counterStep } = gap;
  const paused = framesBetween(pauses, from, to).reduce(
    (sum, frame) => sum + Math.max(0, capture.timeOf(frame + 1) - capture.timeOf(frame)),
    0,
  );
  const seconds = gap.toAt - gap.fromAt - paused;
  // It may have been running all through a pause, so a gap that is mostly one says nothing by its length.
  if (paused > seconds && gap.failedFrames.length === 0) return undefined;
  if (!(seconds >= SHORTEST_SILENCE_S) || wasAway(facts, device, gap)) return undefined;
  // Where a file was merged with a copy of itself, its times are those of two clocks.
  if (from < folding.duplicates.last && folding.duplicates.first < to && restart === undefined) return undefined;
  // A radio that acknowledges is on.
  if (hasAcked(gap)) return undefined;
  // Any link fails now and then, and the capture may end just then.
  const isBrief = to === Number.POSITIVE_INFINITY && seconds < ROUTER_OVERDUE_S;
  const isCalled = wasCalledInVain(gap) && !(isBrief && gap.failedFrames.length < BRIEF_FAILED_FRAMES);
  const outage: Outage = { ...unproven(device, gap), isCalled };
  if (from === 0) return isCalled && device.sleepy !== true && !wasJoining(facts, device, gap) ? outage : undefined;

  const isOver = to !== Number.POSITIVE_INFINITY;
  const hasBooted = restart !== undefined;
  if (!isRouter(device)) {
    // A parent sends to a sleeping child only when it has polled, so frames that fail say that it fell asleep again.
    if (isCalled && device.sleepy !== true && (hasBooted || !isOver || seconds >= ROUTER_OVERDUE_S)) return outage;
    if (isOver && (!hasBooted || hadLostParent(facts, device, gap))) return undefined;
    const interval = pollRhythmOf(capture, device, from);
    if (interval === undefined) return undefined;
    if (hasBooted) return seconds >= POLLS_OVERDUE * interval ? { ...outage, isCalled: false } : undefined;
    const isLost = seconds >= Math.max(LOST_S, POLLS_LOST * interval);
    return isLost && isStillInEarshot(facts, device, gap) ? { ...outage, isCalled: false } : undefined;
  }
  if (isCalled && (hasBooted || !isOver)) return outage;
  if (seconds < ROUTER_OVERDUE_S || hasRunOn(gap)) return undefined;
  // One that the sniffer hears only now and then may have been running for most of the gap.
  const wasWellHeard = RECENT_LINK_STATUSES.some((count) => wasHalfHeard(facts, device, from, count));
  if (hasBooted) return wasWellHeard ? outage : undefined;
  // When nothing at all is heard and no counter moves, it is the capture's clock that jumped.
  if (counterStep !== undefined)
    return isCalled || (wasWellHeard && othersWentOn(facts, gap)) ? { ...outage, hasStoodStill: true } : undefined;
  const droppedIn = droppedBy(facts, device, gap, routers, wasWellHeard && device.isWellHeard);
  return isCalled || droppedIn !== undefined ? { ...outage, droppedIn } : undefined;
}

/** Whether any frame was heard in the middle half of a gap. */
function othersWentOn({ capture }: Facts, { from, to }: Gap): boolean {
  const [start, end] = [capture.timeOf(from), capture.timeOf(to)];
  const quarter = (end - start) / 4;
  return capture.timeOf(firstWhere(from, to, (frame) => capture.timeOf(frame) >= start + quarter)) <= end - quarter;
}

function wasHalfHeard({ capture }: Facts, { linkStatuses }: Device, frame: number, count: number): boolean {
  const first: number | undefined = linkStatuses[firstAbove(linkStatuses, frame) - count];
  return first !== undefined && capture.timeOf(frame) - capture.timeOf(first) <= 2 * count * LINK_STATUS_PERIOD_S;
}

function isStillInEarshot(facts: Facts, device: Device, { from }: Gap): boolean {
  const { pauses } = facts;
  return pauses.listenedUntil(from) === pauses.lastFrame && device.isWellHeard && !mayHaveFaded(facts, device);
}

/** The last Link Status of a neighbour, if every one that is still heard and did list the device no longer does. */
function droppedBy(
  { capture }: Facts,
  device: Device,
  { from, to }: Gap,
  routers: Device[],
  trustsLengths: boolean,
): number | undefined {
  let dropped: number | undefined;
  for (const { linkStatuses } of routers) {
    const [before, after] = [from, to - 1].map((frame) => linkStatuses[firstAbove(linkStatuses, frame) - 1]);
    if (before === undefined || !(capture.timeOf(after) - capture.timeOf(from) >= ROUTER_OVERDUE_S)) continue;
    const [earlier, later] = [before, after].map((frame) => neighboursIn(capture.packet(frame)));
    if (!earlier.isWhole || !later.isWhole) continue;
    if (earlier.heard === undefined || later.heard === undefined) {
      // With no key, only the length of the list shows.
      if (trustsLengths && later.count < earlier.count) dropped ??= after;
    } else if (later.heard.includes(device.node)) return undefined;
    else if (earlier.heard.includes(device.node)) dropped ??= after;
  }
  return dropped;
}

function occurrenceOf(facts: Facts, outage: Outage): Occurrence {
  const { device, gap, isCalled, hasStoodStill, droppedIn } = outage;
  const { node } = device;
  const isProven =
    isCalled || hasStoodStill || droppedIn !== undefined || gap.restart !== undefined || outage.companions > 0;
  const frame = gap.from || gap.failedFrames[0];
  const severity = node.address === COORDINATOR || isCalled ? "error" : "warning";
  return {
    kind: DEVICE_SILENT,
    severity: isProven ? severity : "note",
    frame,
    endFrame: gap.to,
    device: node,
    suspects: [
      ...(gap.toAt - gap.fromAt > BOOT_SILENCE_S
        ? []
        : [
            {
              codes: ["restart-loop"],
              devices: [node],
              from: frame,
              to: gap.restart?.frame ?? gap.to,
              slackS: BOOT_SILENCE_S,
            },
          ]),
      // Whoever is on another PAN id or key is called in vain too.
      ...(gap.restart ? [] : [{ codes: ["device-left-behind"], devices: [node], from: frame, to: frame }]),
      ...(node.address === COORDINATOR
        ? [{ codes: ["device-silent"], devices: [node], from: frame, to: frame, slackS: STARTING_S }]
        : []),
      // A child that has lost its parent stops polling, and searches less and less often.
      ...(isRouter(device) || gap.restart ? [] : outOfReach([device.timeline.parentAt(frame)], frame, frame)),
    ],
    explain: (label) => explain(facts, label, outage, isProven),
  };
}

function explain({ capture }: Facts, label: Label, outage: Outage, isProven: boolean): Explanation {
  const { device, gap, isCalled, hasStoodStill, droppedIn, companions } = outage;
  const { from, to, restart, failedFrames, counterStep = 0 } = gap;
  const who = label(device.node);
  const length = describeDuration(gap.toAt - gap.fromAt);
  const isOver = to !== Number.POSITIVE_INFINITY;
  const evidence = [
    isCalled &&
      `${counted(failedFrames.length, "frame")} to it were each tried again and again with no ack, from frame ${failedFrames[0]} on.`,
    restart && `Its frame counter went from ${grouped(restart.from)} to ${grouped(restart.to)}, as it does at a boot.`,
    !restart && isOver && companions > 0 && `Its frame counter rose by ${grouped(counterStep)}, as it does at a boot.`,
    hasStoodStill &&
      `Its frame counter rose by only ${counterStep} in that time, so it sent nothing that the sniffer missed.`,
    droppedIn && `A neighbour has dropped it by the Link Status in frame ${droppedIn}.`,
    !isProven &&
      `It had polled every ${describeDuration(pollRhythmOf(capture, device, from) ?? 0)}, and its parent is still heard.`,
  ];
  const proof = {
    evidence: evidence.filter(Boolean).join(" "),
    related: [
      ...new Set(
        [...failedFrames.slice(0, FRAMES_CITED), droppedIn ?? [], isOver ? to : [], restart?.frame ?? []].flat(),
      ),
    ].filter((frame) => frame !== (from || failedFrames[0])),
  };
  const power = device.sleepy ? "battery" : "power";
  if (restart || (isOver && companions > 0))
    return {
      ...proof,
      what: `${who} was silent for ${length}, and came back by a restart.`,
      advice:
        companions > 0
          ? `${counted(companions, "other mains device")} stopped at the same time and restarted too, so a supply that they share was cut.`
          : "It lost power, or hung until it was reset. The air does not show which; its own log would.",
    };
  if (from === 0)
    return {
      ...proof,
      what: isOver ? `${who} did not answer until frame ${to}.` : `${who} was never heard, and did not answer.`,
      advice:
        "It was off, had left or was on another PAN id, or was out of the sender's reach as well as the sniffer's. Check its power; a capture beside it would tell.",
    };
  if (isOver)
    return {
      ...proof,
      what: `${who} was silent for ${length}, and came back with no sign of a restart.`,
      advice: "The capture does not show why. Its own log would show whether it hung or had its radio off.",
    };
  const what = `${who} fell silent, and was not heard in the ${length} that the capture goes on.`;
  if (!isProven)
    return {
      ...proof,
      what,
      advice: `Its ${power} may be gone, or it was moved out of the sniffer's range. A capture beside it would tell.`,
    };
  if (companions > 0)
    return {
      ...proof,
      what,
      advice: `${counted(companions, "other mains device")} stopped at the same time. Check a switch or supply that they share.`,
    };
  return { ...proof, what, advice: `It is off or hung, or has moved to another channel. Check its ${power}.` };
}

/** A hub that is never heard, while a router that has no neighbours keeps asking for a route. */
function* unheardHub(facts: Facts, devices: Device[], routers: Device[]): Iterable<Occurrence> {
  const { capture } = facts;
  if (devices.some(({ node, lastHeard }) => node.address === COORDINATOR && lastHeard !== 0)) return;
  for (const router of routers) {
    const { routeRequests, linkStatuses, node } = router;
    if (routeRequests.length < VAIN_ROUTE_REQUESTS || node.address < TOUCHLINK_ADDRESSES) continue;
    const ends = [linkStatuses[0], linkStatuses[linkStatuses.length - 1]];
    const isAlone = ends.every((frame) => {
      const { heard, count } = neighboursIn(capture.packet(frame));
      return (heard?.length ?? count) === 0;
    });
    if (!isAlone || !(capture.timeOf(ends[1]) - capture.timeOf(ends[0]) >= CUT_OFF_S)) continue;
    const frame = Math.min(routeRequests[0], ends[0]);
    const hub = capture.knowledge.nodes.at(node.pan, COORDINATOR, frame);
    yield {
      kind: DEVICE_SILENT,
      severity: "error",
      frame,
      endFrame: Number.POSITIVE_INFINITY,
      device: hub,
      explain: (label) => ({
        what: `The hub was never heard, and ${label(node)} has lost touch with it.`,
        advice:
          "The hub is off, or has moved to another PAN id or channel without this router. Check the hub first; if it is running, pair the router again.",
        evidence: `Its Link Status lists no neighbour that hears it, and it asked ${spellTimes(routeRequests.length)} for a route.`,
        related: [...new Set([...ends, ...routeRequests.slice(0, FRAMES_CITED)])].filter((other) => other !== frame),
      }),
    };
    return;
  }
}
