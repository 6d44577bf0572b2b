// What a device of no known model seems to be.
import { ClusterId, COORDINATOR, ProfileId } from "../../dissectors/ids.ts";
import { deviceTypeName } from "../../dissectors/names/device-types.ts";
import type { Device } from "./device.ts";

/** By the clusters that it serves. The first that fits stands, so the more telling come first. */
const BY_SERVERS: [kind: string, ...clusters: number[]][] = [
  ["door lock", ClusterId.doorLock],
  ["thermostat", ClusterId.thermostat],
  ["blind or curtain", ClusterId.windowCovering],
  ["siren", ClusterId.iasWarningDevice],
  ["colour light", ClusterId.colourControl],
  ["dimmable light", ClusterId.levelControl],
  ["metering plug or relay", ClusterId.onOff, ClusterId.electricalMeasurement],
  ["metering plug or relay", ClusterId.onOff, ClusterId.metering],
  ["motion sensor", ClusterId.occupancy],
  ["contact, motion or alarm sensor", ClusterId.iasZone],
  ["climate sensor", ClusterId.temperature, ClusterId.humidity],
  ["meter", ClusterId.metering],
  ["meter", ClusterId.electricalMeasurement],
  ["light, plug or switch", ClusterId.onOff],
  ["temperature sensor", ClusterId.temperature],
  ["humidity sensor", ClusterId.humidity],
  ["light sensor", ClusterId.illuminance],
  ["Tuya device", ClusterId.tuya],
];
const COMMANDED_BY_REMOTES = [ClusterId.onOff, ClusterId.levelControl, ClusterId.scenes];

export function likelyKindOf({ node, inventory, sleepy }: Device): string | undefined {
  if (node.address === COORDINATOR) return undefined;
  const described = [...inventory.endpoints.values()]
    .flatMap(({ descriptor }) => descriptor ?? [])
    .filter(({ profile }) => profile !== ProfileId.greenPower);
  const [declared] = described.flatMap(({ profile, deviceType }) => deviceTypeName(profile, deviceType) ?? []);
  if (declared !== undefined) return declared;

  const servers = new Set([...inventory.serversInUse, ...described.flatMap((descriptor) => descriptor.servers)]);
  const [kind, cluster] = BY_SERVERS.find(([, ...clusters]) => clusters.every((id) => servers.has(id))) ?? [];
  // Xiaomi's battery devices report a press or a magnet as On/Off.
  if (cluster === ClusterId.onOff && sleepy) return "button or contact sensor";
  return kind ?? (COMMANDED_BY_REMOTES.some((id) => inventory.clientsInUse.has(id)) ? "remote or switch" : undefined);
}
