import { type CapturedFrame, Wrapper } from "../frame.ts";
import { unwrapEthernet, unwrapIp, unwrapLinuxCooked, unwrapLinuxCooked2, unwrapLoopback } from "./network.ts";
import { unwrapTap } from "./tap.ts";
import { littleEndian16, type Unwrapper } from "./unwrapper.ts";

export const LinkType = { wpanWithFcs: 195, wpanWithoutFcs: 230, wpanTap: 283, upperPdu: 252 } as const;

interface LinkTypeInfo {
  name: string;
  unwrap?: Unwrapper;
  /** Nothing but 802.15.4 comes this way, so records are short. */
  wpanOnly?: boolean;
}

/** The JN516xSniffer firmware mixes status notices in with its frames. They begin with a reserved frame type. */
function unwrapWithFcs({ buffer, start, end }: CapturedFrame): boolean {
  if (buffer[start] !== 0x07 || buffer[start + 1] !== 0x00) return true;
  return !(buffer[start + 2] === 0 ? end - start === 8 : buffer[start + 2] === 1 && buffer[end - 1] === 0);
}

function unwrapWithoutFcs(frame: CapturedFrame): boolean {
  frame.trailer = "none";
  return true;
}

/** Preamble, start-of-frame delimiter and length come first. */
function unwrapPhy(frame: CapturedFrame): boolean {
  frame.wrappers |= Wrapper.phy;
  frame.start += 6;
  return frame.start < frame.end;
}

/** KillerBee writes this when asked for signal strength or position. */
function unwrapPpi(frame: CapturedFrame): boolean {
  const { buffer, start } = frame;
  const inner = littleEndian16(buffer, start + 4);
  frame.wrappers |= Wrapper.ppi;
  frame.start += littleEndian16(buffer, start + 2);
  if (frame.start < start + 8 || frame.start >= frame.end) return false;
  return inner === LinkType.wpanWithFcs || (inner === LinkType.wpanWithoutFcs && unwrapWithoutFcs(frame));
}

const LINK_TYPES: Record<number, LinkTypeInfo> = {
  [LinkType.wpanWithFcs]: { name: "802.15.4", unwrap: unwrapWithFcs, wpanOnly: true },
  [LinkType.wpanWithoutFcs]: { name: "802.15.4", unwrap: unwrapWithoutFcs, wpanOnly: true },
  [LinkType.wpanTap]: { name: "802.15.4 TAP", unwrap: unwrapTap, wpanOnly: true },
  215: { name: "802.15.4 PHY", unwrap: unwrapPhy, wpanOnly: true },
  192: { name: "PPI", unwrap: unwrapPpi },
  0: { name: "loopback", unwrap: unwrapLoopback },
  108: { name: "loopback", unwrap: unwrapLoopback },
  1: { name: "Ethernet", unwrap: unwrapEthernet },
  101: { name: "IP", unwrap: unwrapIp },
  228: { name: "IPv4", unwrap: unwrapIp },
  229: { name: "IPv6", unwrap: unwrapIp },
  113: { name: "Linux cooked", unwrap: unwrapLinuxCooked },
  276: { name: "Linux cooked", unwrap: unwrapLinuxCooked2 },
  105: { name: "Wi-Fi" },
  119: { name: "Wi-Fi" },
  127: { name: "Wi-Fi" },
  187: { name: "Bluetooth" },
  201: { name: "Bluetooth" },
  251: { name: "Bluetooth LE" },
  256: { name: "Bluetooth LE" },
  272: { name: "Bluetooth LE" },
  189: { name: "USB" },
  220: { name: "USB" },
  249: { name: "USB" },
  227: { name: "CAN" },
  261: { name: "Z-Wave" },
  262: { name: "Z-Wave" },
  270: { name: "LoRa" },
};

export const isUserLinkType = (type: number): boolean => type >= 147 && type <= 162;

export function linkTypeInfo(type: number): LinkTypeInfo {
  return LINK_TYPES[type] ?? { name: isUserLinkType(type) ? "user-defined" : "unknown" };
}
