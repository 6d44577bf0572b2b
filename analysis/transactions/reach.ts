// How far an unanswered request got, by the acks, polls and counters around it.
import type { Analysis } from "../analysis.ts";
import { type Activity, LARGEST_SKIP } from "../messages/activity.ts";
import { Trait } from "../messages/messages.ts";
import { firstAbove, nextAfter } from "../store/table.ts";

export const REACHES = {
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

/** Seconds for which a parent keeps a frame for a sleeping child. */
export const HOLD_TIME = 7.68;
/** A device that answers at all does so within this many seconds. */
const PROMPTLY = 2;
const LEAVING_TIME = 10;
/** A poll sooner than this after a request may come before the reply is ready. */
const TIME_TO_REPLY = 0.5;
/** More than a device makes while a frame is held, unless the capture's clock stands still. */
const MOST_POLLS = 100;
/** How often a radio tries a frame before it gives up. */
const MAC_TRIES = 4;

export function reachOf(analysis: Analysis, request: number): Reach {
  const { capture, messages, folding, activities } = analysis;
  const sender = activities.withId(messages.source[request]);
  const receiver = activities.withId(messages.destination[request]);
  const lastCopy = messages.lastCopy[request];
  if ([sender, receiver].some((device) => leftAround(analysis, device, request))) return "left";
  if (messages.is(request, Trait.logged)) return receiver.lastHeard !== 0 ? "unknown" : "out-of-range";
  const undecrypted = nextAfter(receiver.unreadable, messages.firstFrame[request]);
  if (undecrypted !== undefined && capture.timeOf(undecrypted) - capture.timeOf(lastCopy) < HOLD_TIME)
    return "unreadable";
  if (messages.is(request, Trait.unheardReplyAcked)) return "reply-missed";

  const arrived = messages.is(request, Trait.apsAcked | Trait.lastHopAcked);
  // The sniffer may miss a try; but where it cannot hear the ack, a third try may as well have been a success.
  const hasGivenUp = messages.tries[request] >= (receiver.isInEarshot ? MAC_TRIES - 1 : MAC_TRIES);
  if (!arrived && folding.macAckOf(lastCopy) === 0 && hasGivenUp) return "no-mac-ack";
  if (!arrived && !receiver.isInEarshot) return "out-of-range";
  const isDelivered = arrived || messages.is(request, Trait.lastHopHeard);
  if (isDelivered && sender.sleepy && !pollsForReply(analysis, sender, lastCopy)) return "reply-held";
  if (skipsAround(analysis, receiver, request)) return "probably-missed";
  if (arrived) return "acknowledged";
  if (isDelivered) return "unknown";
  if (receiver.sleepy && !pollsInTime(analysis, receiver, request)) return "asleep";
  return receiver.transmitted === 0 ? "unknown" : "lost-on-route";
}

/** Whether it polled while its parent still held the request. */
function pollsInTime({ capture, messages }: Analysis, receiver: Activity, request: number): boolean {
  const poll = nextAfter(receiver.polls, messages.firstFrame[request]);
  return poll !== undefined && capture.timeOf(poll) - capture.timeOf(messages.lastCopy[request]) <= HOLD_TIME;
}

/** Whether its last poll while a reply would have been held came late enough, and reached its parent. */
function pollsForReply({ capture, folding }: Analysis, { polls }: Activity, sent: number): boolean {
  const wait = (poll: number): number => capture.timeOf(poll) - capture.timeOf(sent);
  const first = firstAbove(polls, sent);
  const end = Math.min(polls.length, first + MOST_POLLS);
  let after = first;
  while (after < end && wait(polls[after]) <= HOLD_TIME) after++;
  if (after === first) return false;
  const last = polls[after - 1];
  return wait(last) >= TIME_TO_REPLY && (folding.macAckOf(last) !== 0 || !folding.hearsMacAcks);
}

function leftAround({ capture, messages }: Analysis, device: Activity, request: number): boolean {
  const first = messages.firstFrame[request];
  const comesSoon = (frames: number[]): boolean => {
    const frame = nextAfter(frames, first - 1);
    return frame !== undefined && capture.timeOf(frame) - capture.timeOf(messages.lastCopy[request]) < LEAVING_TIME;
  };
  return comesSoon(device.leaves) || comesSoon(device.resets) || device.isGoneAt(first);
}

/**
 * How much of what the receiver sent just after the request went unheard; undefined when its counters do not tell.
 * Either of them running on unbroken shows that nothing did.
 */
export function skipsAround({ capture, messages }: Analysis, receiver: Activity, request: number): number | undefined {
  const first = messages.firstFrame[request];
  const deadline = capture.timeOf(messages.lastCopy[request]) + PROMPTLY;
  let skipped: number | undefined;
  for (const skips of [receiver.frameSkips, receiver.messageSkips]) {
    const before = skips.before[firstAbove(skips.after, first)];
    if (before !== undefined && !(capture.timeOf(before) > deadline)) {
      const count = skips.between(first, before + 1);
      if (count <= LARGEST_SKIP) skipped = count;
    } else if (skips.firstFrame <= first && skips.lastFrame > first && capture.timeOf(skips.lastFrame) > deadline)
      return 0;
  }
  return skipped;
}
