// The messages of NXP's control bridge (JN-AN-1216), which ZiGate's firmware extends. All numbers are big-endian. Some
// carry a Zigbee message whole; for the others the bridge has taken it apart, and it is put together again.
import { UNLOGGED_CLUSTER } from "../../frame.ts";
import { General, ieeeOf, two, ZclControl, zclHeader } from "../fields.ts";
import { BROADCAST_TO_AWAKE, FIRST_BROADCAST, type LoggedMessage, type Peer, type Transcript } from "../message.ts";
import { deliveryOfStatus, leaveCommand } from "../statuses.ts";

const Mode = { group: 1, ieee: 3, ieeeWithoutAck: 8 };
const Cluster = { onOff: 0x0006, level: 0x0008, zdpAnnounce: 0x0013, zdpActiveEndpointsResponse: 0x8005 };
const FROM_SERVER = ZclControl.toClient | ZclControl.noDefaultResponse;

class Fields {
  readonly #bytes: Uint8Array;
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  /** More has been taken than there was. */
  get isShort(): boolean {
    return this.#at > this.#bytes.length;
  }

  take(length = this.#bytes.length - this.#at): number[] {
    this.#at += Math.max(0, length);
    return [...this.#bytes.subarray(this.#at - Math.max(0, length), this.#at)];
  }

  byte(): number {
    return this.take(1)[0];
  }

  word(): number {
    return this.byte() * 256 + this.byte();
  }

  ieee(): Peer {
    return { ieee: ieeeOf(Buffer.from(this.take(8)).toString("hex")) };
  }

  /** An address mode, and the address that it calls for. */
  address(): Pick<LoggedMessage, "peer" | "group" | "broadcast"> {
    const mode = this.byte();
    if (mode === Mode.ieee || mode === Mode.ieeeWithoutAck) return { peer: this.ieee() };
    const short = this.word();
    return {
      peer: { short },
      group: mode === Mode.group ? short : undefined,
      broadcast: short >= FIRST_BROADCAST ? short : undefined,
    };
  }

  /** How each command to a device begins. */
  sent(): Omit<LoggedMessage, "cluster" | "payload"> {
    return { incoming: false, ...this.address(), sourceEndpoint: this.byte(), destinationEndpoint: this.byte() };
  }
}

/** Without raw mode, only some of what is sent and received is passed on, and with no frame control. */
const REBUILT = { rebuilt: true, selective: true };
const UNNUMBERED = { ...REBUILT, unnumbered: true };

function dataIndication(fields: Fields): LoggedMessage {
  fields.byte();
  const [profile, cluster, sourceEndpoint, destinationEndpoint] = [
    fields.word(),
    fields.word(),
    fields.byte(),
    fields.byte(),
  ];
  const { peer } = fields.address();
  return {
    incoming: true,
    ...fields.address(),
    peer,
    profile,
    cluster,
    sourceEndpoint,
    destinationEndpoint,
    payload: fields.take(),
  };
}

function rawRequest(fields: Fields): LoggedMessage {
  const sent = { ...fields.sent(), cluster: fields.word(), profile: fields.word() };
  const [, , length] = fields.take(3);
  return { ...sent, payload: fields.take(length) };
}

/** Strings come without their length, and 24 to 56 bits in the next size that C has. */
function airValue(type: number, value: number[]): number[] {
  if (type === 0x41 || type === 0x42) return [value.length, ...value];
  if (type === 0x43 || type === 0x44) return [...two(value.length), ...value];
  if (type >= 0x48 && type <= 0x51) return value;
  const isInteger = (type >= 0x08 && type <= 0x0f) || (type >= 0x18 && type <= 0x2f);
  return isInteger ? value.reverse().slice(0, (type & 7) + 1) : value.reverse();
}

function attribute(fields: Fields, command: number): LoggedMessage {
  const [sequence, short, sourceEndpoint, cluster] = [fields.byte(), fields.word(), fields.byte(), fields.word()];
  const [id, status, type] = [two(fields.word()), fields.byte(), fields.byte()];
  const value = [type, ...airValue(type, fields.take(fields.word()))];
  const record = command === General.report ? [...id, ...value] : [...id, status, ...(status === 0 ? value : [])];
  return {
    incoming: true,
    peer: { short },
    sourceEndpoint,
    cluster,
    payload: [FROM_SERVER, sequence, command, ...record],
    ...REBUILT,
  };
}

/** It names no device, so it can only be put beside its request. */
function defaultResponse(fields: Fields): LoggedMessage {
  const [sequence, sourceEndpoint, cluster] = [fields.byte(), fields.byte(), fields.word()];
  const payload = [FROM_SERVER, sequence, General.defaultResponse, ...fields.take(2)];
  return { incoming: true, peer: {}, sourceEndpoint, cluster, payload, ...REBUILT };
}

function announce(fields: Fields): LoggedMessage {
  const short = fields.word();
  const payload = [0, ...two(short), ...fields.take(8).reverse(), fields.byte()];
  return {
    incoming: true,
    peer: { short },
    broadcast: BROADCAST_TO_AWAKE,
    profile: 0,
    cluster: Cluster.zdpAnnounce,
    payload,
    ...UNNUMBERED,
  };
}

function activeEndpoints(fields: Fields): LoggedMessage {
  const [sequence, status, short] = [fields.byte(), fields.byte(), fields.word()];
  const endpoints = fields.take(fields.byte());
  const payload = [sequence, status, ...two(short), endpoints.length, ...endpoints];
  return {
    incoming: true,
    peer: { short },
    profile: 0,
    cluster: Cluster.zdpActiveEndpointsResponse,
    payload,
    ...REBUILT,
  };
}

/** A command that a device sent: sequence number, endpoint, cluster and address, then what `rest` takes. */
function deviceCommand(fields: Fields, control: number, rest: () => number[]): LoggedMessage {
  const [sequence, sourceEndpoint, cluster] = [fields.byte(), fields.byte(), fields.word()];
  const { peer } = fields.address();
  const payload = [ZclControl.clusterSpecific | ZclControl.noDefaultResponse | control, sequence, ...rest()];
  return { incoming: true, peer, sourceEndpoint, cluster, payload, ...REBUILT };
}

function readRequest(fields: Fields): LoggedMessage {
  const sent = { ...fields.sent(), cluster: fields.word() };
  const [direction, isSpecific, manufacturer] = [fields.byte(), fields.byte(), fields.word()];
  const ids = Array.from({ length: fields.byte() }, () => two(fields.word())).flat();
  const header = zclHeader(direction ? ZclControl.toClient : 0, isSpecific ? manufacturer : undefined, 0, General.read);
  return { ...sent, payload: [...header, ...ids], ...UNNUMBERED };
}

const MESSAGES = new Map<number, (fields: Fields) => LoggedMessage>([
  [0x8002, dataIndication],
  [0x0530, rawRequest],
  [0x8100, (fields) => attribute(fields, General.readResponse)],
  [0x8102, (fields) => attribute(fields, General.report)],
  [0x8101, defaultResponse],
  [0x004d, announce],
  [0x8045, activeEndpoints],
  [0x8095, (fields) => deviceCommand(fields, 0, () => [fields.byte()])],
  [
    0x8401,
    (fields) =>
      deviceCommand(fields, ZclControl.toClient, () => [
        0,
        ...two(fields.word()),
        ...fields.take(2),
        ...two(fields.word()),
      ]),
  ],
  [0x0100, readRequest],
  [
    0x0092,
    (fields) => ({
      ...fields.sent(),
      cluster: Cluster.onOff,
      payload: [ZclControl.clusterSpecific, 0, fields.byte()],
      ...UNNUMBERED,
    }),
  ],
  [
    0x0081,
    (fields) => ({
      ...fields.sent(),
      cluster: Cluster.level,
      payload: [ZclControl.clusterSpecific, 0, fields.byte() ? 0x04 : 0x00, fields.byte(), ...two(fields.word())],
      ...UNNUMBERED,
    }),
  ],
]);

const Report = { apsAck: 0x8011, confirmFailed: 0x8702, leave: 0x8048 };

/** The other types that stand for a message on the air. The rest are between the host and the bridge alone. */
function isAnotherMessage(type: number): boolean {
  const command = type & 0x7fff;
  return (
    (command >= 0x0030 && command <= 0x0031) ||
    (command >= 0x0040 && command <= 0x0140 && command !== 0x0049) ||
    (command >= 0x0400 && command <= 0x0505)
  );
}

export function readControlBridgeMessage(
  type: number,
  data: Uint8Array,
  lqi: number | undefined,
  log: Transcript,
): boolean {
  const fields = new Fields(data);
  const message = MESSAGES.get(type)?.(fields);
  if (message) return !fields.isShort && log.message({ ...message, lqi });
  if (type === Report.leave) return log.networkCommand(fields.ieee(), leaveCommand(fields.byte() === 1));
  if (type !== Report.apsAck && type !== Report.confirmFailed) return !isAnotherMessage(type);
  const delivery = deliveryOfStatus(fields.byte());
  const sent =
    type === Report.apsAck
      ? { peer: { short: fields.word() }, destinationEndpoint: fields.byte(), cluster: fields.word() }
      : {
          sourceEndpoint: fields.byte(),
          destinationEndpoint: fields.byte(),
          ...fields.address(),
          cluster: UNLOGGED_CLUSTER,
        };
  return !fields.isShort && log.confirm(delivery, { incoming: false, ...sent, payload: [] });
}
