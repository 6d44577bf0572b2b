// How far an unanswered request got, by the acks, polls and counters around it. For a read that nothing answers:
//
//   sent four times, no MAC ack                                      no-mac-ack
//   MAC ack; the receiver's frame counter then runs 510, 511         acknowledged: it sent nothing
//   MAC ack; the receiver's frame counter then runs 510, 512         probably-missed: it sent something unheard
//   MAC ack; the sender APS-acks a message that was not heard        reply-missed: that was the reply

import { isFailure } from "../../captures/frame.ts";
import { DELIVERY_WORDS } from "../../dissectors/notation.ts";
import { LARGEST_SKIP_STEPS } from "../devices/counter-skips.ts";
import type { Device } from "../devices/device.ts";
import type { Devices } from "../devices/devices.ts";
import type { Folding } from "../messages/folding.ts";
import type { Messages } from "../messages/messages.ts";
import { Trait } from "../messages/messages.ts";
import type { Capture } from "../store/capture.ts";
import { firstAbove, nextAfter } from "../store/table.ts";

const { unstated: _unstated, delivered: _delivered, ...STATED_BY_LOG } = DELIVERY_WORDS;

export const REACHES = {
  ...STATED_BY_LOG,
  "no-mac-ack": "no MAC ack",
  asleep: "held for a sleeping device that did not poll",
  "lost-on-route": "not heard beyond a relay",
  acknowledged: "acked but not answered",
  "reply-held": "its sender slept through the reply",
  "probably-missed": "reply probably missed by the sniffer",
  "reply-missed": "reply missed by the sniffer",
  "out-of-range": "the sniffer does not hear the receiver",
  unreadable: "reply perhaps among frames that no key opens",
  left: "a device left the network",
  unknown: "no ack heard",
} as const;

export type Reach = keyof typeof REACHES;

/** These say more of the capture than of the device. */
export const SNIFFERS_FAULTS: ReadonlySet<Reach> = new Set([
  "probably-missed",
  "reply-missed",
  "out-of-range",
  "unreadable",
]);

/** How long a parent keeps a frame for a sleeping child: macTransactionPersistenceTime. */
export const HOLD_TIME_S = 7.68;
/** A device that answers at all does so within this many seconds. */
const PROMPT_REPLY_S = 2;
const LEAVING_TIME_S = 10;
/** A poll sooner than this after a request may come before the reply is ready. */
const TIME_TO_REPLY_S = 0.5;
/** More than a device makes while a frame is held, unless the capture's clock stands still. */
const MOST_POLLS = 100;
/** How often a radio tries a frame before it gives up: once, and macMaxFrameRetries. */
export const MAC_TRIES = 4;

export interface ReachInputs {
  readonly capture: Capture;
  readonly folding: Folding;
  readonly messages: Messages;
  readonly devices: Devices;
}

export function reachOf(inputs: ReachInputs, request: number): Reach {
  const { capture, messages, folding, devices } = inputs;
  const sender = devices.withId(messages.source[request]);
  const receiver = devices.withId(messages.destination[request]);
  const lastCopy = messages.lastCopy[request];
  if (isFailure(messages.delivery(request))) return messages.delivery(request) as Reach;
  if ([sender, receiver].some((device) => leftAround(inputs, device, request))) return "left";
  if (messages.is(request, Trait.logged)) return "unknown";
  const undecrypted = nextAfter(receiver.undecrypted, messages.firstFrame[request]);
  if (undecrypted !== undefined && capture.timeOf(undecrypted) - capture.timeOf(lastCopy) < HOLD_TIME_S)
    return "unreadable";
  if (messages.is(request, Trait.replyProven)) return "reply-missed";

  const arrived = messages.is(request, Trait.apsAcked | Trait.lastHopAcked);
  // The sniffer may miss a try; but where it cannot hear the ack, a third try may as well have been a success.
  const hasGivenUp = messages.tries[request] >= (receiver.areAcksHeard ? MAC_TRIES - 1 : MAC_TRIES);
  if (!arrived && folding.macAckOf(lastCopy) === 0 && hasGivenUp) return "no-mac-ack";
  if (!arrived && !receiver.isInEarshot) return "out-of-range";
  const isDelivered = arrived || messages.is(request, Trait.lastHopHeard);
  if (isDelivered && sender.sleepy && !pollsForReply(inputs, sender, lastCopy)) return "reply-held";
  if (skipsAround(inputs, receiver, request)) return "probably-missed";
  if (arrived) return "acknowledged";
  if (isDelivered) return "unknown";
  if (receiver.sleepy && !pollsInTime(inputs, receiver, request)) return "asleep";
  return receiver.transmissions === 0 ? "unknown" : "lost-on-route";
}

/** Whether it polled while its parent still held the request. */
function pollsInTime({ capture, messages }: ReachInputs, receiver: Device, request: number): boolean {
  const poll = nextAfter(receiver.polls, messages.firstFrame[request]);
  return poll !== undefined && capture.timeOf(poll) - capture.timeOf(messages.lastCopy[request]) <= HOLD_TIME_S;
}

/** Whether its last poll while a reply would have been held came late enough, and reached its parent. */
function pollsForReply({ capture, folding }: ReachInputs, { polls }: Device, sent: number): boolean {
  const wait = (poll: number): number => capture.timeOf(poll) - capture.timeOf(sent);
  const first = firstAbove(polls, sent);
  const end = Math.min(polls.length, first + MOST_POLLS);
  let after = first;
  while (after < end && wait(polls[after]) <= HOLD_TIME_S) after++;
  if (after === first) return false;
  const last = polls[after - 1];
  return wait(last) >= TIME_TO_REPLY_S && (folding.macAckOf(last) !== 0 || !folding.hearsMacAcks);
}

function leftAround({ capture, messages }: ReachInputs, device: Device, request: number): boolean {
  const first = messages.firstFrame[request];
  const comesSoon = (frames: number[]): boolean => {
    const frame = nextAfter(frames, first - 1);
    return frame !== undefined && capture.timeOf(frame) - capture.timeOf(messages.lastCopy[request]) < LEAVING_TIME_S;
  };
  return comesSoon(device.leaves) || comesSoon(device.resets) || device.isGoneAt(first);
}

/**
 * How much of what the receiver sent just after the request went unheard; undefined when its counters do not tell.
 * Either of them running on unbroken shows that nothing did.
 */
export function skipsAround({ capture, messages }: ReachInputs, receiver: Device, request: number): number | undefined {
  const first = messages.firstFrame[request];
  const deadline = capture.timeOf(messages.lastCopy[request]) + PROMPT_REPLY_S;
  let skipped: number | undefined;
  for (const skips of [receiver.frameSkips, receiver.messageSkips]) {
    const before = skips.before[firstAbove(skips.after, first)];
    if (before !== undefined && !(capture.timeOf(before) > deadline)) {
      const count = skips.between(first, before + 1);
      if (count <= LARGEST_SKIP_STEPS) skipped = count;
      // Meanwhile its 8-bit APS counter may have come round.
      else if (skips === receiver.frameSkips) return undefined;
    } else if (skips.firstFrame <= first && skips.lastFrame > first && capture.timeOf(skips.lastFrame) > deadline)
      return 0;
  }
  return skipped;
}
