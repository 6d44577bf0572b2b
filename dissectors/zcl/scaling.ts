import type { Meaning } from "../define.ts";
import type { Scaling } from "../layout/item.ts";
import type { Packet } from "../packet.ts";

/** The scale that the frame's server gave for this cluster and endpoint, anywhere in the capture or to its gateway. */
export function scalingOf(packet: Packet, cluster: number, factors: NonNullable<Meaning["factors"]>): Scaling {
  const { zcl, nwk, aps } = packet;
  const from = (address: number, endpoint: number): Scaling => {
    const node = packet.node(address);
    const read = (attribute: number | undefined): number | undefined =>
      attribute === undefined ? undefined : node?.factor(endpoint, cluster, attribute);
    const multiplier = read(factors.multiplier);
    const divisor = read(factors.divisor);
    const exponent = read(factors.exponent);
    const needsNone = (factors.multiplier ?? factors.divisor ?? factors.exponent) === undefined;
    return {
      // The ZCL reads a multiplier or divisor of 0 as none.
      factor: (multiplier || 1) / (divisor || 1) / 10 ** (exponent ?? 0),
      unit: factors.unit?.names[read(factors.unit.attribute) ?? -1],
      heard: needsNone || (multiplier ?? divisor ?? exponent) !== undefined,
    };
  };
  const ofSource = from(nwk.source, aps.sourceEndpoint);
  if (zcl.toClient) return ofSource;
  // Some devices report with the direction bit clear.
  const ofDestination = from(nwk.destination, aps.destinationEndpoint);
  return ofDestination.heard ? ofDestination : ofSource;
}
