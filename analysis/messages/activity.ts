import { MacCommand, NwkCommand } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { numberOf, textOf } from "../../dissectors/layout/item.ts";
import { ApsType, NwkType, type Packet } from "../../dissectors/packet.ts";
import type { Capture } from "../store/capture.ts";
import { firstAbove, nextAfter } from "../store/table.ts";

const BASIC_CLUSTER = 0x0000;
const DEVICE_ANNOUNCEMENT = 0x0013;
const LEAVE_REQUEST = 0x0034;
const RECEIVER_ON_WHEN_IDLE = 0x08;
const LEAVE_REJOINS = 0x20;
const LEAVE_IS_REQUEST = 0x40;
const ZDP_LEAVE_REJOINS = 0x80;
/** A counter this little behind the last belongs to a frame that was overtaken. */
const OVERTAKEN = 8;
/** A counter that jumps further was restarted, or belongs to a forged frame. */
export const LARGEST_SKIP = 32;

/** The places where one of a device's counters jumped: what it sent there was not heard. */
export class Skips {
  /** The frames before and after each jump. */
  readonly before: number[] = [];
  readonly after: number[] = [];
  /** The first and the last frame to show the counter. */
  firstFrame = 0;
  lastFrame = 0;
  /** How many of the counter's values were heard, and how many passed over in jumps that can be believed. */
  heard = 0;
  missed = 0;
  readonly #totals: number[] = [];
  readonly #modulus: number;
  #counter = 0;

  constructor(modulus: number) {
    this.#modulus = modulus;
  }

  hear(counter: number, frame: number): void {
    let step = counter - this.#counter;
    if (step < 0) step += this.#modulus;
    if (this.lastFrame !== 0 && step >= this.#modulus - OVERTAKEN) {
      this.#takeBackOne();
      return;
    }
    if (this.lastFrame !== 0 && step > 1) {
      this.add(frame, Math.min(step - 1, 255));
      if (step - 1 <= LARGEST_SKIP) this.missed += step - 1;
    }
    if (step > 0) this.heard++;
    this.#counter = counter;
    this.firstFrame ||= frame;
    this.lastFrame = frame;
  }

  add(frame: number, count: number): void {
    this.before.push(this.lastFrame || frame);
    this.after.push(frame);
    this.#totals.push((this.#totals.at(-1) ?? 0) + count);
  }

  /** How many steps were skipped that may lie between these two frames. */
  between(first: number, last: number): number {
    const from = firstAbove(this.after, first);
    const to = firstAbove(this.before, last - 1);
    return to > from ? this.#totals[to - 1] - (this.#totals[from - 1] ?? 0) : 0;
  }

  #takeBackOne(): void {
    const last = this.#totals.length - 1;
    if (last < 0 || this.#totals[last] === (this.#totals[last - 1] ?? 0)) return;
    this.#totals[last]--;
    this.missed = Math.max(0, this.missed - 1);
  }
}

/** What was heard of one device. Lists hold frame numbers, in order. */
export class Activity {
  readonly node: Node;
  /** Frames from its own radio, and the MAC acks that it gave. */
  transmitted = 0;
  acksGiven = 0;
  /** NWK frames that began at it, each counted once, and the APS data messages among them. */
  originated = 0;
  messages = 0;
  /** Those of its messages that went to one device. */
  unicasts = 0;
  /** Seconds on the air of all that began at it, with retries and relays. */
  airtime = 0;
  /** The last frame that shows it alive. */
  lastHeard = 0;
  macSequence = -1;
  /** It polls, or announced that its receiver is off when idle. */
  sleepy = false;
  /** Its data requests, without their retries. */
  readonly polls: number[] = [];
  /** Where it left, or was told to. */
  readonly leaves: number[] = [];
  /** Where it lost its settings: it left for good, joined afresh, or was reset. */
  readonly resets: number[] = [];
  /** Its data frames that no key opens. */
  readonly unreadable: number[] = [];
  readonly announcements: number[] = [];
  /** Jumps in its APS counter, and in the frame counter of its radio. */
  readonly messageSkips = new Skips(2 ** 8);
  readonly frameSkips = new Skips(2 ** 32);

  constructor(node: Node) {
    this.node = node;
  }

  /** Whether a reply of its would be heard. Its broadcasts do not show that: every router repeats them. */
  get isInEarshot(): boolean {
    return this.transmitted + this.acksGiven + this.unicasts > 0;
  }

  /** Whether it was told to leave, or said that it would, and has not been heard to come back by this frame. */
  isGoneAt(frame: number): boolean {
    const left = this.leaves[firstAbove(this.leaves, frame) - 1];
    if (left === undefined) return false;
    const back = nextAfter(this.announcements, left);
    return back === undefined ? this.lastHeard < frame : back > frame;
  }
}

/** The activity of every device, by node id. */
export class Activities {
  readonly #capture: Capture;
  readonly #byId: Activity[] = [];

  constructor(capture: Capture) {
    this.#capture = capture;
  }

  of(node: Node): Activity {
    this.#byId[node.id] ??= new Activity(node);
    return this.#byId[node.id];
  }

  /** For an id that a message holds. */
  withId(id: number): Activity {
    return this.#byId[id];
  }

  at(packet: Packet, address: number): Activity | undefined {
    const node = packet.node(address);
    return node && this.of(node);
  }

  /** The share of secured frames that their senders' counters show were not heard, from 0 to 1. */
  get missedShare(): number {
    const counters = this.#byId.filter(Boolean).map(({ frameSkips }) => frameSkips);
    const missed = counters.reduce((sum, skips) => sum + skips.missed, 0);
    return missed === 0 ? 0 : missed / counters.reduce((sum, skips) => sum + skips.heard, missed);
  }

  /** Takes in the first copy of anything that `source` sent. */
  hearFirst(packet: Packet, source: Activity): void {
    const { mac, nwk, aps, number } = packet;
    if (mac.command === MacCommand.dataRequest) {
      source.sleepy = true;
      source.polls.push(number);
    }
    if (!nwk.present) return;
    source.originated++;
    if (aps.present && aps.type !== ApsType.ack && aps.counter >= 0 && packet.frame.kind === "air")
      source.messageSkips.hear(aps.counter, number);
    const isUndecrypted = nwk.security.undecrypted
      ? nwk.type === NwkType.data
      : aps.security.undecrypted && aps.type === ApsType.data;
    if (isUndecrypted) source.unreadable.push(number);
    else if (nwk.command === NwkCommand.leave) this.#hearLeave(packet, source);
    else if (packet.protocol === "zdp") this.#hearZdp(packet, source);
    else if (isFactoryReset(packet)) this.at(packet, nwk.destination)?.resets.push(number);
  }

  hearAssociationResponse(packet: Packet): void {
    const address = numberOf(packet.body(), "nwkAddress");
    if (address !== undefined) this.at(packet, address)?.resets.push(packet.number);
  }

  #hearLeave(packet: Packet, source: Activity): void {
    const options = numberOf(packet.body(), "options") ?? 0;
    const leaver = options & LEAVE_IS_REQUEST ? this.at(packet, packet.nwk.destination) : source;
    addLeave(leaver, packet.number, (options & LEAVE_REJOINS) !== 0);
  }

  #hearZdp(packet: Packet, source: Activity): void {
    if (packet.aps.cluster === DEVICE_ANNOUNCEMENT) {
      const body = packet.body();
      const address = numberOf(body, "nwkAddress");
      const announced = address === undefined ? source : this.at(packet, address);
      const capabilities = numberOf(body, "capability");
      if (announced === undefined) return;
      announced.announcements.push(packet.number);
      if (capabilities !== undefined) announced.sleepy = (capabilities & RECEIVER_ON_WHEN_IDLE) === 0;
    } else if (packet.aps.cluster === LEAVE_REQUEST) {
      const body = packet.body();
      const named = this.#capture.knowledge.nodes.withIeee(packet.pan, textOf(body, "ieeeAddress") ?? "");
      const leaver = named ? this.of(named) : this.at(packet, packet.nwk.destination);
      addLeave(leaver, packet.number, ((numberOf(body, "options") ?? 0) & ZDP_LEAVE_REJOINS) !== 0);
    }
  }
}

const isFactoryReset = ({ protocol, aps, zcl }: Packet): boolean =>
  protocol === "zcl" && aps.cluster === BASIC_CLUSTER && zcl.clusterSpecific && !zcl.toClient && zcl.command === 0x00;

function addLeave(leaver: Activity | undefined, frame: number, rejoins: boolean): void {
  leaver?.leaves.push(frame);
  if (!rejoins) leaver?.resets.push(frame);
}
