import { BROADCAST_TO_AWAKE, COORDINATOR, type LoggedMessage } from "./message.ts";

const MADE_UP_PAN = 0x0000;
const FIRST_BROADCAST = 0xfff8;
const Profile = { zdp: 0x0000, homeAutomation: 0x0104, greenPower: 0xa1e0 };
const Delivery = { unicast: 0x00, broadcast: 0x08, group: 0x0c };
const GREEN_POWER_ENDPOINT = 242;

const two = (value: number): number[] => [value & 0xff, value >> 8];
const fits = (value: number, most: number): boolean => Number.isInteger(value) && value >= 0 && value <= most;

export const sourceOf = (message: LoggedMessage): number => (message.incoming ? message.peer : COORDINATOR);

/** Z-Stack does not log the profile. */
function profileOf({ profile, sourceEndpoint }: LoggedMessage): number {
  if (profile !== undefined && fits(profile, 0xffff)) return profile;
  if (sourceEndpoint === 0) return Profile.zdp;
  return sourceEndpoint === GREEN_POWER_ENDPOINT ? Profile.greenPower : Profile.homeAutomation;
}

/** Puts unsecured MAC, NWK and APS headers before the message. Undefined when a part of it is missing. */
export function wrapMessage(message: LoggedMessage, sequence: number): Uint8Array | undefined {
  const { peer, group, cluster, sourceEndpoint, destinationEndpoint } = message;
  const payload = Array.from(message.payload ?? []);
  const direct = message.incoming ? COORDINATOR : peer;
  const destination = group === undefined ? (message.broadcast ?? direct) : BROADCAST_TO_AWAKE;
  const bytes = [sourceEndpoint, group === undefined ? destinationEndpoint : 0, ...payload];
  const words = [peer, cluster, destination, group ?? 0];
  if (payload.length === 0 || !bytes.every((byte) => fits(byte, 0xff)) || !words.every((word) => fits(word, 0xffff)))
    return undefined;

  const source = sourceOf(message);
  const unicast = destination < FIRST_BROADCAST;
  const mac = [0x41, 0x88, sequence, ...two(MADE_UP_PAN), ...two(unicast ? destination : 0xffff), ...two(source)];
  const nwk = [0x08, 0x00, ...two(destination), ...two(source), 30, sequence];
  const addressing =
    group === undefined
      ? [unicast ? Delivery.unicast : Delivery.broadcast, destinationEndpoint]
      : [Delivery.group, ...two(group)];
  const aps = [...addressing, ...two(cluster), ...two(profileOf(message)), sourceEndpoint, sequence];
  return Uint8Array.from([...mac, ...nwk, ...aps, ...payload]);
}
