// Another network's beacons under this network's PAN id, and the changes of PAN id that they bring about.

import { textOf } from "../../../dissectors/layout/item.ts";
import { counted, hex16 } from "../../../dissectors/notation.ts";
import { ABSENT } from "../../../dissectors/packet.ts";
import { nodeOf } from "../../devices/device-ref.ts";
import type { BeaconSource, Move, Network } from "../../devices/network.ts";
import { PanChange } from "../../procedures/pan-changes.ts";
import { firstAbove } from "../../store/table.ts";
import type { Facts, FindingKind, Occurrence } from "../rule.ts";
import { defineRule } from "../rule.ts";

const PAN_CONFLICT: FindingKind = {
  code: "pan-conflict",
  title: "PAN id conflict",
  severity: "warning",
  cause:
    "A beacon gave this network's PAN id with another extended PAN id. It came from a neighbour's network or an old coordinator, or was damaged or forged. The network manager then changes the PAN id, and whoever misses that is left behind.",
  cure: "Find the beacon's sender and switch it off, or move the network to another channel.",
  isOfNetwork: true,
  headline: (_, times) => `A PAN id conflict arose ${times}`,
};

/** A network reacts to a beacon within this, and takes its new PAN id as soon after that. */
const REACTION_S = 30;
/** A network that does nothing about it has a conflict only if the beacon is no single damaged one. */
const LASTING_BEACONS = 3;
const FRAMES_CITED = 6;

/** One conflict, as far as it was heard. */
interface Conflict {
  frame: number;
  change?: PanChange;
  move?: Move;
}

export default defineRule("availability", [PAN_CONFLICT], function* (facts) {
  const { capture, devices, procedures } = facts;
  const conflicts = new Map<Network, Conflict[]>(Array.from(devices.byNetwork.keys(), (network) => [network, []]));
  for (const change of procedures.all) {
    if (!(change instanceof PanChange)) continue;
    const { report, update } = change.marks;
    conflicts
      .get(devices.networkOn(change.pan))
      ?.push({ frame: (update ?? report)?.frame ?? change.firstFrame, change });
  }
  for (const [network, announced] of conflicts) {
    const foreign = [...network.beacons.values()].filter((source) => isForeign(network, source));
    const beacons = foreign.flatMap(({ frames }) => frames).sort((a, b) => a - b);
    const beaconBefore = (frame: number): number | undefined => {
      const beacon = beacons[firstAbove(beacons, frame) - 1];
      return beacon !== undefined && capture.timeOf(frame) - capture.timeOf(beacon) <= REACTION_S ? beacon : undefined;
    };
    // With no key the Network Update cannot be read, but the new PAN id shows.
    const told = new Set(announced.map(({ change }) => `${change?.pan} ${change?.newPan}`));
    const unannounced = network.moves
      .filter(({ setting, from, to }) => setting === "pan" && !told.has(`${from} ${to}`))
      .filter(({ frame }) => beaconBefore(frame) !== undefined)
      .map((move): Conflict => ({ frame: move.frame, move }));
    for (const conflict of [...announced, ...unannounced])
      yield settled(facts, network, conflict, beaconBefore(conflict.change?.firstFrame ?? conflict.frame));
    if (announced.length + unannounced.length > 0) continue;
    for (const source of foreign) if (isLasting(network, source)) yield lasting(facts, network, source);
  }
});

function isForeign(network: Network, { extendedPan, fromMembers }: BeaconSource): boolean {
  if (network.extendedPan === undefined || extendedPan === undefined) return fromMembers === 0 && network.nwkFrames > 0;
  return network.isForeign(extendedPan);
}

/** A network that was formed anew under its old PAN id has two extended ones as well, but one after the other. */
function isLasting(network: Network, { frames, extendedPan, fromMembers }: BeaconSource): boolean {
  const own = network.beacons.get(network.extendedPan)?.frames;
  if (own === undefined || extendedPan === undefined || frames.length < LASTING_BEACONS) return false;
  return fromMembers === 0 || (own[0] < frames[frames.length - 1] && frames[0] < own[own.length - 1]);
}

function describeBeacon({ capture }: Facts, frame: number): string {
  const packet = capture.packet(frame);
  const extendedPan = textOf(packet.body(), "extendedPanId");
  const sender = packet.mac.sourceIeee ?? hex16(packet.mac.source & 0xffff);
  return `The beacon in frame ${frame}, from ${sender}, has PAN id ${hex16(packet.pan)} and ${extendedPan ? `extended PAN id ${extendedPan}` : "no Zigbee payload"}.`;
}

function settled(
  facts: Facts,
  network: Network,
  { frame, change, move }: Conflict,
  beacon: number | undefined,
): Occurrence {
  const { report, update } = change?.marks ?? {};
  const [from, to] = move ? [move.from, move.to] : [change?.pan ?? ABSENT, change?.newPan ?? ABSENT];
  return {
    kind: PAN_CONFLICT,
    severity: "warning",
    frame,
    device: nodeOf(change?.subject),
    network,
    procedure: change,
    explain: (label) => {
      const reporter = report && nodeOf(change?.subject);
      const origin = beacon === undefined ? "A conflict" : "A foreign beacon";
      const outcome =
        update || move
          ? `${origin} made the network change its PAN id from ${hex16(from)} to ${hex16(to)}.`
          : `${origin} was reported on PAN ${hex16(from)}, and no change of PAN id was heard.`;
      const heard = [
        beacon === undefined ? "The beacon that caused it was not heard." : describeBeacon(facts, beacon),
        reporter && `${label(reporter)} reported it in frame ${report.frame}.`,
        update && `The Network Update is frame ${update.frame}.`,
      ];
      return {
        what: outcome,
        advice:
          beacon === undefined
            ? "A capture beside the device that noticed it would show the beacon's sender."
            : undefined,
        evidence: heard.filter(Boolean).join(" "),
        related: [...(beacon === undefined ? [] : [beacon]), ...(change?.frames ?? [])].filter(
          (other) => other !== frame,
        ),
      };
    },
  };
}

function lasting(facts: Facts, network: Network, { frames }: BeaconSource): Occurrence {
  return {
    kind: PAN_CONFLICT,
    severity: "warning",
    frame: frames[0],
    device: undefined,
    network,
    explain: () => ({
      what: `Another network uses PAN id ${hex16(network.pan)} on this channel.`,
      evidence: `${describeBeacon(facts, frames[0])} This network's is ${network.extendedPan}. ${counted(frames.length, "such beacon")} were heard, and no change of PAN id.`,
      related: frames.slice(1, FRAMES_CITED),
    }),
  };
}
