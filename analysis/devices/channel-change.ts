import { Zdp } from "../../dissectors/ids.ts";
import { numberOf } from "../../dissectors/layout/item.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { isBroadcast } from "../../dissectors/packet.ts";

/** In place of a scan duration, this asks for a change of channel. */
const CHANGE_CHANNEL = 0xfe;

/** The channel to which a broadcast Mgmt_NWK_Update_req orders its network. */
export function orderedChannel(packet: Packet): number | undefined {
  const { protocol, aps, nwk } = packet;
  if (protocol !== "zdp" || aps.cluster !== Zdp.networkUpdate || !isBroadcast(nwk.destination)) return undefined;
  const mask = numberOf(packet.body(), "channels");
  return mask && numberOf(packet.body(), "scanDuration") === CHANGE_CHANNEL ? 31 - Math.clz32(mask) : undefined;
}
