import type { CapturedFrame } from "../captures/frame.ts";
import { FIRST_BROADCAST } from "./ids.ts";
import type { Node } from "./knowledge/nodes.ts";
import type { Item } from "./layout/item.ts";
import type { Command } from "./layout/shape.ts";
import type { Problem } from "./problem.ts";
import type { Key } from "./security/keyring.ts";

/** What a number in a header holds when the frame does not have it. */
export const ABSENT = -1;

export const MacType = { beacon: 0, data: 1, ack: 2, command: 3 } as const;
export const NwkType = { data: 0, command: 1, interPan: 3 } as const;
export const ApsType = { data: 0, command: 1, ack: 2, interPan: 3 } as const;
export const Delivery = { unicast: 0, indirect: 1, broadcast: 2, group: 3 } as const;
export const KeyId = { link: 0, network: 1, keyTransport: 2, keyLoad: 3 } as const;

export const isBroadcast = (address: number): boolean => address >= FIRST_BROADCAST;

/** The highest layer that a frame was decoded to. `foreign` is 802.15.4 that is not Zigbee; `other` is not 802.15.4. */
export type Protocol = "other" | "foreign" | "wpan" | "gp" | "nwk" | "aps" | "zdp" | "zcl";

/** IEEE addresses are text, as `00:15:8d:00:01:a2:b3:c4`. */
export class MacHeader {
  present = false;
  type = ABSENT;
  version = 0;
  secured = false;
  pending = false;
  ackRequest = false;
  sequence = ABSENT;
  destinationPan = ABSENT;
  sourcePan = ABSENT;
  destination = ABSENT;
  source = ABSENT;
  destinationIeee: string | undefined = undefined;
  sourceIeee: string | undefined = undefined;
  command = ABSENT;

  reset(): void {
    this.present = this.secured = this.pending = this.ackRequest = false;
    this.type = this.sequence = this.command = ABSENT;
    this.destinationPan = this.sourcePan = this.destination = this.source = ABSENT;
    this.destinationIeee = this.sourceIeee = undefined;
  }
}

/** The auxiliary security header of the NWK or APS layer, and what came of opening it. */
export class Security {
  /** `no-key`: none of the keys held fits. `no-source`: the nonce needs the sender's IEEE address, and it is unknown. */
  state: "none" | "opened" | "no-key" | "no-source" = "none";
  keyId = ABSENT;
  counter = ABSENT;
  keySequence = ABSENT;
  /** For NWK security, the last hop. */
  sourceIeee: string | undefined = undefined;
  /** Undefined in a decrypted export, whose frames are `opened` with none. */
  key: Key | undefined = undefined;
  /** While it is `opened`: the same for all frames under one key, in an export too. */
  keyNumber = 0;
  /** How much header and MIC an export took out of the frame. */
  removedBytes = 0;
  /** Where the auxiliary header begins, where the payload does, and where the MIC does. */
  start = 0;
  payloadStart = 0;
  payloadEnd = 0;

  get undecrypted(): boolean {
    return this.state === "no-key" || this.state === "no-source";
  }

  reset(): void {
    this.state = "none";
    this.sourceIeee = this.key = undefined;
    this.removedBytes = 0;
  }
}

export class NwkHeader {
  present = false;
  start = 0;
  type = ABSENT;
  version = 0;
  destination = ABSENT;
  source = ABSENT;
  radius = ABSENT;
  sequence = ABSENT;
  destinationIeee: string | undefined = undefined;
  sourceIeee: string | undefined = undefined;
  multicast = false;
  endDeviceInitiator = false;
  /** The source route, nearest the destination first. */
  relays: number[] | undefined = undefined;
  command = ABSENT;
  readonly security = new Security();

  reset(): void {
    this.present = this.multicast = this.endDeviceInitiator = false;
    this.type = this.destination = this.source = this.radius = this.sequence = this.command = ABSENT;
    this.destinationIeee = this.sourceIeee = this.relays = undefined;
    this.security.reset();
  }
}

export class ApsHeader {
  present = false;
  start = 0;
  type = ABSENT;
  delivery = ABSENT;
  ackRequest = false;
  destinationEndpoint = ABSENT;
  sourceEndpoint = ABSENT;
  group = ABSENT;
  cluster = ABSENT;
  profile = ABSENT;
  counter = ABSENT;
  /** 0 for a whole message, 1 for a first fragment, 2 for a later one. */
  fragment = 0;
  /** In a first fragment, how many blocks there are; in a later one, which this is. */
  block = ABSENT;
  command = ABSENT;
  /** Set when a Tunnel command wraps the command that the other members describe. */
  tunnelledTo: string | undefined = undefined;
  readonly security = new Security();

  reset(): void {
    this.present = this.ackRequest = false;
    this.type = this.delivery = this.destinationEndpoint = this.sourceEndpoint = this.group = ABSENT;
    this.cluster = this.profile = this.counter = this.block = this.command = ABSENT;
    this.fragment = 0;
    this.tunnelledTo = undefined;
    this.security.reset();
  }
}

export class ZdpHeader {
  sequence = ABSENT;
  /** Of a response. */
  status = ABSENT;
}

export class ZclHeader {
  clusterSpecific = false;
  toClient = false;
  disableDefaultResponse = false;
  manufacturer = ABSENT;
  sequence = ABSENT;
  command = ABSENT;
  clusterName: string | undefined = undefined;
  /** The vendor whose definition named the command with nothing to prove that it applies. */
  guessedVendor: string | undefined = undefined;
}

/** What fills a packet, and decodes the parts of it that few callers want only when one asks. */
export interface PacketSource {
  decodeBody(): Item[];
  nodeAt(address: number): Node | undefined;
}

/**
 * A dissected frame. One object is filled again for every frame, so copy what you keep. `zdp` and `zcl` hold only
 * while `protocol` names them.
 */
export class Packet {
  /** From 1, as in Wireshark. */
  number = 0;
  frame: CapturedFrame;
  /** The frame from offset 0, with each payload that could be opened decrypted in its place. */
  bytes: Uint8Array;
  /** Without the trailer. */
  length = 0;
  protocol: Protocol = "other";
  /** For `foreign`: what it seems to be. */
  foreignName = "";
  /** The PAN that the frame belongs to: the destination's, or the source's where that is all there is. */
  pan = ABSENT;
  /** While `protocol` is `gp`: the device that the frame is from or for, unless it goes by its IEEE address. */
  gpSourceId = ABSENT;
  readonly mac = new MacHeader();
  readonly nwk = new NwkHeader();
  readonly aps = new ApsHeader();
  readonly zdp = new ZdpHeader();
  readonly zcl = new ZclHeader();

  /** What the highest layer carries: a beacon, or a MAC, NWK, APS, ZDP or ZCL command. Undefined when unknown. */
  command: Command | undefined = undefined;
  /** Where the fields of `command` lie: in `reassembled` if there is one, else in `bytes`. */
  bodyStart = 0;
  bodyEnd = 0;
  /** The whole APS payload, on the frame that completes a fragmented message. */
  reassembled: Uint8Array | undefined = undefined;
  /** Those of the body are added when it is decoded. */
  problems: Problem[] = [];
  items: Item[] | undefined = undefined;

  readonly #source: PacketSource;

  constructor(source: PacketSource, frame: CapturedFrame, bytes: Uint8Array) {
    this.#source = source;
    this.frame = frame;
    this.bytes = bytes;
  }

  reset(frame: CapturedFrame, number: number, length: number): void {
    // A layer names itself in `protocol` before it fills its header, and most frames end at MAC or NWK.
    this.mac.reset();
    if (this.protocol !== "wpan") this.nwk.reset();
    if (this.protocol !== "wpan" && this.protocol !== "nwk") this.aps.reset();
    this.frame = frame;
    this.number = number;
    this.length = length;
    this.protocol = "other";
    this.pan = ABSENT;
    this.command = this.reassembled = this.items = undefined;
    this.bodyStart = this.bodyEnd = 0;
    if (this.problems.length > 0) this.problems = [];
  }

  get time(): number {
    return this.frame.time;
  }

  /** The length with which it was sent: an export may have taken its security off since. */
  get sentLength(): number {
    return this.length + this.nwk.security.removedBytes + this.aps.security.removedBytes;
  }

  /** Whether the bytes from the NWK header on can be believed: no FCS speaks against them, or a MIC vouches for them. */
  get sound(): boolean {
    return this.frame.fcs !== "bad" || this.nwk.security.state === "opened";
  }

  /** APS and what it carries, or Green Power, which carries attributes too. */
  get hasUpperLayers(): boolean {
    const { protocol } = this;
    return protocol === "zcl" || protocol === "aps" || protocol === "zdp" || protocol === "gp";
  }

  /** The fields of `command`, decoded on first use. Unlike the packet, they are yours to keep. */
  body(): Item[] {
    this.items ??= this.#source.decodeBody();
    return this.items;
  }

  /** The device that held this short address on this frame's PAN at this frame. Undefined for a broadcast. */
  node(address: number): Node | undefined {
    return this.#source.nodeAt(address);
  }
}
