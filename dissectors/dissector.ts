import { blankFrame, type CapturedFrame } from "../captures/frame.ts";
import { Copier } from "./copier.ts";
import type { Decrypted, DecryptedAhead, Dissection } from "./dissection.ts";
import type { Sink } from "./field.ts";
import type { Knowledge } from "./knowledge/knowledge.ts";
import { learn } from "./knowledge/learn.ts";
import { Node } from "./knowledge/nodes.ts";
import { BodyReader } from "./layout/body-reader.ts";
import type { Item } from "./layout/item.ts";
import { dissectMac } from "./mac/frame.ts";
import { ABSENT, isBroadcast, Packet, type PacketSource } from "./packet.ts";
import { NO_SINK, Reader, STOP } from "./reader.ts";
import type { Definitions } from "./zcl/definitions.ts";
import { dissectZcl } from "./zcl/frame.ts";

/** The longest frame of any 802.15.4 PHY, and its trailer. At 2.4 GHz it is 127. */
const FRAME_BUFFER_BYTES = 2047 + 2;

/** Turns frames into a `Packet`. It never throws on input: trouble becomes one of the packet's problems. */
export class Dissector implements Dissection, PacketSource {
  readonly reader = new Reader();
  readonly packet: Packet;
  readonly knowledge: Knowledge;
  definitions: Definitions;
  decrypted: Decrypted | undefined = undefined;
  /** Whoever fills it in for a frame must empty it again. */
  readonly ahead: DecryptedAhead = { keyId: 0, payloadStart: 0, start: 0 };
  /** The device that bare ZCL frames are from or for. */
  bareDevice: Node | undefined = undefined;
  readonly #body = new BodyReader(this);
  readonly #copier = new Copier();

  constructor(knowledge: Knowledge, definitions: Definitions) {
    this.knowledge = knowledge;
    this.definitions = definitions;
    this.packet = new Packet(this, blankFrame(), new Uint8Array(FRAME_BUFFER_BYTES));
  }

  /** Without `decrypted`, the keys are tried on whatever is secured. */
  dissect(frame: CapturedFrame, number: number, decrypted?: Decrypted, sink: Sink = NO_SINK): Packet {
    this.#begin(frame, number, decrypted, sink);
    try {
      if (frame.kind !== "other") dissectMac(this);
    } catch (thrown) {
      if (thrown !== STOP) throw thrown;
    }
    return this.packet;
  }

  /** Says which device the bare ZCL frames that follow are from or for. */
  setBareDevice(model: string | undefined, manufacturerName: string | undefined): void {
    this.bareDevice = new Node(ABSENT, ABSENT, ABSENT);
    Object.assign(this.bareDevice.heard, { model: model?.trim(), manufacturerName: manufacturerName?.trim() });
  }

  /** A ZCL frame with nothing around it, as logs print them. */
  dissectBareZcl(cluster: number, bytes: Uint8Array, sink: Sink = NO_SINK): Packet {
    this.#begin(
      Object.assign(blankFrame(), { kind: "logged" as const, buffer: bytes, end: bytes.length }),
      1,
      undefined,
      sink,
    );
    this.packet.aps.cluster = cluster;
    try {
      dissectZcl(this);
    } catch (thrown) {
      if (thrown !== STOP) throw thrown;
    }
    return this.packet;
  }

  /** Takes the multipliers and divisors that a bare ZCL frame gives, for its own values and no other frame's. */
  learnBareScales(cluster: number, bytes: Uint8Array): void {
    this.bareDevice ??= new Node(ABSENT, ABSENT, ABSENT);
    this.bareDevice.factors.clear();
    if (this.definitions.factorIds(cluster).size === 0) return;
    this.dissectBareZcl(cluster, bytes);
    learn(this);
  }

  #begin(frame: CapturedFrame, number: number, decrypted: Decrypted | undefined, sink: Sink): void {
    const { packet } = this;
    const length = frame.end - frame.start;
    const size = frame.trailer === "none" ? length : length + 2;
    if (size > packet.bytes.length) packet.bytes = new Uint8Array(size);
    const { bytes } = packet;
    this.#copier.copy(frame.buffer, decrypted === undefined ? frame.start : decrypted.start, bytes, 0, size);

    this.decrypted = decrypted;
    packet.reset(frame, number, length);
    this.reader.begin(bytes, 0, length, "frame", packet.problems, sink);
  }

  decodeBody(): Item[] {
    return this.#body.readBody();
  }

  nodeAt(address: number): Node | undefined {
    const { packet } = this;
    if (packet.pan === ABSENT) return this.bareDevice;
    if (address === ABSENT || isBroadcast(address)) return undefined;
    const { nwk } = packet;
    const namesGroup = nwk.present && nwk.multicast && address === nwk.destination;
    if (namesGroup) return undefined;
    const { nodes } = this.knowledge;
    // No MIC covers the PAN id, but one does cover the sender's IEEE address.
    const radio = packet.frame.fcs === "bad" && nwk.security.state === "opened" ? nwk.security.sourceIeee : undefined;
    return nodes.at(radio === undefined ? packet.pan : nodes.homePan(packet.pan, radio), address, packet.number);
  }
}
