import type { Analysis } from "../../../analysis/analysis.ts";
import type { Device } from "../../../analysis/devices/device.ts";
import type { GreenPowerDevice } from "../../../analysis/devices/green-power.ts";
import type { Topology } from "../../../analysis/devices/topology.ts";
import type { DeviceProfile } from "../../../analysis/results/device-profile.ts";
import { type DeviceSummary, summariseDevice } from "../../../analysis/results/device-summary.ts";
import { profileGreenPowerDevice } from "../../../analysis/results/green-power-profile.ts";
import { roleText } from "../../../analysis/results/wording.ts";
import { printable } from "../../../dissectors/notation.ts";
import type { Severity } from "../../../dissectors/output/json-types.ts";
import { type DeviceName, deviceFilter, deviceName } from "../device-name.ts";
import type { SortKey } from "../sorted-ids.ts";

export interface DeviceRow extends DeviceSummary {
  device: DeviceName;
  parentDevice: DeviceName | undefined;
  /** The worst of the findings about it; notes do not count. */
  trouble?: Severity;
  /** For its frames. */
  filter: string;
  /** How many of the frames shown it has a part in; undefined while all are shown. */
  matchingFrames: number | undefined;
}

const safe = (text: string | null): string | null => text && printable(text);

export function deviceRow(
  analysis: Analysis,
  topology: Topology,
  record: Device,
  matchingFrames: number | undefined,
): DeviceRow {
  const summary = summariseDevice(analysis, topology, record);
  const parent = topology.parentOf(record.node);
  return {
    ...summary,
    manufacturer: safe(summary.manufacturer),
    model: safe(summary.model),
    firmware: safe(summary.firmware),
    name: safe(summary.name),
    powerSource: safe(summary.powerSource),
    device: deviceName(analysis.capture, record.node),
    parentDevice: parent && deviceName(analysis.capture, parent),
    filter: deviceFilter(record),
    matchingFrames,
  };
}

/** In a device's own frames, and in those of proxies and sinks. */
const SOURCE_ID_FIELDS = ["zbee_nwk_gp.source_id", "zbee_zcl_general.gp.src_id"];
const GREEN_POWER_IEEE_FIELDS = ["wpan.addr64", "zbee_zcl_general.gp.gpd_ieee"];

export function greenPowerRow(
  { capture }: Analysis,
  device: GreenPowerDevice,
  matchingFrames: number | undefined,
): DeviceRow & DeviceProfile {
  const profile = profileGreenPowerDevice(capture, device);
  const { id, address, name, model, likelyKind } = profile;
  return {
    ...profile,
    name: safe(name),
    model: safe(model),
    device: { id, address, name: safe(name ?? likelyKind) ?? undefined },
    filter: (profile.ieee ? GREEN_POWER_IEEE_FIELDS : SOURCE_ID_FIELDS)
      .map((field) => `${field} == ${address}`)
      .join(" || "),
    parentDevice: device.proxy && deviceName(capture, device.proxy),
    matchingFrames,
  };
}

/** What a search looks through. */
export const searchableText = (row: DeviceRow): string =>
  [
    row.label,
    row.ieee,
    row.pan,
    row.manufacturer,
    row.model,
    row.product,
    row.firmware,
    roleText(row),
    ...row.formerAddresses,
  ]
    .join(" ")
    .toLowerCase();

/** By column. Hex is sorted as a number, which a collator would not do. */
export const DEVICE_SORT_KEYS: Record<string, (row: DeviceRow) => SortKey | null> = {
  device: ({ device }) => device.name,
  address: ({ address }) => Number(address),
  matching: ({ matchingFrames }) => matchingFrames,
  pan: ({ pan }) => Number(pan),
  role: (row) => roleText(row) || undefined,
  parent: ({ parent }) => parent?.label,
  manufacturer: ({ manufacturer }) => manufacturer,
  model: ({ model }) => model,
  product: ({ product }) => product,
  firmware: ({ firmware }) => firmware,
  battery: ({ battery }) => battery?.percent ?? battery?.volts,
  sent: ({ transmissions }) => transmissions,
  airtime: ({ airtimeMs }) => airtimeMs,
  retries: ({ retryPercent }) => retryPercent,
  signal: ({ rssi }) => rssi?.mean,
  poll: ({ pollInterval }) => pollInterval,
  last: ({ lastTime }) => lastTime,
  ieee: ({ ieee }) => (ieee === null ? undefined : BigInt(`0x${ieee.replaceAll(":", "")}`).toString()),
};
