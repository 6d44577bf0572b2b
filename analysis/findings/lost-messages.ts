// What the rules about messages that did not arrive share.

import type { Sink } from "../../dissectors/field.ts";
import { Depth } from "../../dissectors/field.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { hex16, spellTimes } from "../../dissectors/notation.ts";
import { NO_SINK } from "../../dissectors/reader.ts";
import type { Device } from "../devices/device.ts";
import { SWITCHING_S } from "../devices/network.ts";
import { frameWithin } from "./absences.ts";
import type { Facts, Suspect } from "./rule.ts";
import { outOfReach } from "./suspects.ts";

const LINK_HEADERS: Sink = { ...NO_SINK, depth: Depth.nwk };
/** A poor link's span runs between hard frames that were heard, and others near it may have been missed. */
const POOR_LINK_SLACK_S = 30;
/** A device is heard again within this of the start of a boot. */
const BOOT_S = 30;
/** A reply is on its way for no longer than this, and for no more frames. */
const REPLY_S = 1;
const REPLY_FRAMES = 50;

/** The two radios of the hop on which a message was last heard. */
export function lastHopOf({ capture, messages }: Facts, id: number): { from: Node | undefined; to: Node | undefined } {
  const packet = capture.packet(messages.lastCopy[id], LINK_HEADERS);
  return { from: packet.node(packet.mac.source), to: packet.node(packet.mac.destination) };
}

/** What would explain that a message, or the reply to it, did not arrive. */
export function suspectsOfLoss(facts: Facts, id: number): Suspect[] {
  const { messages, devices } = facts;
  const [sender, receiver] = [messages.source[id], messages.destination[id]].map((node) => devices.withId(node));
  const [from, to] = [messages.firstFrame[id], messages.lastCopy[id]];
  const hop = lastHopOf(facts, id);
  const parent = receiver.role === "end-device" ? receiver.timeline.parentAt(from) : undefined;
  const onTheWay = [hop.to, receiver.node, parent];
  return [
    ...outOfReach(onTheWay, to, to),
    { codes: ["device-left-behind", "child-not-polling"], devices: [sender.node], from, to },
    ...(hop.from && hop.to ? [suspectPoorLink(facts, hop.from, hop.to, from, to)] : []),
    // It went before the reply could reach it.
    {
      codes: ["device-silent", "device-restarted", "device-left-behind"],
      devices: [sender.node, receiver.node],
      from: to,
      to: Math.min(frameWithin(facts, to, REPLY_S), to + REPLY_FRAMES),
    },
    ...onTheWay.flatMap((node) => (node ? suspectBoot(facts, node, to) : [])),
    // Devices do not all take a new PAN id at the same moment.
    ...(isSwitchingPan(facts, sender, to) ? [{ codes: ["pan-conflict"], from, to, slackS: 2 * SWITCHING_S }] : []),
  ];
}

/** The `group` of a poor link, whichever way it is poor. */
export const linkBetween = (a: Node, b: Node): string => `${Math.min(a.id, b.id)} ${Math.max(a.id, b.id)}`;

export function suspectPoorLink(facts: Facts, a: Node, b: Node, from: number, to: number): Suspect {
  const soon = frameWithin(facts, to, POOR_LINK_SLACK_S);
  return { codes: ["link-poor"], devices: [a, b], group: linkBetween(a, b), from, to: soon, slackS: POOR_LINK_SLACK_S };
}

/** A device that is next heard booting was down at this frame, though too briefly to count as silent. */
function suspectBoot(facts: Facts, node: Node, frame: number): Suspect[] {
  const soon = frameWithin(facts, frame, BOOT_S);
  const restart = facts.devices.of(node).timeline.restartAfter(frame);
  const isDown = restart !== undefined && restart.before <= frame && restart.frame <= soon;
  return [
    ...(isDown ? [{ codes: ["device-restarted"], devices: [node], from: restart.frame, to: restart.frame }] : []),
    { codes: ["restart-loop"], devices: [node], from: frame, to: soon },
  ];
}

function isSwitchingPan(facts: Facts, { network }: Device, frame: number): boolean {
  const move = network.lastMoveBefore("pan", frameWithin(facts, frame, SWITCHING_S) + 1);
  return move !== undefined && facts.capture.timeOf(frame) - facts.capture.timeOf(move.frame) <= SWITCHING_S;
}

export const failedHopAdvice = (who: string): string =>
  `It did not get through to ${who}, and the capture does not show why. A capture beside that device would show whether it was off, out of reach or drowned out.`;

/** `0x4c71 sent it 12 times, and no MAC ack from 0x7e05 was heard.` */
export function failedHopEvidence({ capture, folding, messages }: Facts, id: number): string {
  const { source, destination } = capture.packet(messages.lastCopy[id]).mac;
  const tries = folding
    .framesOf(id)
    .filter((frame) => capture.packet(frame).mac.source === source && folding.macAckOf(frame) === 0);
  return `${hex16(source & 0xffff)} sent it ${spellTimes(tries.length)}, and no MAC ack from ${hex16(destination & 0xffff)} was heard.`;
}
