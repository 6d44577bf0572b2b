// Puts made-up, unsecured headers before what a log gives, so that it is dissected and analysed as a frame from the air is.
import { LOGGED_PAN } from "../frame.ts";
import { BROADCAST_TO_AWAKE, COORDINATOR, FIRST_BROADCAST, type LoggedMessage } from "./message.ts";

const Profile = { zdp: 0x0000, homeAutomation: 0x0104, greenPower: 0xa1e0 };
const NwkControl = { data: 0x08, command: 0x09 };
const ApsDelivery = { unicast: 0x00, broadcast: 0x08, group: 0x0c };
const GREEN_POWER_ENDPOINT = 242;
const LONGEST_PAYLOAD_BYTES = 1500;

export const fits = (value: unknown, most: number): value is number =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) <= most;

const fitsIfGiven = (value: number | undefined, most: number): boolean =>
  value === undefined || Number.isNaN(value) || fits(value, most);

export const isZdp = ({ profile, sourceEndpoint, destinationEndpoint }: LoggedMessage): boolean =>
  fits(profile, 0xffff) ? profile === Profile.zdp : sourceEndpoint === 0 || destinationEndpoint === 0;

export function areBytes(bytes: ArrayLike<number> | undefined): bytes is ArrayLike<number> {
  if (bytes === undefined || bytes.length > LONGEST_PAYLOAD_BYTES) return false;
  for (let at = 0; at < bytes.length; at++) if (!fits(bytes[at], 0xff)) return false;
  return true;
}

/** Whether all that it gives is in range. It need not say who the peer is. */
export function isSound(message: LoggedMessage): boolean {
  return (
    areBytes(message.payload) &&
    fits(message.cluster, 0xffff) &&
    (message.peer.short === undefined || fits(message.peer.short, 0xffff)) &&
    (message.group === undefined || fits(message.group, 0xffff)) &&
    (message.broadcast === undefined || fits(message.broadcast, 0xffff)) &&
    fitsIfGiven(message.sourceEndpoint, 0xff) &&
    fitsIfGiven(message.destinationEndpoint, 0xff)
  );
}

/** Z-Stack does not log the profile. */
function profileOf(message: LoggedMessage): number {
  if (fits(message.profile, 0xffff)) return message.profile;
  if (isZdp(message)) return Profile.zdp;
  return message.sourceEndpoint === GREEN_POWER_ENDPOINT ? Profile.greenPower : Profile.homeAutomation;
}

export interface Envelope {
  /** The short address of the other end. */
  peer: number;
  sequence: number;
  /** See `LogNote`. */
  notes: number;
}

function lowerHeaders(control: number, source: number, destination: number, { sequence, notes }: Envelope): number[] {
  const bytes = [0x41, 0x88, sequence];
  for (const word of [
    LOGGED_PAN,
    destination < FIRST_BROADCAST ? destination : 0xffff,
    source,
    control,
    destination,
    source,
  ])
    bytes.push(word & 0xff, word >> 8);
  bytes.push(notes, sequence);
  return bytes;
}

export function wrapMessage(message: LoggedMessage, payload: number[], envelope: Envelope): Uint8Array {
  const { incoming, group, cluster } = message;
  const direct = incoming ? COORDINATOR : envelope.peer;
  const destination = group === undefined ? (message.broadcast ?? direct) : BROADCAST_TO_AWAKE;
  const endpoint = (given: number | undefined): number => (fits(given, 0xff) ? given : isZdp(message) ? 0 : 1);
  const bytes = lowerHeaders(NwkControl.data, incoming ? envelope.peer : COORDINATOR, destination, envelope);
  const delivery = destination < FIRST_BROADCAST ? ApsDelivery.unicast : ApsDelivery.broadcast;
  if (group === undefined) bytes.push(delivery, endpoint(message.destinationEndpoint));
  else bytes.push(ApsDelivery.group, group & 0xff, group >> 8);
  for (const word of [cluster, profileOf(message)]) bytes.push(word & 0xff, word >> 8);
  bytes.push(endpoint(message.sourceEndpoint), envelope.sequence, ...payload);
  return Buffer.from(bytes);
}

export const wrapNetworkCommand = (command: number[], envelope: Envelope): Uint8Array =>
  Buffer.from(lowerHeaders(NwkControl.command, envelope.peer, COORDINATOR, envelope).concat(command));

const NWK_CONTROL_AT = 9;
const APS_AT = 17;

/** The reverse of `wrapMessage`. Undefined for ZDP and NWK commands. */
export function zclOf(frame: Uint8Array): { cluster: number; bytes: Uint8Array } | undefined {
  const at = APS_AT + (frame[APS_AT] === ApsDelivery.group ? 3 : 2);
  const word = (offset: number): number => frame[at + offset] + 256 * frame[at + offset + 1];
  const isZcl = frame[NWK_CONTROL_AT] === NwkControl.data && word(2) !== Profile.zdp;
  return isZcl ? { cluster: word(0), bytes: new Uint8Array(frame.subarray(at + 6)) } : undefined;
}
