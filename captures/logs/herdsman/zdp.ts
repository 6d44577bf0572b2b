// Rebuilds ZDP from zigbee-herdsman's `Received ZDO response`, which names no sender and no sequence number.
import { after, type Json, leadingJson, wordAfter } from "../fields.ts";
import type { Transcript } from "../message.ts";
import { named, names } from "./lookup.ts";
import { attempt, fail, rawBytes, Type, uint8, uint16, valueBytes } from "./values.ts";

const ANNOUNCE = 0x0013;
const BROADCAST_ANNOUNCE = 0xfffd;

const countedList = (list: unknown, bytesOf: (item: unknown) => number[]): number[] =>
  Array.isArray(list) ? [list.length, ...list.flatMap(bytesOf)] : fail();

function capabilityByte(capabilities: unknown): number {
  const { alternatePANCoordinator, deviceType, powerSource, rxOnWhenIdle, securityCapability, allocateAddress } =
    Object(capabilities);
  return (
    alternatePANCoordinator |
    (deviceType << 1) |
    (powerSource << 2) |
    (rxOnWhenIdle << 3) |
    (securityCapability << 6) |
    (allocateAddress << 7)
  );
}

const addresses = ({ eui64, nwkAddress }: Json): number[] => [...valueBytes(Type.ieee, eui64), ...uint16(nwkAddress)];
const nothing = (): number[] => [];

/** By cluster: the fields after the status. */
const FIELDS: Record<number, (payload: Json) => number[]> = {
  19: ({ eui64, nwkAddress, capabilities }) => [
    ...uint16(nwkAddress),
    ...valueBytes(Type.ieee, eui64),
    capabilityByte(capabilities),
  ],
  32768: addresses,
  32769: addresses,
  32772: ({ nwkAddress, length, endpoint, profileId, deviceId, deviceVersion, inClusterList, outClusterList }) =>
    [
      uint16(nwkAddress),
      uint8(length),
      uint8(endpoint),
      uint16(profileId),
      uint16(deviceId),
      uint8(deviceVersion),
      countedList(inClusterList, uint16),
      countedList(outClusterList, uint16),
    ].flat(),
  32773: ({ nwkAddress, endpointList }) => [
    ...uint16(nwkAddress),
    rawBytes(endpointList).length,
    ...rawBytes(endpointList),
  ],
  32801: nothing,
  32802: nothing,
  32820: nothing,
  32822: nothing,
};

export function readZdpResponse(text: string, log: Transcript): boolean {
  const cluster = named(names().zdpClusters, wordAfter(text, "clusterId"));
  const status = named(names().zdpStatuses, wordAfter(text, "status"));
  if (cluster === undefined || status === undefined) return false;
  const payload = leadingJson(after(text, "payload")) ?? {};
  const fields = attempt(() => (FIELDS[cluster] ?? fail)(payload));
  const { nwkAddress } = payload;
  return log.message({
    incoming: true,
    peer: typeof nwkAddress === "number" ? { short: nwkAddress } : {},
    broadcast: cluster === ANNOUNCE ? BROADCAST_ANNOUNCE : undefined,
    profile: 0,
    cluster,
    payload: [0, ...(cluster === ANNOUNCE ? [] : [status]), ...(fields ?? [])],
    headerOnly: fields === undefined,
    rebuilt: true,
    unnumbered: true,
  });
}
