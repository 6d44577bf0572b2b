import { ApsControl, GpExtendedControl, NwkControl } from "../../dissectors/frame-control.ts";
import { ABSENT, type Packet } from "../../dissectors/packet.ts";
import { MIC_SIZE } from "../../dissectors/security/ccm.ts";

const COUNTER_SIZE = 4;

/** Makes a copy of a packet's decrypted bytes read as if it had never been secured. Returns its new length. */
export function removeSecurity(packet: Packet, bytes: Uint8Array): number {
  const { nwk, aps } = packet;
  let { length } = packet;
  // Each layer's MIC ends the frame, once those inside it are gone.
  const remove = (start: number, end: number): void => {
    bytes.copyWithin(start, end, length);
    length -= end - start + MIC_SIZE;
  };
  if (aps.security.state === "opened") {
    bytes[aps.start] &= ~ApsControl.security;
    remove(aps.security.start, aps.security.payloadStart);
  }
  if (nwk.security.state !== "opened") return length;
  if (packet.protocol === "gp") {
    const counter = nwk.security.payloadStart - COUNTER_SIZE;
    // Between the extended frame control and the counter stands a source ID, or else an endpoint.
    bytes[counter - (packet.gpSourceId === ABSENT ? 1 : 4) - 1] &= ~GpExtendedControl.securityLevel;
    remove(counter, nwk.security.payloadStart);
  } else {
    bytes[nwk.start + 1] &= ~(NwkControl.security >> 8);
    remove(nwk.security.start, nwk.security.payloadStart);
  }
  return length;
}
