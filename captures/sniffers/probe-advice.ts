// Says why no sniffer answered, with the advice that fits the stick at hand.
import type { CoordinatorProtocol } from "./coordinator-protocols.ts";
import { SLOW_ADAPTER_ADVICE } from "./known-sticks.ts";
import { carrierOf, FIRMWARE_TITLES, type FirmwareName, type PortInfo, type StickSettings } from "./settings.ts";

export interface Evidence {
  bytes: number;
  refusedRates: Set<number>;
  protocol?: CoordinatorProtocol;
}

const MEGABAUD = 1_000_000;
const FLASHED =
  "Check that it is the right port, that the image is flashed, and that the stick was plugged in again since";

const ADVICE: Record<FirmwareName, string> = {
  nxp: `${FLASHED}. NXP's firmware needs 1,000,000 baud. ${SLOW_ADAPTER_ADVICE}`,
  sensniff: FLASHED,
  jerome: FLASHED,
  nrf: FLASHED,
  ti: `${FLASHED}. On a LaunchPad, take the first of its two ports`,
  ember: "It needs EmberZNet's coordinator (NCP) image, not a router or Thread image. --baud gives another rate",
  rcp: `${FLASHED}. --baud gives the rate that the image was built for`,
  cc2531: "Plug it in again",
};

export function whyNoSniffer(settings: StickSettings, evidence: Evidence, isOpen: boolean, usb?: PortInfo): string {
  const { port } = settings;
  const carrier = carrierOf(port);
  const firmware = carrier === "usb" ? "cc2531" : settings.firmware;
  if (!isOpen && carrier === "tcp") return `${port} closed the connection. Another program may be its one client`;
  if (!isOpen) return `${port} went away while it was being started. Check the cable, and plug the stick in again`;
  const { protocol, refusedRates, bytes } = evidence;
  if (protocol?.firmware)
    return (
      `${port} speaks ${protocol.title}. If it runs a network, it cannot also sniff. ` +
      `If it is a spare stick, name its firmware: --firmware ${protocol.firmware}`
    );
  if (protocol)
    return (
      `${port} speaks ${protocol.title}, and that firmware cannot sniff. Leave it as it is if it runs your network. ` +
      `For a spare stick: ${protocol.cure}`
    );

  const likeliest = firmware ?? usb?.firmware;
  const mayBeJn516x = likeliest ? likeliest === "nxp" || likeliest === "sensniff" : !usb?.coordinator;
  if (settings.baudRate && refusedRates.has(settings.baudRate))
    return `the adapter on ${port} cannot run at ${grouped(settings.baudRate)} baud`;
  if (likeliest && mayBeJn516x && refusedRates.has(MEGABAUD))
    return `the adapter on ${port} cannot run at ${grouped(MEGABAUD)} baud. ${SLOW_ADAPTER_ADVICE}`;

  const sought = firmware ? FIRMWARE_TITLES[firmware] : "any sniffer firmware";
  const symptom =
    bytes === 0
      ? `${port} is silent: no answer from ${sought}`
      : `${port} sent ${grouped(bytes)} bytes, but not as ${sought} would, so it runs other firmware or at another rate`;
  if (carrier === "tcp") return `${symptom}. Check the radio's firmware and baud rate in the stick's own settings`;
  if (usb?.advice && (!firmware || firmware !== usb.firmware))
    return `${symptom}. It looks like this: ${usb.suggests}. ${usb.advice}`;
  if (firmware) return `${symptom}. ${ADVICE[firmware]}`;
  const slow = mayBeJn516x && refusedRates.has(MEGABAUD) ? ". Its adapter is too slow for NXP's firmware" : "";
  return (
    `${symptom}${slow}. Check that it is the right port. A spare EmberZNet stick sniffs as it is with --firmware ember, ` +
    "which is never tried unasked. Others need a sniffer image, and to be plugged in again after flashing"
  );
}

const grouped = (number: number): string => number.toLocaleString("en-US");
