// What the rules share about a device that is not heard: was it away, or did the sniffer only lose it?

import { firstWhere } from "../../dissectors/binary-search.ts";
import type { Device } from "../devices/device.ts";
import { missedShare } from "../devices/devices.ts";
import { neighboursIn } from "../devices/link-status.ts";
import type { Network } from "../devices/network.ts";
import { pollRhythmOf } from "../devices/poll-interval.ts";
import type { Gap } from "../devices/timeline.ts";
import { wasCalledInVain } from "../devices/timeline.ts";
import { firstAbove, nextAfter } from "../store/table.ts";
import type { Facts } from "./rule.ts";

/** A router sends a Link Status this often: nwkLinkStatusPeriod, and some stacks add a second. */
export const LINK_STATUS_PERIOD_S = 16;
/** A router that has missed two of them is overdue. */
export const ROUTER_OVERDUE_S = 2.5 * LINK_STATUS_PERIOD_S;
/** Its neighbours have given it up after nwkRouterAgeLimit periods, and say so in their next Link Status. */
const GIVEN_UP_S = 5 * LINK_STATUS_PERIOD_S;
/** A radio that runs for no longer than this is still starting up: many hubs reset theirs again as they start. */
export const STARTING_S = 15;
/** A device that leaves may send a little more. */
export const LEAVING_S = 15;
/** A joiner that cannot use the key that it is sent gives its address up within this. */
const JOINING_S = 30;
/** So many acks, each at most so many sequence numbers after the last, are those of one child's polls. */
const TELLING_ACKS = 6;
const ACK_STEPS = 4;
/** A child that polls too seldom for that to show soon has the benefit of the doubt for so long. */
const LONGEST_DOUBT_S = 300;
/** More than a saturated channel carries between two polls. */
const MOST_ACKS_SEARCHED = 5000;

/** With the one that lasts to the end of the capture. */
export function gapsOf({ clock }: Facts, { timeline }: Device): Gap[] {
  return [...timeline.gaps, { ...timeline.sinceHeard, toAt: clock.now }];
}

/** Whether a router's counter rose by what its Link Status frames alone would take. */
export const hasRunOn = ({ counterStep, restart, fromAt, toAt }: Gap): boolean =>
  restart === undefined && counterStep !== undefined && counterStep >= (0.5 * (toAt - fromAt)) / LINK_STATUS_PERIOD_S;

/** Whether it had left, or had followed its network to a channel that the sniffer does not hear. */
export function wasAway({ capture }: Facts, device: Device, { from, to }: Gap): boolean {
  const { leaves, announcements, resets, network, timeline } = device;
  const isNear = (frame: number): boolean =>
    from !== 0 && Math.abs(capture.timeOf(frame) - capture.timeOf(from)) <= LEAVING_S;
  const next = firstAbove(leaves, from);
  const hasReturned = (leave: number): boolean =>
    [announcements, resets].some((frames) => (nextAfter(frames, leave) ?? to) <= from);
  if ([leaves[next - 1], leaves[next]].some((leave) => leave < to && isNear(leave) && !hasReturned(leave))) return true;
  const move = network.lastMoveBefore("channel", to);
  if (move === undefined) return false;
  // One that missed the change may find the new channel by itself at any time.
  return move.frame >= from || isNear(move.frame) || timeline.strandingAt(from)?.move === move;
}

/** Whether the frames that failed went to a joiner, which gives up its address when it starts over. */
export function wasJoining({ capture }: Facts, { firstKeyFrame, resets }: Device, { failedFrames }: Gap): boolean {
  const [failed] = failedFrames;
  return [firstKeyFrame, resets[firstAbove(resets, failed) - 1]].some(
    (frame) => frame > 0 && frame <= failed && capture.timeOf(failed) - capture.timeOf(frame) <= JOINING_S,
  );
}

/** Whether a child was last heard while its parent was off. It then searches, with beacon requests that name nobody. */
export function hadLostParent({ devices }: Facts, { timeline }: Device, { from }: Gap): boolean {
  const parent = timeline.parentAt(from);
  if (parent === undefined) return false;
  const { gaps, sinceHeard } = devices.of(parent).timeline;
  const gap = gaps[firstWhere(0, gaps.length, (index) => gaps[index].to > from)] ?? sinceHeard;
  return gap.from < from && wasCalledInVain(gap);
}

/** The frame from which the sniffer no longer hears its network, because that moved to another channel. */
export function movedAwayAt({ network, channel }: Device): number {
  const move = network.lastMoveBefore("channel", Number.POSITIVE_INFINITY);
  return move === undefined || channel === move.to ? Number.POSITIVE_INFINITY : move.frame;
}

/** Whether a device that is heard no more may only be out of the sniffer's range. */
export function mayHaveFaded(facts: Facts, device: Device): boolean {
  const { devices, capture, pauses } = facts;
  // What others relay for it does not show that its own radio is in range.
  const isHeard = ({ securedFrame, lastHeard }: Device): boolean =>
    capture.timeOf(pauses.lastFrame) - capture.timeOf(securedFrame || lastHeard) < ROUTER_OVERDUE_S;
  if (device.linkStatuses.length === 0) {
    const parent = device.parent && devices.of(device.parent);
    return parent === undefined || !isHeard(parent) || mayBePolling(facts, device);
  }
  const witnesses = [...device.hops.keys()].filter((peer) => peer.linkStatuses.length > 0 && isHeard(peer));
  const stillLists = ({ linkStatuses }: Device): boolean => {
    const last = linkStatuses[linkStatuses.length - 1];
    const isTooSoon = capture.timeOf(last) - capture.timeOf(device.lastHeard) < GIVEN_UP_S;
    return isTooSoon || (neighboursIn(capture.packet(last)).heard?.includes(device.node) ?? true);
  };
  return witnesses.length === 0 || witnesses.some(stillLists);
}

/** Whether acks of frames that were not heard may carry on from its last MAC sequence number, in the rhythm of its polls. */
function mayBePolling({ capture, devices, pauses }: Facts, device: Device): boolean {
  const interval = pollRhythmOf(capture, device);
  if (interval === undefined) return false;
  const { frames, sequences } = devices.strayAcks;
  const lastOwn = Math.max(device.lastTry, device.securedFrame);
  const first = firstAbove(frames.values, lastOwn);
  let [sequence, time, found] = [device.macSequence, capture.timeOf(lastOwn), 0];
  const secondsToTell = Math.min((TELLING_ACKS + ACK_STEPS) * interval, LONGEST_DOUBT_S);
  if (pauses.listenedAfter(lastOwn) < secondsToTell) return true;
  for (let index = first; index < Math.min(frames.length, first + MOST_ACKS_SEARCHED); index++) {
    const ackTime = capture.timeOf(frames.at(index));
    if (ackTime - time > (ACK_STEPS + 0.5) * interval) return false;
    if (((sequences.at(index) - sequence - 1) & 0xff) >= ACK_STEPS) continue;
    if (++found === TELLING_ACKS) return true;
    [sequence, time] = [sequences.at(index), ackTime];
  }
  return false;
}

/** For each device, the share of its network's frames that the sniffer misses, from 0 to 1. */
export function snifferLosses({ devices }: Facts): (device: Device) => number {
  let shares: Map<Network, number> | undefined;
  return ({ network }) => {
    shares ??= new Map(Array.from(devices.byNetwork, ([each, members]) => [each, missedShare(members)]));
    return shares.get(network) ?? 0;
  };
}

/** The last frame within so many seconds after this one. */
export function frameWithin({ capture, pauses }: Facts, frame: number, seconds: number): number {
  const end = capture.timeOf(frame) + seconds;
  return firstWhere(frame + 1, pauses.listenedUntil(frame) + 1, (later) => !(capture.timeOf(later) <= end)) - 1;
}
