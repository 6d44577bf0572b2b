import { MacCommand, NwkCommand, Zdp } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { numberOf, textOf } from "../../dissectors/layout/item.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { ABSENT, isBroadcast, MacType } from "../../dissectors/packet.ts";
import type { FoldedFrame } from "../messages/folding.ts";
import type { Capture } from "../store/capture.ts";
import type { SteadyClock } from "../store/clock.ts";
import { orderedChannel } from "./channel-change.ts";
import type { Device } from "./device.ts";
import type { Devices } from "./devices.ts";
import { type GreenPowerEvent, isGreenPower } from "./green-power.ts";
import { isLinkStatus } from "./link-status.ts";
import { hearAssociationResponse, hearMembership } from "./membership.ts";
import { SelfDescriptions } from "./self-description.ts";
import { Traffic } from "./traffic.ts";

/** A Network Status command, without its retries and relays. */
export interface StatusReport {
  frame: number;
  /** On the steady clock. */
  at: number;
  reporter: Node;
  status: number;
  about: Node | undefined;
  /** Whether that device had left the network by then. */
  isAboutLeaver: boolean;
}

/** Whose frame it is, as the later stages need it. One object, filled again for each frame. */
export class Senders {
  /** It is Zigbee, undamaged, and no copy of an earlier frame. */
  isFirst = false;
  /** It is a message that the APS layer sends again. */
  isApsRetry = false;
  /** The radio that secured it, when its MIC holds and it is no MAC retry. */
  authentic: Device | undefined = undefined;
  /** Where a NWK frame began; set on its first copy only. */
  source: Device | undefined = undefined;
  /** Where a broadcast began; set on every copy of it. */
  broadcaster: Device | undefined = undefined;
  /** It changed the values of its source's attributes. */
  hasNewValues = false;
  greenPower: GreenPowerEvent | undefined = undefined;
}

/** Keeps the model of each device up to date, frame by frame. */
export class DeviceTracker {
  readonly statusReports: StatusReport[] = [];
  readonly #capture: Capture;
  readonly #clock: SteadyClock;
  readonly #devices: Devices;
  readonly #traffic: Traffic;
  readonly #descriptions: SelfDescriptions;
  readonly #senders = new Senders();

  constructor({ capture, clock, devices }: { capture: Capture; clock: SteadyClock; devices: Devices }) {
    this.#capture = capture;
    this.#clock = clock;
    this.#devices = devices;
    this.#traffic = new Traffic(capture, devices, clock);
    this.#descriptions = new SelfDescriptions(devices, clock);
  }

  hear(packet: Packet, folded: FoldedFrame): Senders {
    const { mac, nwk, protocol } = packet;
    const senders = this.#senders;
    senders.isFirst = senders.isApsRetry = senders.hasNewValues = false;
    senders.authentic = senders.source = senders.broadcaster = senders.greenPower = undefined;
    if (isGreenPower(packet) && (protocol === "gp" ? packet.sound : folded.copy === "first"))
      senders.greenPower = this.#devices.greenPower.hear(packet);
    if (
      folded.copy === "damaged" ||
      folded.copy === "duplicate" ||
      !mac.present ||
      protocol === "foreign" ||
      protocol === "gp"
    )
      return senders;
    if (mac.type === MacType.ack) {
      this.#traffic.hearAck(packet, folded);
      return senders;
    }
    const transmitter = this.#traffic.hearTransmission(packet, folded);
    if (nwk.security.state === "opened" && folded.copy !== "mac-retry") senders.authentic = transmitter;
    if (mac.command === MacCommand.associationResponse) hearAssociationResponse(this.#devices, packet);
    if (folded.source && nwk.present && isBroadcast(nwk.destination) && !isLinkStatus(packet))
      senders.broadcaster = this.#devices.of(folded.source);
    senders.isFirst = folded.copy === "first";
    senders.isApsRetry = folded.copy === "aps-retry";
    if (!senders.isFirst || !nwk.present) return senders;
    senders.source = this.#traffic.hearNwkFrame(packet, folded, transmitter);
    if (senders.source !== undefined && packet.command !== undefined) this.#hearContent(packet, senders.source);
    return senders;
  }

  #hearContent(packet: Packet, source: Device): void {
    hearMembership(this.#devices, this.#capture.knowledge.nodes, packet, source);
    if (packet.protocol === "zcl") this.#senders.hasNewValues = this.#descriptions.hearZcl(packet, source);
    else if (packet.protocol === "zdp") {
      this.#descriptions.hearZdp(packet, source);
      if (packet.aps.cluster === Zdp.networkUpdate) this.#hearChannelChange(packet, source);
    } else if (packet.nwk.command === NwkCommand.networkStatus) this.#hearNetworkStatus(packet, source);
    else if (packet.nwk.command === NwkCommand.networkUpdate || packet.nwk.command === NwkCommand.networkReport)
      source.network.extendedPan = textOf(packet.body(), "extendedPanId");
  }

  /** A sniffer that stays on its channel hears only the order to move, and whoever stays behind. */
  #hearChannelChange(packet: Packet, { network }: Device): void {
    const channel = orderedChannel(packet);
    if (channel !== undefined) network.move("channel", channel, packet.number, this.#clock.now);
  }

  #hearNetworkStatus(packet: Packet, reporter: Device): void {
    const status = numberOf(packet.body(), "status");
    if (status === undefined) return;
    const about = this.#devices.at(packet, numberOf(packet.body(), "destination") ?? ABSENT);
    this.statusReports.push({
      frame: packet.number,
      at: this.#clock.now,
      reporter: reporter.node,
      status,
      about: about?.node,
      isAboutLeaver: about?.leftAt !== undefined,
    });
  }
}
