// Green Power devices. They join no network and have no short address, so they are kept apart from the others.
import { FIRST_TO_GPD } from "../../dissectors/green-power/commands.ts";
import { deviceOf, type GpdId } from "../../dissectors/green-power/nonce.ts";
import { ClusterId, GpdCommand, GreenPowerToClient, GreenPowerToServer } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { childOf, type Item, numberOf, textOf } from "../../dissectors/layout/item.ts";
import { hexNumber } from "../../dissectors/notation.ts";
import { ABSENT, type Packet } from "../../dissectors/packet.ts";

/** Far more than any building has, so that only noise comes near it. */
const MAX_DEVICES = 20_000;

export class GreenPowerDevice {
  /** Its place among the others. */
  readonly index: number;
  /** Its source ID, as `0x0155f47a`, or its IEEE address. */
  readonly address: string;
  /** What its name is kept under. Zigbee2MQTT makes up the same from a source ID. */
  readonly ieee: string;
  /** The frames that it sent, and those that are about it. */
  readonly frames: number[] = [];
  /** The first and last that it sent, or that a proxy passed on for it. */
  firstFrame = 0;
  lastFrame = 0;
  transmissions = 0;
  readonly signals: number[] = [];
  channel = ABSENT;
  /** The last to pass on a command of it. */
  proxy: Node | undefined = undefined;
  /** The fields of its latest Commissioning command. */
  description: Item[] | undefined = undefined;
  macSequence = ABSENT;

  constructor(index: number, id: GpdId) {
    this.index = index;
    this.address = typeof id === "string" ? id : hexNumber(id, 8);
    this.ieee = ieeeOfGreenPower(this.address);
  }
}

/** Leaves an IEEE address as it is. */
export const ieeeOfGreenPower = (address: string): string =>
  address.startsWith("0x")
    ? address
        .slice(2)
        .padStart(16, "0")
        .replace(/..(?!$)/g, "$&:")
    : address;

/** What a frame is to Green Power: a device's own, or a command of the cluster with which proxies and sinks talk. */
export interface GreenPowerEvent {
  /** Undefined for a frame that names none, such as a Channel Request. */
  device: GreenPowerDevice | undefined;
  kind: "direct" | "forwarded" | "forwarded-for-commissioning" | "reply" | "pairing" | "commissioning-mode";
  /** The id of the command from or to the device, if there is one and it can be read. */
  command: number | undefined;
  /** A device sends each frame several times over. */
  isRepeat: boolean;
}

const TO_SERVER: Record<number, GreenPowerEvent["kind"] | undefined> = {
  [GreenPowerToServer.notification]: "forwarded",
  [GreenPowerToServer.commissioningNotification]: "forwarded-for-commissioning",
};
const TO_CLIENT: Record<number, GreenPowerEvent["kind"] | undefined> = {
  [GreenPowerToClient.pairing]: "pairing",
  [GreenPowerToClient.proxyCommissioningMode]: "commissioning-mode",
  [GreenPowerToClient.response]: "reply",
};

export const isGreenPower = ({ protocol, aps, zcl }: Packet): boolean =>
  protocol === "gp" || (protocol === "zcl" && aps.cluster === ClusterId.greenPower && zcl.clusterSpecific);

export class GreenPowerDevices {
  readonly all: GreenPowerDevice[] = [];
  readonly #byId = new Map<GpdId, GreenPowerDevice>();

  /** For a sound frame that `isGreenPower`, and no relayed copy. */
  hear(packet: Packet): GreenPowerEvent | undefined {
    const body = packet.body();
    // With no FCS, noise can pass for the short header of a Green Power frame.
    if (packet.problems.some(({ severity }) => severity === "error")) return undefined;
    return packet.protocol === "gp" ? this.#hearDirect(packet, body) : this.#hearCluster(packet, body);
  }

  #hearDirect(packet: Packet, body: Item[]): GreenPowerEvent | undefined {
    const command = packet.command?.id;
    if (command === undefined && !packet.nwk.security.undecrypted) return undefined;
    const isReply = command !== undefined && command >= FIRST_TO_GPD;
    const device = this.#deviceWith(deviceOf(packet, isReply), packet);
    if (isReply || device === undefined)
      return { device, kind: isReply ? "reply" : "direct", command, isRepeat: false };
    const { mac, frame } = packet;
    const isRepeat = device.macSequence === mac.sequence;
    device.macSequence = mac.sequence;
    device.transmissions++;
    device.channel = frame.channel;
    if (!Number.isNaN(frame.rssi)) device.signals.push(frame.rssi);
    hearCommand(device, packet, command, body);
    return { device, kind: "direct", command, isRepeat };
  }

  #hearCluster(packet: Packet, body: Item[]): GreenPowerEvent | undefined {
    const kind = (packet.zcl.toClient ? TO_CLIENT : TO_SERVER)[packet.zcl.command];
    if (kind === undefined) return undefined;
    const device = this.#deviceWith(numberOf(body, "sourceId") ?? textOf(body, "ieeeAddress"), packet);
    const command = numberOf(body, "command");
    if (device !== undefined && !packet.zcl.toClient) {
      // A proxy may send under an address made from the device's, and then gives its own in the command.
      device.proxy = packet.node(numberOf(body, "proxy") ?? packet.nwk.source);
      hearCommand(device, packet, command, childOf(body, "payload")?.children);
    }
    return { device, kind, command, isRepeat: false };
  }

  #deviceWith(id: GpdId | undefined, { number }: Packet): GreenPowerDevice | undefined {
    // The source IDs 0 and 0xffffffff stand for none and for all.
    if (id === undefined || id === 0 || id === 0xffffffff) return undefined;
    if (!this.#byId.has(id) && this.all.length < MAX_DEVICES) {
      this.all.push(new GreenPowerDevice(this.all.length, id));
      this.#byId.set(id, this.all[this.all.length - 1]);
    }
    const device = this.#byId.get(id);
    device?.frames.push(number);
    return device;
  }
}

function hearCommand(device: GreenPowerDevice, { number }: Packet, command?: number, fields?: Item[]): void {
  device.firstFrame ||= number;
  device.lastFrame = number;
  if (command === GpdCommand.commissioning) device.description = fields;
}
