import { NwkCommand, Zdp } from "../../../dissectors/ids.ts";
import { numberOf, textOf } from "../../../dissectors/layout/item.ts";
import { counted, describeDuration } from "../../../dissectors/notation.ts";
import { ABSENT } from "../../../dissectors/packet.ts";
import type { Device } from "../../devices/device.ts";
import type { DeviceRef } from "../../devices/device-ref.ts";
import { nodeOf, refWithIeee } from "../../devices/device-ref.ts";
import type { Check, Facts, FindingKind, Occurrence, Rule } from "../rule.ts";

const BROADCAST_STORM: FindingKind = {
  code: "broadcast-storm",
  title: "Broadcast storm",
  severity: "warning",
  cause:
    "For two minutes or more one device sent a broadcast every few seconds, and with the routers' repeats those were a large share of all frames. Each router remembers only some eight broadcasts at a time, so others' are dropped. Most often it is looking for a device that is gone.",
  cure: "Stop the sender: remove its binding to whatever it looks for, or pair it again, or update its firmware.",
  headline: (who) => `${who} fills the air with broadcasts`,
};

const WINDOW_S = 60;
/** In each window: its own broadcasts, their copies, and the share of all frames that those are. */
const STORM_BROADCASTS = 8;
const STORM_COPIES = 60;
const STORM_SHARE = 0.15;
const STORM_WINDOWS = 2;
const FRAMES_SAMPLED = 200;
const FRAMES_CITED = 6;

interface Burst {
  device: Device;
  fromAt: number;
  toAt: number;
  /** The first copy of each broadcast. */
  broadcasts: number[];
  lastFrame: number;
  copies: number;
}

const shareOf = ({ broadcasts, lastFrame, copies }: Burst): number => copies / (lastFrame - broadcasts[0] + 1);

const isStormy = (burst: Burst): boolean =>
  burst.broadcasts.length >= STORM_BROADCASTS && burst.copies >= STORM_COPIES && shareOf(burst) >= STORM_SHARE;

function start(facts: Facts): Check {
  const current = new Map<Device, Burst>();
  const past: Burst[] = [];
  return {
    hearBroadcast({ number }, device, isFirst): void {
      const { now } = facts.clock;
      let burst = current.get(device);
      if (isFirst && (burst === undefined || now - burst.fromAt >= WINDOW_S)) {
        if (burst !== undefined && isStormy(burst)) past.push(burst);
        burst = { device, fromAt: now, toAt: now, broadcasts: [], lastFrame: number, copies: 0 };
        current.set(device, burst);
      }
      if (burst === undefined) return;
      if (isFirst) burst.broadcasts.push(number);
      burst.copies++;
      burst.lastFrame = number;
      burst.toAt = now;
    },
    *find(): Iterable<Occurrence> {
      const storms: Burst[][] = [];
      const latest = new Map<Device, Burst[]>();
      for (const burst of [...past, ...[...current.values()].filter(isStormy)]) {
        const storm = latest.get(burst.device);
        if (storm && burst.fromAt - storm[storm.length - 1].toAt < WINDOW_S) storm.push(burst);
        else latest.set(burst.device, storms[storms.push([burst]) - 1]);
      }
      for (const windows of storms) if (windows.length >= STORM_WINDOWS) yield occurrenceOf(facts, joined(windows));
    },
  };
}

function joined(windows: Burst[]): Burst {
  const { toAt, lastFrame } = windows[windows.length - 1];
  const copies = windows.reduce((sum, window) => sum + window.copies, 0);
  return { ...windows[0], toAt, lastFrame, copies, broadcasts: windows.flatMap(({ broadcasts }) => broadcasts) };
}

/** The device that a broadcast looks for, and whether it is a search at all. */
function soughtIn({ capture }: Facts, frame: number): DeviceRef | undefined {
  const packet = capture.packet(frame);
  const { protocol, aps, nwk } = packet;
  if (nwk.command === NwkCommand.routeRequest) return packet.node(numberOf(packet.body(), "destination") ?? ABSENT);
  if (protocol !== "zdp") return undefined;
  if (aps.cluster === Zdp.ieeeAddress) return packet.node(numberOf(packet.body(), "nwkAddress") ?? ABSENT);
  const ieee = aps.cluster === Zdp.nwkAddress ? textOf(packet.body(), "ieeeAddress") : undefined;
  return ieee && refWithIeee(capture, packet.pan, ieee);
}

function occurrenceOf(facts: Facts, storm: Burst): Occurrence {
  const { capture, devices } = facts;
  const { device, broadcasts, lastFrame, copies, fromAt, toAt } = storm;
  const sample = broadcasts.slice(0, FRAMES_SAMPLED);
  const sought = majorityOf(sample.map((frame) => soughtIn(facts, frame)));
  const node = nodeOf(sought);
  const middle = broadcasts[broadcasts.length >> 1];
  return {
    kind: BROADCAST_STORM,
    severity: "warning",
    frame: broadcasts[0],
    endFrame: lastFrame,
    device: device.node,
    suspects: [
      { codes: ["device-silent", "device-left-behind"], devices: [node], from: middle, to: middle },
      { codes: ["device-left-behind", "restart-loop"], devices: [device.node], from: middle, to: middle },
    ],
    explain: (label) => {
      const commonest = majorityOf(sample.map((frame) => capture.packet(frame).command?.name));
      const isUnheard = node === undefined || devices.of(node).lastHeard === 0;
      const search =
        sought && ` Most ask for ${node ? label(node) : sought}${isUnheard ? ", which is never heard" : ""}.`;
      return {
        what: `${label(device.node)} sent ${counted(broadcasts.length, "broadcast")} in ${describeDuration(toAt - fromAt)}${commonest ? `, mostly ${commonest}` : ""}.${search ?? ""}`,
        advice: sought
          ? undefined
          : "The capture does not show why. Look at what its firmware or its automations send to groups and to all.",
        evidence: `With the routers' repeats they are ${counted(copies, "frame")}, ${Math.round(100 * shareOf(storm))} % of all in that time.`,
        related: broadcasts.slice(1, FRAMES_CITED),
      };
    },
  };
}

/** The value that more than half of them have. */
function majorityOf<T>(values: T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].find(([, count]) => 2 * count > values.length)?.[0];
}

export default { topic: "availability", kinds: [BROADCAST_STORM], start } satisfies Rule;
