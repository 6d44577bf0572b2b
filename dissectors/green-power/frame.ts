// The frames of Green Power devices (GPDs), which have a stub in place of the NWK header, and no APS layer.

import { type Dissection, leaveBody } from "../dissection.ts";
import { bitsOf, Depth, headerFields } from "../field.ts";
import { GpControl, GpExtendedControl } from "../frame-control.ts";
import { commandTable } from "../layout/shape.ts";
import { hex8 as hexByte } from "../notation.ts";
import { ABSENT, KeyId } from "../packet.ts";
import { MIC_SIZE, openCcm } from "../security/ccm.ts";
import { NoteTag } from "../security/export-note.ts";
import { dissectNotedSecurity } from "../security/header.ts";
import type { Key } from "../security/keyring.ts";
import { GPD_COMMANDS } from "./commands.ts";
import { SECURITY_LEVELS } from "./commissioning.ts";
import { deviceOf, nonceOf } from "./nonce.ts";

const FrameType = { data: 0, maintenance: 1 } as const;
const Application = { sourceId: 0, ieee: 2 } as const;
const Level = { none: 0, short: 1, signed: 2, encrypted: 3 } as const;

const { protocol, decimal, hex8, hex16, hex32, bytes, text, flag } = headerFields(Depth.nwk);
const GP = {
  protocol: protocol("zbee_nwk_gp", "Green Power"),
  control: hex8("zbee_nwk_gp.fcf", "Frame control", {
    bits: [
      hex8("zbee_nwk_gp.frame_type", "Frame type", {
        mask: GpControl.frameType,
        values: { 0: "Data", 1: "Maintenance" },
      }),
      decimal("zbee_nwk_gp.proto_version", "Protocol version", { mask: GpControl.version }),
      flag("zbee_nwk_gp.auto_commissioning", "Auto-commissioning", GpControl.autoCommissioning),
      flag("zbee_nwk_gp.fc_extension", "Has extended frame control", GpControl.extended),
    ],
  }),
  extension: hex8("zbee_nwk_gp.fc_ext", "Extended frame control", {
    bits: [
      hex8("zbee_nwk_gp.fc_ext_app_id", "Addressed by", {
        mask: GpExtendedControl.application,
        values: { 0: "Source ID", 2: "IEEE address" },
      }),
      hex8("zbee_nwk_gp.fc_ext_security_level", "Security level", {
        mask: GpExtendedControl.securityLevel,
        values: SECURITY_LEVELS,
      }),
      flag("zbee_nwk_gp.fc_ext_security_key", "Individual key", GpExtendedControl.individualKey),
      flag("zbee_nwk_gp.fc_ext_rxaftertx", "Receives after sending", GpExtendedControl.receivesAfterSending),
      hex8("zbee_nwk_gp.fc_ext_direction", "Direction", {
        mask: GpExtendedControl.toDevice,
        values: { 0: "From the device", 1: "To the device" },
      }),
    ],
  }),
  sourceId: hex32("zbee_nwk_gp.source_id", "Source ID"),
  endpoint: decimal("zbee_nwk_gp.endpoint", "Endpoint"),
  counter: decimal("zbee_nwk_gp.security_frame_counter", "Frame counter"),
  shortMic: hex16("zbee_nwk_gp.security_mic2", "MIC"),
  mic: hex32("zbee_nwk_gp.security_mic4", "MIC"),
  keyOrigin: text("zbee_nwk_gp.decryption_key", "Key from"),
  encrypted: bytes("zbee_nwk_gp.encrypted_payload", "Encrypted payload"),
  command: hex8("zbee_nwk_gp.command_id", "Command"),
};

export const GPD_TABLE = commandTable(GP.command, GPD_COMMANDS, "gp");

export function dissectGreenPower(dissection: Dissection): void {
  const { reader, packet } = dissection;
  const start = reader.offset;
  packet.protocol = "gp";
  packet.gpSourceId = ABSENT;
  reader.layer(GP.protocol);
  const control = reader.uint8(GP.control);
  const extension = control & GpControl.extended ? reader.uint8(GP.extension) : 0;
  const application = extension & GpExtendedControl.application;
  if (application === Application.ieee) reader.uint8(GP.endpoint);
  else if (application !== Application.sourceId) {
    reader.problem("note", `Green Power application ${application} has no public frame format`);
    leaveBody(dissection, undefined);
    return;
  } else if ((control & GpControl.frameType) === FrameType.data || control & GpControl.extended)
    packet.gpSourceId = reader.uint32(GP.sourceId);

  const level = bitsOf(extension, GpExtendedControl.securityLevel);
  const counter = level >= Level.signed ? reader.uint32(GP.counter) : ABSENT;
  if (level === Level.none) dissectNotedSecurity(dissection, packet.nwk.security, NoteTag.nwkSecurity);
  else dissectMic(dissection, level);
  if (level === Level.encrypted && !decrypt(dissection, start, counter, (extension & GpExtendedControl.toDevice) !== 0))
    return;

  const id = reader.uint8(GP.command);
  const command = GPD_TABLE.get(id);
  if (command === undefined)
    reader.problem("note", `Unknown Green Power command ${hexByte(id)}`, reader.offset - 1, reader.offset);
  leaveBody(dissection, command);
}

/** Reads the MIC from the frame's end, and leaves the reader with what lies before it. */
function dissectMic({ reader }: Dissection, level: number): void {
  const size = level === Level.short ? 2 : MIC_SIZE;
  const payloadStart = reader.take(size, GP.mic.label);
  reader.offset = reader.end - size;
  if (level === Level.short) reader.uint16(GP.shortMic);
  else reader.uint32(GP.mic);
  reader.offset = payloadStart;
  reader.end -= size;
}

/** Returns whether the payload is now readable. The outcome is kept as NWK security, so that a later key reaches it. */
function decrypt(dissection: Dissection, start: number, counter: number, toDevice: boolean): boolean {
  const { reader, packet, decrypted } = dissection;
  const { security } = packet.nwk;
  security.keyId = KeyId.link;
  security.keySequence = ABSENT;
  security.counter = counter;
  security.start = security.payloadStart = reader.offset;
  security.payloadEnd = reader.end;
  security.key = decrypted ? decrypted.nwkKey : findKey(dissection, start, toDevice);
  security.keyNumber = security.key?.id ?? 0;
  security.state = security.key ? "opened" : "no-key";
  if (security.key) reader.add(GP.keyOrigin, security.key.entry.origin, reader.offset, reader.offset);
  else reader.addBytes(GP.encrypted, reader.offset, reader.end);
  return security.key !== undefined;
}

function findKey({ packet, knowledge }: Dissection, start: number, toDevice: boolean): Key | undefined {
  const { counter, payloadStart, payloadEnd } = packet.nwk.security;
  const device = deviceOf(packet, toDevice);
  if (device === undefined) return undefined;
  const nonce = nonceOf(device, counter, toDevice);
  const fits = (key: Key): boolean =>
    openCcm(key.schedule(KeyId.link), nonce, packet.bytes, start, payloadStart, payloadEnd);
  return knowledge.keyring.search(`Green Power ${device}`, KeyId.link, ABSENT, !packet.sound, fits);
}
