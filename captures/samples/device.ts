import { type Bytes, bytes, eui64 } from "./bytes.ts";
import { WELL_KNOWN_LINK_KEY } from "./security.ts";

export type Role = "coordinator" | "router" | "end-device";

export interface DeviceOptions {
  address?: number;
  /** As people write it: `02:5a:00:00:00:00:00:01`. */
  ieee?: string;
  /** The next hop towards the coordinator, which is the default. */
  parent?: Device;
  /** An end device sleeps unless told otherwise. */
  sleepy?: boolean;
  /** False puts the device beyond the sniffer's reach: nothing that it sends is recorded. */
  heard?: boolean;
  /** How loud it is at the sniffer, in dBm. */
  rssi?: number;
  /** Shared with the trust centre; the well-known key unless given. */
  linkKey?: Bytes;
}

/** Where a stack's frame counter stands after a boot: at EmberZNet's next multiple of 4,096, so far on, or at 0. */
export type BootCounter = "ember" | { ahead: number } | "zero";

/** A node of a made-up network. A scenario may change any of this as it goes. */
export class Device {
  readonly role: Role;
  readonly ieee: string;
  readonly ieeeOnAir: Buffer;
  address: number;
  parent: Device | undefined;
  sleepy: boolean;
  heard: boolean;
  rssi: number;
  linkKey: Buffer;
  /** Without power it neither sends nor hears. */
  isOn = true;
  /** A child that has stopped polling may still send. */
  isPolling = true;
  /** Undefined while it is on the sniffer's. */
  channel: number | undefined = undefined;
  /** What it goes on using after its network has changed it. */
  stale: { pan?: number; key?: Buffer; keySequence?: number } = {};
  /** The share of its frames that another device fails to hear, from 0 to 1. */
  readonly lossTo = new Map<Device, number>();
  /** For each neighbour, the Link Status periods since it was last heard. */
  readonly neighbourAges = new Map<Device, number>();
  /** The next value of each counter. */
  readonly counters = { mac: 0, nwk: 0, aps: 0, zcl: 0, zdp: 0, nwkSecurity: 0, apsSecurity: 0 };
  /** What its parent keeps for it until it polls; each entry sends one frame. */
  readonly held: (() => void)[] = [];

  constructor(role: Role, options: DeviceOptions & { address: number; ieee: string; rssi: number }) {
    this.role = role;
    this.address = options.address;
    this.ieee = options.ieee;
    this.ieeeOnAir = eui64(options.ieee);
    this.parent = options.parent;
    this.sleepy = options.sleepy ?? role === "end-device";
    this.heard = options.heard ?? true;
    this.rssi = options.rssi;
    this.linkKey = bytes(options.linkKey ?? WELL_KNOWN_LINK_KEY);
  }

  /** Takes the next sequence number of a layer. */
  next(layer: "mac" | "nwk" | "aps" | "zcl" | "zdp"): number {
    const sequence = this.counters[layer] & 0xff;
    this.counters[layer] = (sequence + 1) & 0xff;
    return sequence;
  }

  /** It has power again, or was reset. */
  boot(counter: BootCounter = "ember"): void {
    const { counters } = this;
    this.isOn = this.isPolling = true;
    if (counter === "zero") counters.nwkSecurity = 0;
    else if (counter === "ember") counters.nwkSecurity = (Math.floor(counters.nwkSecurity / 4096) + 1) * 4096;
    else counters.nwkSecurity += counter.ahead;
    counters.zcl = counters.zdp = 0;
  }

  /** The MAC capability byte. */
  get capabilities(): number {
    if (this.role !== "end-device") return 0x8e;
    return this.sleepy ? 0x80 : 0x8c;
  }

  /** This device, its parent, and so on up to the coordinator. */
  get ancestry(): Device[] {
    return [this, ...(this.parent?.ancestry ?? [])];
  }

  /** The way through the tree of parents, both ends included. */
  pathTo(other: Device): Device[] {
    const up = this.ancestry;
    const down = other.ancestry;
    const turn = up.findIndex((device) => down.includes(device));
    if (turn < 0) return [this, other];
    return [...up.slice(0, turn + 1), ...down.slice(0, down.indexOf(up[turn])).reverse()];
  }
}
