import { endsInFcs } from "../fcs.ts";
import { type CapturedFrame, Wrapper } from "../frame.ts";
import { NXP_SNIFFER_PORT, unwrapNxpDatagram, unwrapZep, ZEP_PORT } from "./datagrams.ts";
import { bigEndian16 } from "./unwrapper.ts";

const EtherType = { ipv4: 0x0800, ipv6: 0x86dd, vlan: 0x8100, outerVlan: 0x88a8, wpan: 0x809a, linuxWpan: 0x00f6 };
const UDP = 17;

export function unwrapEthernet(frame: CapturedFrame): boolean {
  frame.wrappers |= Wrapper.ethernet;
  return unwrapEtherType(frame, frame.start + 12, frame.start + 14);
}

export function unwrapLinuxCooked(frame: CapturedFrame): boolean {
  frame.wrappers |= Wrapper.linuxCooked;
  return unwrapEtherType(frame, frame.start + 14, frame.start + 16);
}

export function unwrapLinuxCooked2(frame: CapturedFrame): boolean {
  frame.wrappers |= Wrapper.linuxCooked;
  return unwrapEtherType(frame, frame.start, frame.start + 20);
}

/** The address family's number and byte order differ between systems; the IP header says the same thing. */
export function unwrapLoopback(frame: CapturedFrame): boolean {
  frame.wrappers |= Wrapper.loopback;
  frame.start += 4;
  return unwrapIp(frame);
}

function unwrapEtherType(frame: CapturedFrame, typeAt: number, payload: number): boolean {
  let type = bigEndian16(frame.buffer, typeAt);
  frame.start = payload;
  while ((type === EtherType.vlan || type === EtherType.outerVlan) && frame.start < frame.end) {
    type = bigEndian16(frame.buffer, frame.start + 2);
    frame.start += 4;
    frame.wrappers |= Wrapper.vlan;
  }
  if (frame.start >= frame.end) return false;
  if (type === EtherType.wpan || type === EtherType.linuxWpan) return true;
  return (type === EtherType.ipv4 || type === EtherType.ipv6) && unwrapIp(frame);
}

export function unwrapIp(frame: CapturedFrame): boolean {
  const { buffer, start } = frame;
  const version = buffer[start] >> 4;
  frame.wrappers |= version === 6 ? Wrapper.ipv6 : Wrapper.ipv4;
  if (version === 6) return buffer[start + 6] === UDP && unwrapUdp(frame, start + 40);
  const isFragment = (bigEndian16(buffer, start + 6) & 0x3fff) !== 0;
  return (
    version === 4 && buffer[start + 9] === UDP && !isFragment && unwrapUdp(frame, start + (buffer[start] & 15) * 4)
  );
}

function unwrapUdp(frame: CapturedFrame, at: number): boolean {
  const { buffer } = frame;
  frame.start = at + 8;
  // Ethernet pads short packets.
  frame.end = Math.min(frame.end, at + bigEndian16(buffer, at + 4));
  if (frame.start >= frame.end) return false;
  const source = bigEndian16(buffer, at);
  const destination = bigEndian16(buffer, at + 2);
  const datagramEnd = frame.end;
  // Both tools let the user choose a port. On another than the usual one, it takes more to be believed.
  if (unwrapZep(frame))
    return source === ZEP_PORT || destination === ZEP_PORT || (frame.trailer !== "none" && frame.end === datagramEnd);
  if (!unwrapNxpDatagram(frame)) return false;
  return source === NXP_SNIFFER_PORT || destination === NXP_SNIFFER_PORT || endsInFcs(buffer, frame.start, frame.end);
}
