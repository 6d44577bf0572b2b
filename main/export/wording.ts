import { counted } from "../../dissectors/notation.ts";
import type { ExportReport } from "./export.ts";
import type { KeyFrames, LostKey } from "./keys-in-export.ts";

export function keyWarning({ count, first }: KeyFrames): string {
  const frames = count === 1 ? `Frame ${first} carries a key` : `Frame ${first} and ${count - 1} more carry keys`;
  return `${frames}. Whoever gets this file may be able to read and control your network.`;
}

export function lostKeyWarning({ count, origin }: LostKey): string {
  return `${counted(count, "frame")} will not open without a key that stays behind (${origin}).`;
}

export const PCAP_WARNING =
  "pcap has no room for what the security headers said, so restarts, outages and the sniffer's losses may be judged differently in this file.";

/** What was done to the frames, a line each. */
export function describeChanges({ others, keptPlaces, commentsLeftOut, cleaned }: ExportReport): string[] {
  const { decrypted = 0, secrets = 0, undecrypted = 0, damaged = 0, addresses = 0, serialNumbers = 0 } = cleaned ?? {};
  const lines: [number, string][] = [
    [decrypted, `decrypted ${counted(decrypted, "frame")}`],
    [secrets, `blanked keys, PINs or codes in ${counted(secrets, "frame")}`],
    [undecrypted, `blanked the payload of ${counted(undecrypted, "frame")} that no key opens`],
    [damaged, `blanked ${counted(damaged, "damaged frame")}`],
    [addresses, `replaced ${counted(addresses, "IEEE address or network id", "IEEE addresses and network ids")}`],
    [serialNumbers, `blanked serial numbers in ${counted(serialNumbers, "frame")}`],
    [others, `${keptPlaces ? "emptied" : "left out"} ${counted(others, "record")} with no 802.15.4`],
    [commentsLeftOut, `left out ${counted(commentsLeftOut, "comment")}`],
  ];
  return lines.filter(([count]) => count > 0).map(([, line]) => line);
}
