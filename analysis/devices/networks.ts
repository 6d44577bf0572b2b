// Which of the networks in earshot are the user's own.
import { BROADCAST_PAN } from "../../dissectors/ids.ts";
import type { Device } from "./device.ts";
import type { Devices } from "./devices.ts";
import type { Network } from "./network.ts";

export interface HeardNetwork {
  network: Network;
  members: Device[];
  own: boolean;
}

/** A network with fewer frames than this share of the busiest's is not the one that the sniffer was put there for. */
const SERIOUS_SHARE = 0.1;
/** A device's mean signal counts from this many frames on. */
const SIGNAL_FRAMES = 3;

/**
 * The Zigbee networks of a capture, the user's own first and then the busiest. Those are the ones with a PAN id in
 * `named`; failing that, those that a key opens; failing that, the one that the sniffer hears best.
 */
export function heardNetworks(devices: Devices, named: readonly number[]): HeardNetwork[] {
  const heard = Array.from(devices.byNetwork, ([network, members]) => ({ network, members, own: false }))
    .filter(({ network }) => isZigbee(devices, network))
    .sort((a, b) => b.network.frames - a.network.frames);

  const opened = heard.filter(({ network }) => network.isOpened);
  const chosen = heard.filter(({ network }) => named.some((pan) => network.hasHad(pan)));
  for (const own of named.length > 0 ? chosen : opened.length > 0 ? opened : heardBest(heard)) own.own = true;
  return heard.sort((a, b) => Number(b.own) - Number(a.own));
}

function isZigbee(devices: Devices, network: Network): boolean {
  const hasTraffic = network.nwkFrames > 0 || network.extendedPan !== undefined;
  return hasTraffic && network.id !== BROADCAST_PAN && !devices.isForeign(network.id);
}

/** By its loudest device where the capture has signal strengths, and else by its number of frames. */
function heardBest(busiestFirst: HeardNetwork[]): HeardNetwork[] {
  const loudest = ({ members }: HeardNetwork): number =>
    members.reduce(
      (most, { rssiCount, rssiSum }) => (rssiCount >= SIGNAL_FRAMES ? Math.max(most, rssiSum / rssiCount) : most),
      -Number.MAX_VALUE,
    );
  return busiestFirst
    .filter(({ network }) => network.frames >= SERIOUS_SHARE * busiestFirst[0].network.frames)
    .sort((a, b) => Math.sign(loudest(b) - loudest(a)))
    .slice(0, 1);
}
