// What a port's USB id and strings suggest. Most sticks show the id of a common bridge chip, so the strings come first.
import type { FirmwareName } from "./settings.ts";

export interface KnownStick {
  /** Without one, the strings alone decide. */
  usbId?: string;
  /** Tried on the maker, the product and the system's name for the device, with `_` read as a space. */
  strings?: RegExp;
  title: string;
  /** The likeliest. */
  firmware?: FirmwareName;
  baudRate?: number;
  /** It is sold to run a network. */
  coordinator?: true;
  /** What it takes to sniff with it, for when it does not answer. */
  advice?: string;
}

const EMBER_ADVICE =
  "If it is a spare, it sniffs as it is with --firmware ember. That restarts its chip, so it is never tried unasked";
export const SLOW_ADAPTER_ADVICE =
  "The CP2102 on some boards, such as the red ZiGate, stops at 921,600 baud. Connect the module through an FT232 adapter";
const JN516X_ADVICE =
  "A JN516x needs a sniffer image, such as JennicSniffer, and to be plugged in again after flashing";
const ZSTACK_ADVICE = "Z-Stack cannot sniff. A spare one can, with TI's Packet Sniffer 2 flashed on it";

const ember = (strings: RegExp, name: string, baudRate?: number): KnownStick => ({
  strings,
  title: `${name}, with EmberZNet`,
  firmware: "ember",
  baudRate,
  coordinator: true,
  advice: EMBER_ADVICE,
});

const zstack = (strings: RegExp, name: string): KnownStick => ({
  strings,
  title: `${name}, with Z-Stack unless reflashed`,
  firmware: "ti",
  coordinator: true,
  advice: ZSTACK_ADVICE,
});

const zigate = (usbId: string, title: string, advice = JN516X_ADVICE): KnownStick => ({
  usbId,
  strings: /zigate/i,
  title,
  firmware: "nxp",
  coordinator: true,
  advice,
});

/** The first that fits. The strings are those by which zigbee-herdsman finds its adapters. */
const KNOWN: KnownStick[] = [
  ember(/\bZBT-2/i, "Home Assistant Connect ZBT-2", 460_800),
  ember(/SkyConnect|\bZBT-1/i, "Home Assistant SkyConnect or ZBT-1"),
  zstack(/sonoff.*cc26/i, "Sonoff dongle with a TI chip"),
  ember(/sonoff.*(mg2\d|max|lite)/i, "Sonoff dongle with an EFR32"),
  ember(/sonoff.*plus v2/i, "Sonoff ZBDongle-E"),
  { ...ember(/sonoff|itead/i, "Sonoff ZBDongle-E"), usbId: "1a86:55d4" },
  zstack(/sonoff.*plus/i, "Sonoff ZBDongle-P"),
  zstack(/SLZB-0\dp\d|SLZB-06\b/i, "SMLIGHT SLZB with a TI chip"),
  ember(/SLZB-0(6M|7)/i, "SMLIGHT SLZB-06M or SLZB-07"),
  zstack(/slae\.sh|electrolama|zigstar/i, "CC2652 stick"),
  {
    strings: /tubeszb|smlight|sonoff|itead|nabu casa/i,
    title: "Zigbee coordinator stick",
    coordinator: true,
    advice: `It may have an EFR32 and EmberZNet. ${EMBER_ADVICE}. With a TI chip, it needs TI's Packet Sniffer 2`,
  },
  {
    strings: /conbee|dresden/i,
    title: "ConBee, which sniffs through ZShark",
    coordinator: true,
    advice: "Run dresden elektronik's ZShark on a spare one, and take its frames with --udp 17754",
  },
  {
    usbId: "0451:16a8",
    title: "CC2531 with a coordinator image",
    coordinator: true,
    advice: "A spare one can sniff with TI's sniffer image flashed on it, and --firmware cc2531",
  },
  { usbId: "0451:16c8", title: "CC2538, with Z-Stack unless reflashed", coordinator: true },
  { usbId: "0451:16ae", title: "CC2531 with TI's sniffer image", firmware: "cc2531" },
  { usbId: "0403:6015", strings: /zigate/i, title: "ZiGate+, for which no sniffer image is known", coordinator: true },
  zigate("0403:6001", "ZiGate DIN"),
  zigate("067b:2303", "blue ZiGate USB"),
  zigate("10c4:ea60", "red ZiGate USB", `${JN516X_ADVICE}. ${SLOW_ADAPTER_ADVICE}`),
  { usbId: "0403:6001", strings: /NXP/i, title: "NXP JN516x dongle or board", firmware: "nxp", advice: JN516X_ADVICE },
  { usbId: "0403:6001", title: "FTDI FT232 adapter, perhaps on a JN516x", firmware: "nxp" },
  { usbId: "067b:2303", title: "PL2303 adapter, as on the blue ZiGate USB", firmware: "nxp" },
  { usbId: "0403:6015", title: "FTDI FT230X adapter, which many sticks have" },
  { usbId: "10c4:ea60", title: "CP210x adapter, which many sticks have" },
  { usbId: "1a86:55d4", title: "CH9102 adapter, which many sticks have" },
  { usbId: "1915:154b", title: "nRF Sniffer for 802.15.4", firmware: "nrf" },
  { strings: /openthread/i, title: "OpenThread device", firmware: "rcp", advice: "It needs OpenThread's RCP image" },
  {
    usbId: "303a:1001",
    title: "ESP32, on the chip's own USB",
    firmware: "rcp",
    advice: "An ESP32-C6 or H2 needs ESP-IDF's ot_rcp example, built with CONFIG_OPENTHREAD_RCP_USB_SERIAL_JTAG",
  },
  {
    usbId: "0451:bef3",
    title: "TI LaunchPad (XDS110); the first of its two ports is the sniffer's",
    firmware: "ti",
    advice: "It needs TI's Packet Sniffer 2",
  },
];

export function knownStick(usbId: string | null, ...strings: (string | null | undefined)[]): KnownStick | undefined {
  const text = strings.join(" ").replaceAll("_", " ");
  return KNOWN.find((stick) => (stick.usbId ?? usbId) === usbId && (stick.strings?.test(text) ?? true));
}
