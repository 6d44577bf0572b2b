import { BasicAttribute, ClusterId, PowerAttribute } from "../../dissectors/ids.ts";
import { type Item, walk } from "../../dissectors/layout/item.ts";
import { quantityOf, unitOf } from "../../dissectors/layout/meaning.ts";
import { hex16, spellVersion } from "../../dissectors/notation.ts";
import { timeJson } from "../../dissectors/output/json.ts";
import { ABSENT } from "../../dissectors/packet.ts";
import type { Analysis } from "../analysis.ts";
import type { AttributeValue } from "../devices/attribute-values.ts";
import type { Device, Role } from "../devices/device.ts";
import { type DeviceRefJson, deviceRefJson } from "../devices/device-ref.ts";
import { pollIntervalOf } from "../devices/poll-interval.ts";
import type { Topology } from "../devices/topology.ts";
import { SECONDS_PER_BYTE } from "../devices/traffic.ts";
import type { DeviceIdentity } from "./device-identity.ts";
import { identityOf } from "./device-identity.ts";

export interface DeviceSummary extends DeviceIdentity {
  id: number;
  address: string;
  ieee: string | null;
  role: Role | "green-power" | null;
  label: string;
  pan: string;
  channel: number | null;
  /** Other short addresses that it sent from. */
  formerAddresses: string[];
  sleepy: boolean | null;
  parent: DeviceRefJson | null;
  firmware: string | null;
  battery: { percent: number | null; volts: number | null } | null;
  /** Its first and last frames; null for a device that others only addressed or listed. */
  firstFrame: number | null;
  lastFrame: number | null;
  lastTime: number | null;
  left: boolean;
  /** What its own radio sent, relays included and MAC acks not. */
  transmissions: number;
  airtimeMs: number;
  /** The share of its unicast frames that were MAC retries. */
  retryPercent: number | null;
  /** As the sniffer heard it. */
  rssi: { mean: number; min: number; max: number } | null;
  lqi: number | null;
  /** In seconds: the interval at which it spends most of its time. */
  pollInterval: number | null;
}

const tenths = (value: number): number => Math.round(10 * value) / 10;

/** Each way in which a device has named its firmware, the most telling first; empty where it has not. */
export function firmwareNames({ capture, updates }: Analysis, { node, values }: Device): Record<string, string> {
  const [build, dateCode, application] = [
    BasicAttribute.build,
    BasicAttribute.dateCode,
    BasicAttribute.applicationVersion,
  ].map((id) => {
    const raw = values.latest(ClusterId.basic, id)?.decode(capture)?.value.raw;
    return raw === undefined ? "" : String(raw).trim();
  });
  const running = updates.runningVersionOf(node);
  return {
    "Software build": build,
    "OTA file version": running === undefined ? "" : spellVersion(running),
    "Date code": dateCode,
    "Application version": application,
  };
}

function batteryOf({ capture }: Analysis, { values }: Device): DeviceSummary["battery"] {
  const quantity = (item: Item | undefined): number | undefined => item && quantityOf(item);
  const [standardVolts, percent] = [PowerAttribute.batteryVoltage, PowerAttribute.batteryPercentage].map((id) =>
    quantity(values.latest(ClusterId.powerConfiguration, id)?.decode(capture)?.value),
  );
  let volts = standardVolts;
  // Vendors put it among the entries of a status attribute of their own.
  const isVendors = ({ cluster, id, manufacturer, raw }: AttributeValue): boolean =>
    Number.isNaN(raw) && (manufacturer !== ABSENT || id >= 0xff00 || cluster >= ClusterId.firstPrivate);
  for (const attribute of volts === undefined ? values.all().filter(isVendors) : []) {
    walk(attribute.decode(capture)?.value.children ?? [], (item) => {
      if (item.shape.definition.batteryVoltage && unitOf(item) === "V") volts = quantityOf(item);
    });
  }
  return volts === undefined && percent === undefined ? null : { percent: percent ?? null, volts: volts ?? null };
}

export function summariseDevice(analysis: Analysis, topology: Topology, device: Device): DeviceSummary {
  const { capture } = analysis;
  const { node, rssiCount, lqiCount, unicasts, lastFrame } = device;
  const parent = topology.parentOf(node);
  const role = topology.roleOf(node);
  const firmware = Object.values(firmwareNames(analysis, device)).find(Boolean) ?? null;
  const identity = identityOf(capture, device);
  const { listing } = node;
  if (role === undefined) identity.origins.role = listing?.origins.role;
  if (firmware === null) identity.origins.firmware = listing?.origins.firmware;
  const polling = device.sleepy ? pollIntervalOf(capture, device) : undefined;
  return {
    id: node.id,
    address: hex16(node.address),
    ieee: node.ieee ?? null,
    role: role ?? listing?.role ?? null,
    ...identity,
    label: capture.labelOf(node),
    pan: hex16(node.pan),
    channel: device.channel < 0 ? null : device.channel,
    formerAddresses: device.addresses.flatMap(({ address }) => (address === node.address ? [] : hex16(address))),
    sleepy: device.sleepy ?? null,
    parent: parent ? deviceRefJson(capture, parent) : null,
    firmware: firmware ?? listing?.firmware ?? null,
    battery: batteryOf(analysis, device),
    firstFrame: device.firstFrame || null,
    lastFrame: lastFrame || null,
    lastTime: lastFrame ? timeJson(capture.timeOf(lastFrame)) : null,
    left: device.leftAt !== undefined,
    transmissions: device.transmissions,
    airtimeMs: tenths(device.bytesOnAir * (1000 * SECONDS_PER_BYTE)),
    retryPercent: unicasts === 0 ? null : tenths((100 * device.retries) / unicasts),
    rssi:
      rssiCount === 0
        ? null
        : {
            mean: Math.round(device.rssiSum / rssiCount),
            min: Math.round(device.rssiMin),
            max: Math.round(device.rssiMax),
          },
    lqi: lqiCount === 0 ? null : Math.round(device.lqiSum / lqiCount),
    pollInterval: polling ? Number(polling.interval.toPrecision(3)) : null,
  };
}
