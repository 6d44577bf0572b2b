// The console of a device built on Silicon Labs' application framework. It prints what the device received, and not from whom.
import { bytesOfHex } from "../../hex.ts";
import { zclHeader } from "../fields.ts";
import type { LogDialect, Transcript } from "../message.ts";

const RECEIVED =
  /^RX len \d+, ep (\w\w), clus (0x\w{4}) (?:\(.{0,80}?\) ?)?(?:mfgId (\w{4}) )?FC (\w\w) seq (\w\w) cmd (\w\w) payload\[([\da-f ]*)\]/i;

function readReceived(text: string, log: Transcript): boolean {
  const match = RECEIVED.exec(text);
  if (!match) return false;
  const [, endpoint, cluster, manufacturer, control, sequence, command, fields] = match;
  const hex = (digits: string): number => Number(`0x${digits}`);
  return log.message({
    incoming: true,
    peer: { name: "unknown sender" },
    destinationEndpoint: hex(endpoint),
    cluster: Number(cluster),
    payload: [
      ...zclHeader(hex(control), manufacturer ? hex(manufacturer) : undefined, hex(sequence), hex(command)),
      ...bytesOfHex(fields),
    ],
    selective: true,
  });
}

export const SILABS_CONSOLE: LogDialect = {
  name: "Silicon Labs console",
  kinds: [{ marker: /RX len \d{1,3}, ep /, read: readReceived }],
};
