// What the rules about messages that did not arrive share.

import type { Sink } from "../../dissectors/field.ts";
import { Depth } from "../../dissectors/field.ts";
import { COORDINATOR } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { hex16, spellTimes } from "../../dissectors/notation.ts";
import { NO_SINK } from "../../dissectors/reader.ts";
import type { Facts, Suspect } from "./rule.ts";
import { outOfReach } from "./suspects.ts";

const LINK_HEADERS: Sink = { ...NO_SINK, depth: Depth.nwk };
/** A poor link's span ends at the first try of its last hard frame. */
const POOR_LINK_SLACK_S = 5;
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
    {
      codes: ["link-poor"],
      devices: [hop.to, hop.from].filter((node) => node?.address !== COORDINATOR),
      from,
      to,
      slackS: POOR_LINK_SLACK_S,
    },
    // It went before the reply could reach it.
    {
      codes: ["device-silent", "device-restarted"],
      devices: [sender.node, receiver.node],
      from: to,
      to: frameAfter(facts, to),
    },
  ];
}

function frameAfter({ capture, pauses }: Facts, frame: number): number {
  let last = frame;
  while (
    last < Math.min(pauses.lastFrame, frame + REPLY_FRAMES) &&
    capture.timeOf(last + 1) - capture.timeOf(frame) <= REPLY_S
  )
    last++;
  return last;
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
