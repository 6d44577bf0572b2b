import { COORDINATOR } from "../../../dissectors/ids.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { childOf, numberOf } from "../../../dissectors/layout/item.ts";
import { describe } from "../../../dissectors/layout/meaning.ts";
import { describeDuration, hex16, spellTimes } from "../../../dissectors/notation.ts";
import { ABSENT, type Packet } from "../../../dissectors/packet.ts";
import type { Device } from "../../devices/device.ts";
import type { Finding, FindingKind } from "../../findings/finding.ts";
import type { NetworkContext } from "../context.ts";
import { NetworkFinding } from "../finding-kinds.ts";

const STATUS_KINDS = new Map<number, FindingKind>([
  ...[0x00, 0x01, 0x02, 0x04, 0x09, 0x0b, 0x0c].map((status): [number, FindingKind] => [
    status,
    NetworkFinding.routeFailure,
  ]),
  [0x0d, NetworkFinding.addressConflict],
  [0x11, NetworkFinding.counterWentBack],
]);

/** Frames leave a radio a little out of the order in which they were secured. */
const REORDERING = 16;
const LOW_COUNTERS_NEEDED = 3;
const FRAMES_KEPT = 8;
/** Two devices that take turns with an address this quickly both hold it. */
const TURN = 600;

/** One broken link makes a router complain of every frame in its queue. */
const BURST = 10;
const BURSTS_FOR_WARNING = 5;
const SECOND_COORDINATOR =
  "Either a second coordinator runs with this network's key, or the reporter remembers a former one. Switch the other off, or pair the reporter again.";

/** The Network Status messages of one router about one address. */
interface Complaint {
  kind: FindingKind;
  reporter: Node;
  about: Node | undefined;
  status: string;
  frames: number[];
  count: number;
  bursts: number;
  firstAt: number;
  lastAt: number;
}

interface Holder {
  device: Device;
  /** The device that held the address before, and when that was last heard. */
  former: Device | undefined;
  formerFrame: number;
  since: number;
  sinceFrame: number;
}

/** Address conflicts, route failures and frame counters. */
export class Health {
  readonly #context: NetworkContext;
  readonly #complaints = new Map<string, Complaint>();
  /** By PAN and address, and for speed the last to use each address on any PAN. */
  readonly #holders = new Map<number, Holder>();
  readonly #lastUsers = new Int32Array(0x10000).fill(ABSENT);
  readonly #conflicts = new Map<number, { address: number; devices: [Device, Device]; frames: number[] }>();
  readonly #setbacks: { device: Device; from: number; to: number; frames: number[] }[] = [];

  constructor(context: NetworkContext) {
    this.#context = context;
  }

  /** A frame whose MIC holds, and so whose counter and IEEE address are true. */
  hearOpened(packet: Packet, sender: Device): void {
    const { security } = packet.nwk;
    if (security.sourceIeee !== sender.node.ieee) return;
    if (this.#lastUsers[packet.mac.source] !== sender.node.id) this.#hearNewUser(packet, sender);
    const key = security.key?.id ?? ABSENT;
    if (security.counter > sender.counter || key !== sender.counterKey) {
      sender.counter = security.counter;
      sender.counterKey = key;
      sender.counterFrame = packet.number;
      sender.lowCounterFrames = undefined;
    } else if (security.counter < sender.counter - REORDERING) this.#hearLowCounter(packet, sender);
  }

  #hearLowCounter(packet: Packet, sender: Device): void {
    const { devices, capture } = this.#context;
    // What waits for a sleeping child was secured long ago.
    if (devices.at(packet, packet.mac.destination)?.hasActedAsChild) return;
    // Time that runs backwards is captures joined out of order.
    const isOutOfOrder = packet.time < capture.timeOf(sender.counterFrame);
    sender.lowCounterFrames ??= [];
    sender.lowCounterFrames.push(packet.number);
    if (!isOutOfOrder && sender.lowCounterFrames.length < LOW_COUNTERS_NEEDED) return;
    const frames = [sender.counterFrame, ...sender.lowCounterFrames];
    if (!isOutOfOrder)
      this.#setbacks.push({ device: sender, from: sender.counter, to: packet.nwk.security.counter, frames });
    sender.counter = -1;
  }

  #hearNewUser(packet: Packet, device: Device): void {
    const address = packet.mac.source;
    const { now } = this.#context.clock;
    const key = device.node.pan * 0x10000 + address;
    const holder = this.#holders.get(key);
    this.#lastUsers[address] = device.node.id;
    if (holder?.device === device) return;
    const isBack = holder?.former === device && now - holder.since < TURN && device.freshFrom < holder.formerFrame;
    if (isBack && !this.#conflicts.has(key)) {
      this.#conflicts.set(key, {
        address,
        devices: [device, holder.device],
        frames: [holder.sinceFrame, holder.formerFrame, packet.number],
      });
    }
    this.#holders.set(key, {
      device,
      former: holder?.device,
      formerFrame: holder?.device.securedFrame ?? 0,
      since: now,
      sinceFrame: packet.number,
    });
  }

  hearNetworkStatus(packet: Packet, reporter: Node): void {
    const body = packet.body();
    const status = childOf(body, "status");
    const kind = STATUS_KINDS.get(Number(status?.raw));
    if (kind === undefined || status === undefined) return;
    const about = packet.node(numberOf(body, "destination") ?? ABSENT);
    // Nobody can reach a device that has left.
    if (kind === NetworkFinding.routeFailure && about && this.#context.devices.of(about).leftAt !== undefined) return;
    const { now } = this.#context.clock;
    // Every router that notices a conflict broadcasts it.
    const key = [kind === NetworkFinding.addressConflict ? "" : reporter.id, status.raw, about?.id].join();
    const complaint = this.#complaints.get(key) ?? {
      kind,
      reporter,
      about,
      status: describe(status),
      frames: [],
      count: 0,
      bursts: 1,
      firstAt: now,
      lastAt: now,
    };
    this.#complaints.set(key, complaint);
    complaint.count++;
    if (now - complaint.lastAt > BURST) complaint.bursts++;
    complaint.lastAt = now;
    if (complaint.frames.length < FRAMES_KEPT) complaint.frames.push(packet.number);
  }

  *findings(): Iterable<Finding> {
    const { capture } = this.#context;
    for (const { kind, reporter, about, status, frames, count, bursts, firstAt, lastAt } of this.#complaints.values()) {
      const isRoute = kind === NetworkFinding.routeFailure;
      const subject = about === undefined || about === reporter ? "" : ` for ${capture.labelOf(about)}`;
      const isOverCoordinator = kind === NetworkFinding.addressConflict && about?.address === COORDINATOR;
      const advice = isOverCoordinator ? SECOND_COORDINATOR : `${kind.cause} ${kind.cure}`;
      const span = count > 1 ? ` in ${describeDuration(lastAt - firstAt)}` : "";
      yield {
        kind,
        // A mesh loses a route now and then, and mends it.
        severity: isRoute && bursts < BURSTS_FOR_WARNING ? "note" : "warning",
        frame: frames[0],
        related: frames.slice(1),
        device: isRoute ? reporter : (about ?? reporter),
        message: `${capture.labelOf(reporter)} reported "${status}"${subject} ${spellTimes(count)}${span}. ${advice}`,
        evidence: "Its Network Status messages were heard; retries and relays are not counted.",
        group: `${status} ${about?.id}`,
      };
    }
    for (const { address, devices, frames } of this.#conflicts.values()) {
      const kind = NetworkFinding.addressConflict;
      yield {
        kind,
        severity: "warning",
        frame: frames[0],
        related: frames.slice(1),
        device: devices[1].node,
        message: `${devices[0].node.ieee} and ${devices[1].node.ieee} both send as ${hex16(address)}. ${kind.cause} ${kind.cure}`,
        evidence: "They took turns with the address, in frames whose MIC holds, with no join heard in between.",
        group: "",
      };
    }
    for (const { device, from, to, frames } of this.#setbacks) {
      const kind = NetworkFinding.counterWentBack;
      yield {
        kind,
        severity: "warning",
        frame: frames[1],
        related: [frames[0], ...frames.slice(2)],
        device: device.node,
        message: `The frame counter of ${capture.labelOf(device.node)} fell from ${from} to ${to} under the same key. ${kind.cause} ${kind.cure}`,
        evidence: `${LOW_COUNTERS_NEEDED} frames in a row carry the lower counter. No leave or association was heard, after which a reset would be normal.`,
        group: "",
      };
    }
  }
}
