import type { Knowledge } from "./knowledge/knowledge.ts";
import type { Command } from "./layout/shape.ts";
import type { Packet } from "./packet.ts";
import type { Reader } from "./reader.ts";
import type { Key } from "./security/keyring.ts";
import type { Definitions } from "./zcl/definitions.ts";

/** What an earlier dissection of a frame decrypted, so that it need not be done again. */
export interface Decrypted {
  /** Where, in the frame's buffer, the copy with decrypted payloads begins. */
  start: number;
  nwkKey: Key | undefined;
  apsKey: Key | undefined;
}

/** A decryption that was done in bulk, before the frame was first dissected. Its MIC was right. */
export interface DecryptedAhead {
  /** 0 when there is none. */
  keyId: number;
  payloadStart: number;
  /** Where, in the frame's buffer, the decrypted copy begins. */
  start: number;
}

/** What each layer's dissector is given. */
export interface Dissection {
  readonly reader: Reader;
  readonly packet: Packet;
  readonly knowledge: Knowledge;
  readonly definitions: Definitions;
  readonly decrypted: Decrypted | undefined;
  readonly ahead: DecryptedAhead;
}

/** Ends dissection of the headers: the rest of the frame holds the fields of `command`, or plain bytes. */
export function leaveBody({ reader, packet }: Dissection, command: Command | undefined): void {
  packet.command = command;
  packet.bodyStart = reader.offset;
  packet.bodyEnd = reader.end;
}

/** Ends dissection of a frame that is 802.15.4, but not Zigbee. */
export function leaveForeign(dissection: Dissection, name: string): void {
  // Damage can make a Zigbee frame look like anything.
  if (dissection.packet.sound) {
    dissection.packet.protocol = "foreign";
    dissection.packet.foreignName = name;
  }
  leaveBody(dissection, undefined);
}
