import { BROADCAST_PAN } from "../../dissectors/ids.ts";
import { MAX_NODES } from "../../dissectors/knowledge/nodes.ts";
import { childOf } from "../../dissectors/layout/item.ts";
import { nameOf } from "../../dissectors/layout/meaning.ts";
import { hex16 } from "../../dissectors/notation.ts";
import { timeJson } from "../../dissectors/output/json.ts";
import type { Analysis } from "../analysis.ts";
import { deviceRefJson, labelOf } from "../devices/device-ref.ts";
import type { GreenPowerDevice } from "../devices/green-power.ts";
import type { Capture } from "../store/capture.ts";
import type { DeviceProfile } from "./device-profile.ts";

/** Their ids follow those of the nodes. */
export const FIRST_GREEN_POWER_ID = 2 * MAX_NODES;

/** A Green Power device in the form of any other. It sends to the broadcast PAN, and its parent is its last proxy. */
export function profileGreenPowerDevice(capture: Capture, device: GreenPowerDevice): DeviceProfile {
  const { address, ieee, description, signals, proxy, firstFrame, lastFrame } = device;
  const listing = capture.knowledge.deviceLists.listingOf(ieee);
  const [kind, maker] = [
    childOf(description, "device"),
    childOf(childOf(description, "application")?.children, "manufacturerCode"),
  ];
  const sorted = signals.map(Math.round).sort((a, b) => a - b);
  const mean = Math.round(signals.reduce((sum, signal) => sum + signal, 0) / signals.length);
  const { name, model } = listing?.origins ?? {};
  return {
    id: FIRST_GREEN_POWER_ID + device.index,
    address,
    ieee: ieee === address ? ieee : null,
    role: "green-power",
    manufacturer: (maker && nameOf(maker)) ?? null,
    model: listing?.model ?? null,
    product: null,
    powerSource: null,
    addressOwner: null,
    likelyKind: (kind && nameOf(kind)) ?? null,
    origins: { name: capture.deviceNames.has(ieee) ? undefined : name, model },
    name: capture.givenNameAt(ieee) ?? null,
    label: labelOf(capture, address),
    pan: hex16(BROADCAST_PAN),
    channel: device.channel < 0 ? null : device.channel,
    formerAddresses: [],
    sleepy: null,
    parent: proxy ? deviceRefJson(capture, proxy) : null,
    firmware: null,
    battery: null,
    firstFrame: firstFrame || null,
    lastFrame: lastFrame || null,
    lastTime: lastFrame ? timeJson(capture.timeOf(lastFrame)) : null,
    left: false,
    transmissions: device.transmissions,
    airtimeMs: 0,
    retryPercent: null,
    rssi: sorted.length === 0 ? null : { mean, min: sorted[0], max: sorted[sorted.length - 1] },
    lqi: null,
    pollInterval: null,
    addresses: [],
    stackRevision: null,
    endpoints: [],
    bindings: [],
    links: [],
  };
}

/** With `matches`, those that have a part in a frame that passes. */
export function greenPowerProfiles(
  { capture, devices }: Analysis,
  matches?: (frame: number) => boolean,
): DeviceProfile[] {
  return devices.greenPower.all
    .filter(({ frames }) => matches === undefined || frames.some((frame) => matches(frame)))
    .map((device) => profileGreenPowerDevice(capture, device));
}
