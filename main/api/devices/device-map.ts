import type { Role } from "../../../analysis/devices/device.ts";
import type { LinkQuality, Topology } from "../../../analysis/devices/topology.ts";
import { linkText } from "../../../analysis/results/wording.ts";
import type { Capture } from "../../../analysis/store/capture.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { hex16 } from "../../../dissectors/notation.ts";
import type { Severity } from "../../../dissectors/output/json-types.ts";
import { type DeviceName, deviceName } from "../device-name.ts";

export interface MapDevice extends DeviceName {
  id: number;
  pan: string;
  role: Role | null;
  sleepy: boolean | null;
  /** The id of the next device on its likeliest way to the coordinator. */
  uplink: number | undefined;
  /** The others stay on the map, since they may carry the frames of those that match. */
  matches: boolean;
  trouble: Severity | undefined;
}

export interface MapLink {
  ends: [number, number];
  quality: LinkQuality;
  /** What was heard of it, in words. */
  text: string;
}

export interface DeviceMap {
  devices: MapDevice[];
  links: MapLink[];
}

export function mapOf(
  capture: Capture,
  topology: Topology,
  matches: (node: Node) => boolean,
  troubles: ReadonlyMap<Node, Severity | undefined>,
  hiddenPans: ReadonlySet<number>,
): DeviceMap {
  return {
    devices: topology.devices
      .filter(({ node }) => !hiddenPans.has(node.pan))
      .map(({ node, sleepy }) => ({
        ...deviceName(capture, node),
        id: node.id,
        pan: hex16(node.pan),
        role: topology.roleOf(node) ?? null,
        sleepy: sleepy ?? null,
        uplink: topology.uplinkOf(node)?.id,
        matches: matches(node),
        trouble: troubles.get(node),
      })),
    links: topology.links
      .filter(({ ends }) => !hiddenPans.has(ends[0].pan))
      .map(({ ends: [a, b], frames, retries, cost = null, lqi = null, quality }) => ({
        ends: [a.id, b.id],
        quality,
        text: linkText({ frames, retries, cost, lqi, quality }),
      })),
  };
}
