// What can be asked of a sniffer and what it tells of itself: plain data, which the window shares.

export const FIRMWARE_TITLES = {
  nxp: "NXP JennicSniffer",
  jerome: "Jerome-PS JN516xSniffer",
  sensniff: "sensniff",
  nrf: "nRF Sniffer for 802.15.4",
  ti: "TI Packet Sniffer 2",
  ember: "EmberZNet",
  rcp: "OpenThread RCP",
  cc2531: "TI CC2531 sniffer",
};
export type FirmwareName = keyof typeof FIRMWARE_TITLES;
export const FIRMWARE_NAMES = Object.keys(FIRMWARE_TITLES) as FirmwareName[];

export const CHANNELS = Array.from({ length: 16 }, (_, index) => 11 + index);

/** Every router sends a Link Status about every 15 s, so in this many seconds any network in reach is heard. */
export const SURVEY_DWELL_S = 16;

export const silenceAdvice = (channel: number): string =>
  `nothing heard on channel ${channel}, though the stick answers. Survey the channels to find your network's, ` +
  "and move the stick closer";

/** The first CC2531 sniffer that is connected. `usb:1-2` is the one in that socket. */
export const ANY_USB_PORT = "usb";

export function carrierOf(port: string): "serial" | "tcp" | "usb" {
  if (/^tcp:/i.test(port)) return "tcp";
  return port === ANY_USB_PORT || port.startsWith(`${ANY_USB_PORT}:`) ? "usb" : "serial";
}

export interface StickSettings {
  /** A serial port, `tcp://HOST:PORT`, or a CC2531's. */
  port: string;
  /** Found by probing unless given. */
  firmware?: FirmwareName;
  /** In place of the firmware's usual rates. */
  baudRate?: number;
  /** Hardware flow control. */
  rtscts?: boolean;
}

export type SnifferSettings =
  | ({ kind: "serial"; channel: number } & StickSettings)
  | { kind: "udp"; port: number; host?: string }
  /** `-` is standard input. */
  | { kind: "pipe"; path: string }
  /** A speed of 0 is as fast as possible. */
  | { kind: "replay"; path: string; speed: number };

export interface SnifferStatus {
  phase: "connecting" | "listening" | "unplugged" | "stopped";
  /** Such as `NXP JennicSniffer on /dev/ttyUSB0, channel 15`. */
  description: string;
  /** All that came from the source, frames or not. */
  bytes: number;
  frames: number;
  /** Frames damaged in the air. They count among `frames`. */
  badFcs: number;
  /** Bytes damaged on the way from the sniffer, which belong to no frame. */
  skippedBytes: number;
  /** How often frames are known to have been lost: the stick overflowed, restarted or was away. */
  losses: number;
}

export interface PortInfo {
  path: string;
  /** `0403:6001` */
  usbId: string | null;
  manufacturer: string | null;
  serialNumber: string | null;
  /** What the USB id and strings suggest. */
  suggests: string | null;
  /** The likeliest firmware. */
  firmware: FirmwareName | null;
  product: string | null;
  /** Where this product's differs from the firmware's usual rate. */
  baudRate: number | null;
  /** The product is sold to run a network, and may be doing so. */
  coordinator: boolean;
  /** What it takes to sniff with it. */
  advice: string | null;
}
