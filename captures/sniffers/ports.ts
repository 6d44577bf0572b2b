import { readFileSync, realpathSync } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { SnifferError } from "./intake.ts";
import { knownStick } from "./known-sticks.ts";
import { carrierOf, type PortInfo } from "./settings.ts";
import { listUsbSniffers } from "./usb-line.ts";

interface SystemPort {
  path: string;
  vendorId?: string;
  productId?: string;
  manufacturer?: string;
  product?: string;
  serialNumber?: string;
  /** On Linux, its name under /dev/serial/by-id, which is made of the maker and the product. */
  pnpId?: string;
}

export function describePort(port: SystemPort): PortInfo {
  const { path, vendorId, productId, manufacturer = null, product = null, serialNumber = null, pnpId } = port;
  const usbId = vendorId && productId ? `${vendorId}:${productId}`.toLowerCase() : null;
  const known = knownStick(usbId, manufacturer, product, pnpId);
  return {
    path,
    usbId,
    manufacturer,
    serialNumber,
    suggests: known?.title ?? null,
    firmware: known?.firmware ?? null,
    product,
    baudRate: known?.baudRate ?? null,
    coordinator: known?.coordinator ?? false,
    advice: known?.advice ?? null,
  };
}

/** The serial ports and CC2531 sniffers, the likeliest sniffers first. None of them is opened. */
export async function listPorts(): Promise<PortInfo[]> {
  const sniffers = (await listUsbSniffers()).map((path) => describePort({ path, vendorId: "0451", productId: "16ae" }));
  const serial = await listSerialPorts().catch((error: unknown) => {
    if (sniffers.length === 0) throw error;
    return [];
  });
  // What may run the user's network is never offered before another stick.
  const promise = (port: PortInfo): number =>
    port.coordinator ? 0.5 : [port.firmware, port.suggests, port.usbId].filter(Boolean).length;
  return [...sniffers, ...serial].sort(
    (a, b) => promise(b) - promise(a) || a.path.localeCompare(b.path, "en", { numeric: true }),
  );
}

export async function listSerialPorts(): Promise<PortInfo[]> {
  const { autoDetect } = await import("@serialport/bindings-cpp");
  const ports: SystemPort[] = await autoDetect()
    .list()
    .catch((error: NodeJS.ErrnoException) => {
      const cause = error.code === "ENOENT" ? "udevadm is not installed" : error.message;
      throw new SnifferError(`cannot list the serial ports: ${cause}. A port can still be given by its name`);
    });
  return Promise.all(ports.map(async (port) => describePort({ ...port, ...(await linuxUsbStrings(port.path)) })));
}

/** What is known of the serial port at `path`, which may be a link, or macOS's other name for it. */
export async function findPort(path: string): Promise<PortInfo | undefined> {
  if (carrierOf(path) !== "serial") return undefined;
  if (process.platform === "linux")
    return describePort({ path, pnpId: basename(path), ...(await linuxUsbStrings(path)) });
  const name = (await realpath(path).catch(() => path)).replace("/dev/cu.", "/dev/tty.").toLowerCase();
  return (await listSerialPorts().catch(() => [])).find((port) => port.path.toLowerCase() === name);
}

/** From the kernel, by the device's number: a container has no udev, and may give the port any name. */
async function linuxUsbStrings(path: string): Promise<Partial<SystemPort>> {
  try {
    const { rdev } = await stat(path);
    const numbers = `${(rdev >> 8) & 0xfff}:${(rdev & 0xff) | ((rdev >>> 12) & 0xfff00)}`;
    return usbStringsAbove(realpathSync(`/sys/dev/char/${numbers}`));
  } catch {
    return {};
  }
}

/** In sysfs, the USB device is the nearest folder above the port's that has a vendor id. */
export function usbStringsAbove(folder: string): Partial<SystemPort> {
  const read = (name: string): string | undefined => {
    try {
      return readFileSync(join(folder, name), "utf8").trim();
    } catch {
      return undefined;
    }
  };
  const vendorId = read("idVendor");
  if (!vendorId) return dirname(folder) === folder ? {} : usbStringsAbove(dirname(folder));
  const [productId, manufacturer, product, serialNumber] = ["idProduct", "manufacturer", "product", "serial"].map(read);
  return { vendorId, productId, manufacturer, product, serialNumber };
}
