import { ClusterId, COORDINATOR, General } from "../../../dissectors/ids.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { describeDuration } from "../../../dissectors/notation.ts";
import type { Packet } from "../../../dissectors/packet.ts";
import { SECONDS_PER_BYTE } from "../../devices/traffic.ts";
import { Trait } from "../../messages/messages.ts";
import { mix, mixBytes, Recent } from "../../messages/recent.ts";
import { subjectLabel } from "../../transactions/subjects.ts";
import type { Check, Explanation, Facts, FindingKind, Label, Occurrence, Rule } from "../rule.ts";

const DEVICE_FLOODING: FindingKind = {
  code: "device-flooding",
  title: "Device floods the network",
  severity: "warning",
  cause:
    "A device sent 100 or more messages unasked within a minute, or 45 or more that mostly said nothing new. Its thresholds are too fine, its firmware has no reporting control, or it keeps asking for something that it does not get.",
  cure: "Raise its minimum intervals and reportable changes, answer what it asks for, or update its firmware.",
};

const WINDOW_S = 60;
const FLOOD_MESSAGES = 100;
const FLOOD_UNCHANGED_MESSAGES = 45;
const UNCHANGED_SHARE = 0.8;

/** A run of messages that one device sent unasked. */
interface Burst {
  device: Node;
  first: number;
  last: number;
  count: number;
  /** How many of them say what one of the last minute did. */
  unchanged: number;
  /** The device's total airtime at either end. */
  airtimeBefore: number;
  airtimeAfter: number;
}

const isFlood = ({ count, unchanged }: Burst): boolean =>
  count >= FLOOD_MESSAGES || (count >= FLOOD_UNCHANGED_MESSAGES && unchanged >= UNCHANGED_SHARE * count);

/** Counts what each device sends unasked, a minute at a time. */
class Floods implements Check {
  readonly #facts: Facts;
  readonly #minutes = new Map<number, Burst>();
  /** The minutes that were floods. */
  readonly #past: Burst[] = [];
  readonly #said = new Recent();

  constructor(facts: Facts) {
    this.#facts = facts;
  }

  hearMessage(packet: Packet, message: number): void {
    if (!this.#isUnasked(message)) return;
    const { capture, messages, transactions, devices, exchanges } = this.#facts;
    const { node, bytesOriginated } = devices.withId(messages.source[message]);
    const airtime = bytesOriginated * SECONDS_PER_BYTE;
    const timeOf = (other: number): number => capture.timeOf(transactions.frame(other));
    let minute = this.#minutes.get(node.id);
    if (minute === undefined || !(Math.abs(packet.time - timeOf(minute.first)) < WINDOW_S)) {
      if (minute !== undefined && isFlood(minute)) this.#past.push(minute);
      minute = {
        device: node,
        first: message,
        last: 0,
        count: 0,
        unchanged: 0,
        airtimeBefore: airtime,
        airtimeAfter: 0,
      };
      this.#minutes.set(node.id, minute);
    }
    const topic = mix(mix(node.id, exchanges.subject[message]), packet.aps.sourceEndpoint);
    const content = mixBytes(topic, packet.reassembled ?? packet.bytes, packet.bodyStart, packet.bodyEnd);
    const earlier = this.#said.swap(content, message);
    if (earlier !== 0 && packet.time - timeOf(earlier) < WINDOW_S) minute.unchanged++;
    minute.count++;
    minute.last = message;
    minute.airtimeAfter = airtime;
  }

  /** A download is many requests by nature, and commands and polling are a hub's job, coordinator or not. */
  #isUnasked(message: number): boolean {
    const { messages, exchanges, transactions } = this.#facts;
    if (!exchanges.isRequest[message] || !messages.is(message, Trait.zcl)) return false;
    if (messages.cluster[message] === ClusterId.ota || transactions.source(message).address === COORDINATOR)
      return false;
    return (
      messages.is(message, Trait.toClient) ||
      transactions.subject(message).general === General.reportAttributes ||
      transactions.destination(message)?.address === COORDINATOR
    );
  }

  /** Minutes that follow each other are one flood. */
  find(): Occurrence[] {
    const { capture, transactions } = this.#facts;
    const timeOf = (message: number): number => capture.timeOf(transactions.frame(message));
    if (!this.#facts.clock.isRunning) return [];
    const floods: Burst[] = [];
    const latest = new Map<Node, Burst>();
    for (const minute of [...this.#past, ...[...this.#minutes.values()].filter(isFlood)]) {
      const flood = latest.get(minute.device);
      if (flood !== undefined && Math.abs(timeOf(minute.first) - timeOf(flood.last)) < WINDOW_S) {
        flood.last = minute.last;
        flood.count += minute.count;
        flood.unchanged += minute.unchanged;
        flood.airtimeAfter = minute.airtimeAfter;
      } else latest.set(minute.device, floods[floods.push({ ...minute }) - 1]);
    }
    return floods.map((flood) => ({
      kind: DEVICE_FLOODING,
      severity: "warning",
      frame: transactions.frame(flood.first),
      device: flood.device,
      explain: (label) => this.#explain(label, flood, timeOf(flood.last) - timeOf(flood.first)),
    }));
  }

  #explain(label: Label, flood: Burst, length: number): Explanation {
    const { transactions, messages } = this.#facts;
    const { device, first, last, count, unchanged } = flood;
    const counts = new Map<string, number>();
    // Its start shows well enough what it is made of.
    for (let message = first; message <= Math.min(last, first + 5000); message++) {
      if (messages.source[message] !== device.id || !this.#isUnasked(message)) continue;
      const name = subjectLabel(transactions.subject(message));
      counts.set(name, (counts.get(name) ?? 0) + 1);
    }
    const [[commonest]] = [...counts].sort((a, b) => b[1] - a[1]);
    const share = (100 * (flood.airtimeAfter - flood.airtimeBefore)) / length;
    const airtime =
      messages.is(first, Trait.logged) || !(length > 0)
        ? ""
        : ` With retries and relays it took ${share.toFixed(1)} % of the channel's time.`;
    return {
      related: [transactions.frame(last)],
      what: `${label(device)} sent ${count} messages unasked in ${describeDuration(length)}, most often ${commonest}.`,
      advice:
        "That crowds out other devices: raise its minimum interval and reportable change, answer what it asks for, or update its firmware.",
      evidence: `One every ${describeDuration(length / (count - 1))}, not counting retries; ${unchanged} of them said nothing new.${airtime}`,
    };
  }
}

export default { topic: "reporting", kinds: [DEVICE_FLOODING], start: (facts) => new Floods(facts) } satisfies Rule;
