import { Air, type AirOptions } from "./air.ts";
import { type Bytes, bytes, u16 } from "./bytes.ts";
import { Device, type DeviceOptions, type Role } from "./device.ts";
import { protect } from "./security.ts";

/** Made up for generated captures; it opens no real network. */
export const SYNTHETIC_KEY = "5ac0de0f1e2d3c4b5a69788796a5b4c3";

export interface NetworkOptions extends AirOptions {
  key?: Bytes;
  pan?: number;
  extendedPan?: string;
  coordinator?: DeviceOptions;
  /** Another network's `air`, to share its channel and its capture. */
  air?: Air;
}

/** Hops are counted from 0, at the sender. */
export interface RouteOptions {
  /** The relays, in place of the way through the tree; `[]` is direct. */
  via?: Device[];
  /** Extra copies before the one that is acknowledged: on the first hop, or a number for each hop. */
  macRetries?: number | number[];
  /** The hop (true: the last) that is tried four times with no MAC ack. The frame goes no further. */
  noMacAck?: boolean | number;
  /** The hop before which a relay drops the frame. */
  dropAt?: number;
  /** The hops (true: all) whose frames and acks the sniffer misses. */
  miss?: boolean | number[];
  /** The sniffer misses the frames of these hops (true: all), but hears their MAC acks. */
  missData?: boolean | number[];
  /** The sniffer misses the MAC acks of these hops (true: all). */
  missAcks?: boolean | number[];
  /** The parent of a sleepy receiver keeps the frame until the scenario calls `poll`. */
  hold?: boolean;
  /** Otherwise the receiver polls after this many seconds; 0.1 unless given. */
  pollAfter?: number;
  sourceRoute?: boolean;
  /** Puts the IEEE addresses in the NWK header. */
  ieeeAddresses?: boolean;
  /** No NWK security. */
  unsecured?: boolean;
  /** 30 unless given. A broadcast with radius 1 is not relayed. */
  radius?: number;
  /** The routers that repeat a broadcast; all unless given. */
  relays?: Device[];
}

/** Where a frame got no further: its receiver did not hear it, could not decrypt it, or did not poll for it. */
export interface Loss {
  path: Device[];
  hop: number;
  reason: "unheard" | "key" | "expired";
}

/** The numbers of the frames that the sniffer heard. A held frame adds its own when it is polled for. */
export class Sent {
  /** Every copy of the message: retries, relays and fragments. */
  readonly frames: number[] = [];
  readonly macAcks: number[] = [];
  /** Every copy of its APS acks. */
  readonly apsAcks: number[] = [];
  readonly polls: number[] = [];
  /** Set when the state of the network, and not the scenario's options, kept it from arriving. */
  loss: Loss | undefined = undefined;

  /** The first copy that was heard. */
  get frame(): number {
    return this.frames[0];
  }
}

export interface LinkOptions {
  retries?: number;
  unacknowledged?: boolean;
  missData?: boolean;
  missAck?: boolean;
  pending?: boolean;
}

/** Once, and macMaxFrameRetries. */
const MAC_TRIES = 4;

const applies = (hops: boolean | number[] | undefined, hop: number): boolean =>
  Array.isArray(hops) ? hops.includes(hop) : hops === true;

/** The MAC and NWK layers of a made-up network: who is in it, and how a frame gets across. */
export class Mesh {
  readonly air: Air;
  pan: number;
  readonly extendedPan: string;
  readonly coordinator: Device;
  readonly devices: Device[] = [];
  key: Buffer;
  keySequence = 0;
  /** Told of each such loss, so that devices can react to it. */
  onLoss: ((loss: Loss) => void) | undefined = undefined;

  constructor(options: NetworkOptions = {}) {
    this.air = options.air ?? new Air(options);
    this.key = bytes(options.key ?? SYNTHETIC_KEY);
    this.pan = options.pan ?? 0x1a62;
    this.extendedPan = options.extendedPan ?? this.madeUpIeee(0);
    this.coordinator = this.add("coordinator", { address: 0, ...options.coordinator });
  }

  router(options: DeviceOptions = {}): Device {
    return this.add("router", { parent: this.coordinator, ...options });
  }

  endDevice(options: DeviceOptions = {}): Device {
    return this.add("end-device", { parent: this.coordinator, ...options });
  }

  /** A radio in earshot that is no part of the network. */
  stranger(): Device {
    return new Device("router", { address: 0x6f77, ieee: "02:5a:ff:ff:00:00:00:01", rssi: -85 });
  }

  panOf(device: Device): number {
    return device.stale.pan ?? this.pan;
  }

  /** Whether both have power, and share a channel and a PAN id. */
  areInTouch(a: Device, b: Device): boolean {
    const { channel } = this.air;
    return a.isOn && b.isOn && (a.channel ?? channel) === (b.channel ?? channel) && this.panOf(a) === this.panOf(b);
  }

  /** Whether one try of a frame gets across. */
  carries(from: Device, to: Device): boolean {
    return this.areInTouch(from, to) && !this.air.happens(from.lossTo.get(to) ?? 0);
  }

  /** A data request. Its ack says whether the parent holds a frame, and all that it holds follows. */
  poll(child: Device, options: LinkOptions = {}): Sent {
    const parent = child.parent ?? this.coordinator;
    const sent = new Sent();
    do {
      const addresses = bytes(u16(this.panOf(child)), u16(parent.address), u16(child.address));
      const request = bytes("63 88", child.next("mac"), addresses, 0x04);
      if (!this.link(child, parent, request, sent, { ...options, pending: child.held.length > 0 })) {
        if (!options.unacknowledged) sent.loss = { path: [child, parent], hop: 0, reason: "unheard" };
        break;
      }
      child.held.shift()?.();
    } while (child.held.length > 0);
    return sent;
  }

  /** One MAC frame that asks for an ack, with its retries and the ack. Returns whether it arrived. */
  link(from: Device, to: Device, frame: Buffer, sent: Sent, options: LinkOptions = {}): boolean {
    const retries = options.retries ?? (options.unacknowledged ? MAC_TRIES - 1 : 0);
    const tries = options.unacknowledged ? retries + 1 : Math.max(MAC_TRIES, retries + 1);
    const ack = bytes(options.pending ? 0x12 : 0x02, 0, frame[2]);
    let hasArrived = false;
    for (let copy = 0; copy < tries; copy++) {
      sent.frames.push(...this.air.transmit(frame, from, options.missData));
      if (options.unacknowledged || copy < retries || !this.carries(from, to)) continue;
      hasArrived = true;
      sent.macAcks.push(...this.air.acknowledge(ack, to, options.missAck));
      if (this.carries(to, from)) break;
    }
    return hasArrived;
  }

  /** A NWK command, from its id on, to a device or a broadcast address. */
  nwkCommand(from: Device, to: Device | number, command: Bytes, options: RouteOptions = {}): Sent {
    const sent = new Sent();
    this.route(from, to, "command", bytes(command), { ieeeAddresses: true, ...options }, sent);
    return sent;
  }

  /** Carries a NWK payload to a device or a broadcast address, and calls `arrived` if a unicast gets there. */
  route(
    from: Device,
    to: Device | number,
    type: "data" | "command",
    payload: Buffer,
    options: RouteOptions,
    sent: Sent,
    arrived?: () => void,
  ): void {
    const unicast = typeof to !== "number";
    const path = unicast ? (options.via ? [from, ...options.via, to] : from.pathTo(to)) : [];
    const relays = options.sourceRoute ? path.slice(1, -1).reverse() : [];
    const control =
      (type === "data" ? 0x08 : 0x09) |
      (unicast && type === "data" && !options.sourceRoute && !options.unsecured ? 0x40 : 0) |
      (options.unsecured ? 0 : 0x200) |
      (relays.length > 0 ? 0x400 : 0) |
      (options.ieeeAddresses ? (unicast ? 0x1800 : 0x1000) : 0);
    const addressing = bytes(u16(control), u16(unicast ? to.address : to), u16(from.address));
    const sequence = from.next("nwk");
    const ieees = options.ieeeAddresses ? bytes(unicast ? to.ieeeOnAir : "", from.ieeeOnAir) : "";

    // Every hop lowers the radius and encrypts again under its own address and counter.
    const frameAt = (hop: number, sender: Device, receiver: Device | undefined): Buffer => {
      const relayIndex = Math.max(relays.length - 1 - hop, 0);
      const sourceRoute = relays.length ? [relays.length, relayIndex, ...relays.map((r) => u16(r.address))] : [];
      const header = bytes(addressing, (options.radius ?? 30) - hop, sequence, ieees, ...sourceRoute);
      return bytes(
        receiver ? (receiver.held.length > 0 ? 0x71 : 0x61) : 0x41,
        0x88,
        sender.next("mac"),
        u16(this.panOf(sender)),
        u16(receiver?.address ?? 0xffff),
        u16(sender.address),
        options.unsecured ? bytes(header, payload) : this.encrypt(sender, header, payload),
      );
    };
    if (unicast) this.forward(path, 0, frameAt, options, sent, arrived);
    else this.flood(from, frameAt, options, sent);
  }

  private forward(
    path: Device[],
    hop: number,
    frameAt: FrameAt,
    options: RouteOptions,
    sent: Sent,
    arrived?: () => void,
  ): void {
    if (options.dropAt === hop) return;
    const [sender, receiver] = [path[hop], path[hop + 1]];
    const last = hop === path.length - 2;
    const unacknowledged = options.noMacAck === hop || (last && options.noMacAck === true);
    const lose = (reason: Loss["reason"]): void => {
      sent.loss = { path, hop, reason };
      this.onLoss?.(sent.loss);
    };
    const send = (): void => {
      const isHeard = this.link(sender, receiver, frameAt(hop, sender, receiver), sent, {
        retries: [options.macRetries].flat()[hop],
        unacknowledged,
        missData: applies(options.miss, hop) || applies(options.missData, hop),
        missAck: applies(options.miss, hop) || applies(options.missAcks, hop),
      });
      if (unacknowledged) return;
      if (!isHeard) lose("unheard");
      else if (!options.unsecured && sender.stale.key !== receiver.stale.key) lose("key");
      else if (last) arrived?.();
      else this.forward(path, hop + 1, frameAt, options, sent, arrived);
    };
    if (!receiver.sleepy || receiver.parent !== sender) {
      send();
      return;
    }
    receiver.held.push(send);
    if (options.hold) return;
    this.air.wait(options.pollAfter ?? 0.1);
    const missed = applies(options.miss, hop);
    if (receiver.isPolling) sent.polls.push(...this.poll(receiver, { missData: missed, missAck: missed }).frames);
    if (!receiver.held.includes(send)) return;
    receiver.held.splice(receiver.held.indexOf(send), 1);
    lose("expired");
  }

  private flood(from: Device, frameAt: FrameAt, options: RouteOptions, sent: Sent): void {
    // An end device hands its broadcast to its parent.
    if (from.role === "end-device" && from.parent) {
      const missed = applies(options.miss, 0);
      this.link(from, from.parent, frameAt(0, from, from.parent), sent, { missData: missed, missAck: missed });
    } else {
      sent.frames.push(...this.air.transmit(frameAt(0, from, undefined), from, applies(options.miss, 0)));
    }
    const relays = (options.relays ?? this.devices.filter((device) => device.role !== "end-device"))
      .filter((relay) => from.pathTo(relay).every((on) => this.areInTouch(from, on) && on.stale.key === from.stale.key))
      .map((relay) => ({ relay, hop: from.pathTo(relay).length - 1 }))
      .filter(({ hop }) => hop > 0 && hop < (options.radius ?? 30))
      .sort((a, b) => a.hop - b.hop);
    for (const { relay, hop } of relays) {
      this.air.wait(this.air.random() * 0.01);
      sent.frames.push(...this.air.transmit(frameAt(hop, relay, undefined), relay, applies(options.miss, hop)));
    }
  }

  private encrypt(sender: Device, header: Buffer, payload: Buffer): Buffer {
    return protect(header, payload, {
      kind: "network",
      key: sender.stale.key ?? this.key,
      keySequence: sender.stale.keySequence ?? this.keySequence,
      sender: sender.ieeeOnAir,
      counter: sender.counters.nwkSecurity++,
    });
  }

  private add(role: Role, options: DeviceOptions): Device {
    const device = new Device(role, {
      ...options,
      address: options.address ?? this.freeAddress(),
      ieee: options.ieee ?? this.madeUpIeee(this.devices.length + 1),
      rssi: options.rssi ?? -45 - this.air.below(30),
    });
    for (const layer of ["mac", "nwk", "aps"] as const) device.counters[layer] = this.air.below(256);
    device.counters.nwkSecurity = 1000 + this.air.below(100_000);
    this.devices.push(device);
    return device;
  }

  private freeAddress(): number {
    const address = 1 + this.air.below(0xfff6);
    return this.devices.some((device) => device.address === address) ? this.freeAddress() : address;
  }

  /** Locally administered (02:…), so that it is nobody's. */
  private madeUpIeee(index: number): string {
    const digits = bytes("02 5a", u16(this.pan).reverse(), "00 00", u16(index).reverse()).toString("hex");
    return digits.replace(/..(?!$)/g, "$&:");
  }
}

type FrameAt = (hop: number, sender: Device, receiver: Device | undefined) => Buffer;
