import type { CapturedFrame } from "../frame.ts";
import { type Bytes, bytes, u16 } from "./bytes.ts";
import { Device } from "./device.ts";
import { Mesh, type RouteOptions, Sent } from "./mesh.ts";
import { type Protection, protect } from "./security.ts";

/** A device, a group, or a NWK broadcast address such as 0xfffd. */
export type Destination = Device | { group: number } | number;

export interface ApsSecurityOptions {
  /** Encrypts at the APS layer, with the link key of the end that is not the coordinator or a key derived from it. */
  apsSecurity?: "link" | "transport" | "load";
  /** Leaves the sender's IEEE address out of the APS security header. */
  omitApsSender?: boolean;
}

export interface MessageOptions extends RouteOptions, ApsSecurityOptions {
  /** Home Automation unless given. */
  profile?: number;
  /** The receiver's endpoint: 1, or 255 for a broadcast, unless given. */
  endpoint?: number;
  sourceEndpoint?: number;
  /** True: asked for and sent back. `"missing"`: asked for, and never sent. */
  apsAck?: boolean | "missing";
  /** Sends the APS frame this many more times, 1.6 s apart. Only the last is acknowledged. */
  apsRetries?: number;
  /** Cuts the payload into APS fragments of this size. */
  fragmentSize?: number;
  /** The fragments, from 0, that the sniffer misses. */
  missFragments?: number[];
}

export interface InterPanOptions {
  /** Light Link unless given. */
  profile?: number;
  sourcePan?: number;
}

const APS_ACK_WAIT_S = 1.6;
/** How often a message that wants an APS ack is sent again when it is lost. */
const APS_RETRIES = 2;

/**
 * A made-up Zigbee network that records what a sniffer would hear of it. It shares no code with the dissectors.
 *
 *     const net = new SyntheticNetwork();
 *     const lamp = net.router({ address: 0x1a2b });
 *     const toggle = net.zcl(net.coordinator, lamp, 0x0006, "01 2a 02", { macRetries: 1 }); // toggle.frames: [1, 2]
 *     net.wait(0.03).zcl(lamp, net.coordinator, 0x0006, "18 2a 0b 02 00");
 */
export class SyntheticNetwork extends Mesh {
  get frames(): CapturedFrame[] {
    return this.air.frames;
  }

  /** Unix seconds. */
  get now(): number {
    return this.air.now;
  }

  wait(seconds: number): this {
    this.air.wait(seconds);
    return this;
  }

  pcapng(comment?: string): Uint8Array {
    return this.air.pcapng(comment);
  }

  /** A ZCL frame, from its frame control byte on. */
  zcl(from: Device, to: Destination, cluster: number, frame: Bytes, options: MessageOptions = {}): Sent {
    const payload = bytes(frame);
    const sent = new Sent();
    const counter = from.next("aps");
    const size = options.fragmentSize;
    if (size === undefined) {
      this.data({ from, to, cluster, counter, payload }, options, sent);
      return sent;
    }
    const count = Math.ceil(payload.length / size);
    for (let block = 0; block < count; block++) {
      const part = payload.subarray(block * size, (block + 1) * size);
      const miss = options.missFragments?.includes(block) || options.miss;
      this.data(
        { from, to, cluster, counter, payload: part, fragment: { block, count } },
        { apsAck: true, ...options, miss },
        sent,
      );
    }
    return sent;
  }

  /** A ZDP message, from its sequence number on. */
  zdp(from: Device, to: Device | number, cluster: number, message: Bytes, options: MessageOptions = {}): Sent {
    return this.zcl(from, to, cluster, message, { profile: 0, endpoint: 0, sourceEndpoint: 0, ...options });
  }

  /** An APS command, from its id on. */
  apsCommand(from: Device, to: Device | number, command: Bytes, options: RouteOptions & ApsSecurityOptions = {}): Sent {
    const sent = new Sent();
    this.route(from, to, "data", this.apsCommandFrame(from, to, command, options), options, sent);
    return sent;
  }

  /** The APS frame of a command, not sent: what a Tunnel command carries. */
  apsCommandFrame(from: Device, to: Device | number, command: Bytes, options: ApsSecurityOptions = {}): Buffer {
    return this.seal(from, to, bytes(to instanceof Device ? 0x01 : 0x09, from.next("aps")), bytes(command), options);
  }

  /** A ZCL frame outside any network, as touchlink sends them: to one device, or to all. */
  interPan(from: Device, to: Device | "broadcast", cluster: number, frame: Bytes, options: InterPanOptions = {}): Sent {
    const sent = new Sent();
    const mac = bytes(
      to === "broadcast" ? "01 c8" : "21 cc",
      from.next("mac"),
      "ff ff",
      to === "broadcast" ? "ff ff" : to.ieeeOnAir,
      u16(options.sourcePan ?? this.pan),
      from.ieeeOnAir,
    );
    const whole = bytes(
      mac,
      "0b 00",
      to === "broadcast" ? 0x0b : 0x03,
      u16(cluster),
      u16(options.profile ?? 0xc05e),
      frame,
    );
    if (to === "broadcast") sent.frames.push(...this.air.transmit(whole, from));
    else this.link(from, to, whole, sent);
    return sent;
  }

  /** Any MAC frame, without its FCS. */
  raw(frame: Bytes, options: { from?: Device; badFcs?: boolean } = {}): Sent {
    const sent = new Sent();
    sent.frames.push(...this.air.transmit(bytes(frame), options.from ?? this.coordinator, false, options.badFcs));
    return sent;
  }

  private data(message: ApsData, options: MessageOptions, sent: Sent): void {
    const { from, to, cluster, counter, fragment } = message;
    const unicast = to instanceof Device;
    const group = typeof to === "object" && !unicast;
    const endpoint = options.endpoint ?? (unicast ? 1 : 0xff);
    const sourceEndpoint = options.sourceEndpoint ?? 1;
    const subject = bytes(u16(cluster), u16(options.profile ?? 0x0104));
    const wantsAck = unicast && Boolean(options.apsAck ?? options.apsRetries);
    const header = bytes(
      (unicast ? 0x00 : group ? 0x0c : 0x08) | (wantsAck ? 0x40 : 0) | (fragment ? 0x80 : 0),
      group ? u16(to.group) : endpoint,
      subject,
      sourceEndpoint,
      counter,
      // The first fragment carries the number of blocks in place of its own.
      fragment ? (fragment.block === 0 ? bytes(1, fragment.count) : bytes(2, fragment.block)) : "",
    );
    const acknowledge = (): void => {
      if (!unicast || !wantsAck || options.apsAck === "missing") return;
      const extension = fragment ? bytes(fragment.block === 0 ? 1 : 2, fragment.block, 0xff) : "";
      const ack = bytes(fragment ? 0x82 : 0x02, sourceEndpoint, subject, endpoint, counter, extension);
      const back = { via: options.via && [...options.via].reverse(), unsecured: options.unsecured };
      const copies = new Sent();
      this.route(to, from, "data", this.seal(to, from, ack, bytes(), options), back, copies);
      sent.apsAcks.push(...copies.frames);
    };
    const receiver = group ? 0xfffd : to;
    const scripted = options.apsRetries ?? 0;
    for (let retry = 0; retry <= scripted || (wantsAck && sent.loss && retry <= APS_RETRIES); retry++) {
      if (retry > 0) this.wait(APS_ACK_WAIT_S);
      sent.loss = undefined;
      const frame = this.seal(from, receiver, header, message.payload, options);
      this.route(from, receiver, "data", frame, options, sent, retry >= scripted ? acknowledge : undefined);
    }
  }

  private seal(
    from: Device,
    to: Device | number,
    header: Buffer,
    payload: Buffer,
    options: ApsSecurityOptions,
  ): Buffer {
    if (!options.apsSecurity) return bytes(header, payload);
    const protection: Protection = {
      kind: options.apsSecurity,
      key: (from === this.coordinator && to instanceof Device ? to : from).linkKey,
      sender: from.ieeeOnAir,
      omitSender: options.omitApsSender,
      counter: from.counters.apsSecurity++,
    };
    return protect(bytes(header[0] | 0x20, header.subarray(1)), payload, protection);
  }
}

interface ApsData {
  from: Device;
  to: Destination;
  cluster: number;
  counter: number;
  payload: Buffer;
  fragment?: { block: number; count: number };
}
