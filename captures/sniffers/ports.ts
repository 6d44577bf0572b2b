import { realpath } from "node:fs/promises";
import { SnifferError } from "./intake.ts";
import type { FirmwareName, PortInfo } from "./settings.ts";

export const CP2102 = "10c4:ea60";

/** A JN516x has no USB of its own, so its ids are those of a bridge chip and prove nothing about the firmware. */
const KNOWN: { usbId: string; maker?: RegExp; suggests: string; firmware?: FirmwareName }[] = [
  { usbId: "0403:6001", maker: /NXP/i, suggests: "NXP JN516x dongle or board", firmware: "nxp" },
  { usbId: "0403:6001", maker: /ZiGate/i, suggests: "ZiGate DIN", firmware: "nxp" },
  { usbId: "0403:6001", suggests: "FTDI FT232 adapter, perhaps on a JN516x", firmware: "nxp" },
  { usbId: "0403:6015", suggests: "FTDI FT230X adapter, as on a ZiGate+, for which no sniffer image is known" },
  { usbId: "067b:2303", suggests: "PL2303 adapter, as on the blue ZiGate USB", firmware: "nxp" },
  { usbId: CP2102, suggests: "CP210x adapter, as on the red ZiGate USB; a CP2102 may not reach 1,000,000 baud" },
  { usbId: "1915:154b", suggests: "nRF Sniffer for 802.15.4", firmware: "nrf" },
  {
    usbId: "0451:bef3",
    suggests: "TI LaunchPad (XDS110); the first of its two ports is the sniffer's",
    firmware: "ti",
  },
];

interface SystemPort {
  path: string;
  vendorId?: string;
  productId?: string;
  manufacturer?: string;
  serialNumber?: string;
  pnpId?: string;
}

export function describePort({ path, vendorId, productId, manufacturer, serialNumber, pnpId }: SystemPort): PortInfo {
  const usbId = vendorId && productId ? `${vendorId}:${productId}`.toLowerCase() : null;
  const known = KNOWN.find((entry) => entry.usbId === usbId && (entry.maker?.test(`${manufacturer} ${pnpId}`) ?? true));
  return {
    path,
    usbId,
    manufacturer: manufacturer ?? null,
    serialNumber: serialNumber ?? null,
    suggests: known?.suggests ?? null,
    firmware: known?.firmware ?? null,
  };
}

/** The serial ports, the likeliest sniffers first. None of them is opened. */
export async function listPorts(): Promise<PortInfo[]> {
  const { SerialPort } = await import("serialport");
  const ports = await SerialPort.list().catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === "ENOENT" ? "udevadm is not installed" : error.message;
    throw new SnifferError(`cannot list the serial ports: ${cause}. A port can still be given by its name`);
  });
  const promise = (port: PortInfo): number => [port.firmware, port.suggests, port.usbId].filter(Boolean).length;
  return ports
    .map(describePort)
    .sort((a, b) => promise(b) - promise(a) || a.path.localeCompare(b.path, "en", { numeric: true }));
}

/** Finds `path` among `ports`, through a link such as /dev/serial/by-id/… or under macOS's other name for it. */
export async function findPort(ports: PortInfo[], path: string): Promise<PortInfo | undefined> {
  const name = (await realpath(path).catch(() => path)).replace("/dev/cu.", "/dev/tty.").toLowerCase();
  return ports.find((port) => port.path.toLowerCase() === name);
}
