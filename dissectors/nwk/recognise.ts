import { type Dissection, leaveBody, leaveForeign } from "../dissection.ts";
import { Depth } from "../field.ts";
import { dissectGreenPower } from "../green-power/frame.ts";
import { ABSENT, NwkType } from "../packet.ts";
import { dissectNwk } from "./frame.ts";

const GREEN_POWER_VERSION = 3;
const SHORTEST_NWK_HEADER = 8;

/** Decides whose a MAC data frame's payload is. Nothing in the frame says so. */
export function dissectMacPayload(dissection: Dissection): void {
  const { reader, packet, knowledge } = dissection;
  if (reader.depth < Depth.nwk) return;
  if (reader.remaining === 0) {
    leaveBody(dissection, undefined);
    return;
  }
  const first = reader.bytes[reader.offset];
  const type = first & 3;
  const version = (first >> 2) & 0x0f;
  const { mac } = packet;

  if (
    version === GREEN_POWER_VERSION &&
    type < 2 &&
    mac.source === ABSENT &&
    (mac.destinationIeee !== undefined || mac.destination === 0xffff)
  ) {
    dissectGreenPower(dissection);
    return;
  }
  const plausible =
    type === NwkType.interPan ? first === 0x0b : (version === 1 || version === 2) && type < 2 && mac.source !== ABSENT;
  if (dissection.opening === undefined && packet.sound) {
    knowledge.networks.count(
      packet.pan,
      plausible && (type === NwkType.interPan || reader.remaining >= SHORTEST_NWK_HEADER),
    );
  }
  // A few frames of another protocol look like Zigbee by chance, so the rest of their PAN has a say.
  if (
    plausible &&
    (dissection.opening === undefined || dissection.opening.nwkKey || !knowledge.networks.isForeign(packet.pan))
  ) {
    dissectNwk(dissection);
  } else leaveForeign(dissection, isSixLowpan(first) ? "Probably 6LoWPAN" : "Another protocol on 802.15.4");
}

/** The dispatch values of RFC 4944 and RFC 6282: IPv6, compressed IPv6, first and later fragments. */
function isSixLowpan(dispatch: number): boolean {
  return dispatch === 0x41 || (dispatch & 0xe0) === 0x60 || (dispatch & 0xd8) === 0xc0;
}
