import { type Dissection, leaveBody, leaveForeign } from "../dissection.ts";
import { bitsOf, Depth, inBits } from "../field.ts";
import { NwkControl, NwkVersion } from "../frame-control.ts";
import { dissectGreenPower } from "../green-power/frame.ts";
import { BROADCAST } from "../ids.ts";
import { ABSENT, NwkType } from "../packet.ts";
import { hasNoted, NoteTag } from "../security/export-note.ts";
import { dissectNwk } from "./frame.ts";

/** An inter-PAN frame sets nothing but its type and version. */
const INTER_PAN_CONTROL = NwkType.interPan | inBits(NwkVersion.zigbee2006, NwkControl.version);
const SHORTEST_NWK_HEADER_BYTES = 8;

/** Decides whose a MAC data frame's payload is. Nothing in the frame says so. */
export function dissectMacPayload(dissection: Dissection): void {
  const { reader, packet, knowledge } = dissection;
  if (reader.depth < Depth.nwk) return;
  if (reader.remaining === 0) {
    leaveBody(dissection, undefined);
    return;
  }
  const first = reader.bytes[reader.offset];
  const type = first & NwkControl.frameType;
  const version = bitsOf(first, NwkControl.version);
  const { mac } = packet;

  if (
    version === NwkVersion.greenPower &&
    type <= NwkType.command &&
    mac.source === ABSENT &&
    (mac.destinationIeee !== undefined || mac.destination === BROADCAST)
  ) {
    dissectGreenPower(dissection);
    return;
  }
  const isZigbeeVersion = version === NwkVersion.zigbee2004 || version === NwkVersion.zigbee2006;
  const plausible =
    type === NwkType.interPan
      ? first === INTER_PAN_CONTROL
      : isZigbeeVersion && type <= NwkType.command && mac.source !== ABSENT;
  const { decrypted } = dissection;
  if (decrypted === undefined && packet.sound) {
    knowledge.networks.count(
      packet.pan,
      plausible && (type === NwkType.interPan || reader.remaining >= SHORTEST_NWK_HEADER_BYTES),
    );
  }
  // A few frames of another protocol look like Zigbee by chance, so the rest of their PAN has a say.
  if (plausible && (decrypted === undefined || wasOpened(dissection) || !knowledge.networks.isForeign(packet.pan))) {
    dissectNwk(dissection);
  } else leaveForeign(dissection, isSixLowpan(first) ? "Probably 6LoWPAN" : "Another protocol on 802.15.4");
}

const wasOpened = ({ decrypted, packet: { frame } }: Dissection): boolean =>
  decrypted?.nwkKey !== undefined || hasNoted(frame.exportNote, NoteTag.nwkSecurity);

/** The dispatch values of RFC 4944 and RFC 6282: IPv6, compressed IPv6, first and later fragments. */
function isSixLowpan(dispatch: number): boolean {
  return dispatch === 0x41 || (dispatch & 0xe0) === 0x60 || (dispatch & 0xd8) === 0xc0;
}
