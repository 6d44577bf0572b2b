import { hex16 } from "../../dissectors/notation.ts";
import { ABSENT } from "../../dissectors/packet.ts";
import type { NetworkDiagnosis, Verdict } from "./diagnosis.ts";

export interface NetworkJson {
  /** Its latest PAN id. */
  pan: string;
  formerPans: string[];
  extendedPan: string | null;
  channel: number | null;
  own: boolean;
  devices: number;
  frames: number;
  verdict: Verdict;
}

export function networkJson({ network, own, members, verdict }: NetworkDiagnosis): NetworkJson {
  const { channel } = network.current;
  return {
    pan: hex16(network.pan),
    formerPans: network.formerPans.map(hex16),
    extendedPan: network.extendedPan ?? null,
    channel: channel === ABSENT ? null : channel,
    own,
    devices: members.length,
    frames: network.frames,
    verdict,
  };
}
