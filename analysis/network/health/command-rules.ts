// Rules that one command can break by itself.

import { ClusterId } from "../../../dissectors/ids.ts";
import { numberOf } from "../../../dissectors/layout/item.ts";
import { ABSENT, isBroadcast, type Packet } from "../../../dissectors/packet.ts";
import type { Device } from "../../devices/device.ts";

/** Gives the rule that a command breaks, if any. */
type CommandRule = (packet: Packet, receiver: Device | undefined) => string | false;

const field = (packet: Packet, key: string): number => numberOf(packet.body(), key) ?? Number.NaN;

const LOCK_SECURITY_LEVEL = 0x0034;
/** The exit and entry delays, and the three states of arming. */
const COUNTING_DOWN = [4, 5, 8, 9, 10];

const ezModeStages: CommandRule = (packet) =>
  (field(packet, "action") & 7) === 5 &&
  "EZ-mode stages must be adjacent, so a reset and find-and-bind need network steering between them";

const unicastOnly: CommandRule = ({ aps, nwk }) =>
  (aps.group !== ABSENT || isBroadcast(nwk.destination)) && "View Scene may only be sent to one device";

const dutyCycle: CommandRule = (packet) => {
  const percent = field(packet, "strobeDutyCycle");
  return (percent % 10 > 0 || percent > 100) && "the strobe's duty cycle must be a multiple of 10, up to 100";
};

const secondsRemaining: CommandRule = (packet) =>
  field(packet, "secondsRemaining") > 0 &&
  !COUNTING_DOWN.includes(field(packet, "panelStatus")) &&
  "seconds remaining must be 0 outside an entry or exit delay";

const jitter: CommandRule = (packet) => {
  const value = field(packet, "queryJitter");
  return (value === 0 || value > 100) && "the jitter must lie from 1 to 100";
};

const lockEncryption: CommandRule = ({ aps, frame }, lock) =>
  frame.kind === "air" &&
  aps.security.state === "none" &&
  lock?.values.numeric(aps.destinationEndpoint, ClusterId.doorLock, LOCK_SECURITY_LEVEL)?.raw === 1 &&
  "this lock's security level asks for APS encryption";

export const commandKey = (cluster: number, toClient: boolean, command: number): number =>
  (cluster << 9) | (Number(toClient) << 8) | command;

export const COMMAND_RULES = new Map<number, CommandRule>([
  [commandKey(ClusterId.identify, false, 0x02), ezModeStages],
  [commandKey(ClusterId.scenes, false, 0x01), unicastOnly],
  [commandKey(ClusterId.iasWarningDevice, false, 0x00), dutyCycle],
  [commandKey(ClusterId.iasAce, true, 0x04), secondsRemaining],
  [commandKey(ClusterId.iasAce, true, 0x05), secondsRemaining],
  [commandKey(ClusterId.ota, true, 0x00), jitter],
  [commandKey(ClusterId.doorLock, false, 0x00), lockEncryption],
  [commandKey(ClusterId.doorLock, false, 0x01), lockEncryption],
]);
