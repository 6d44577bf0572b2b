import { bytesOfHex } from "../notation.ts";
import { ABSENT, type Packet } from "../packet.ts";
import { NONCE_SIZE } from "../security/ccm.ts";

/** A Green Power device's source ID, or its IEEE address. */
export type GpdId = number | string;

/** The device that a Green Power frame is from or for. */
export function deviceOf({ gpSourceId, mac }: Packet, toDevice: boolean): GpdId | undefined {
  if (gpSourceId !== ABSENT) return gpSourceId;
  return toDevice ? mac.destinationIeee : mac.sourceIeee;
}

export function nonceOf(device: GpdId, counter: number, toDevice: boolean): Uint8Array {
  const nonce = new Uint8Array(NONCE_SIZE);
  const view = new DataView(nonce.buffer);
  if (typeof device === "string") nonce.set(bytesOfHex(device).reverse());
  else {
    view.setUint32(0, toDevice ? 0 : device, true);
    view.setUint32(4, device, true);
  }
  view.setUint32(8, counter, true);
  nonce[12] = toDevice && typeof device === "string" ? 0xc5 : 0x05;
  return nonce;
}
