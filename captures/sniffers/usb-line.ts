// The CC2531 sniffer is no serial port. It is reached through the `usb` package, which is an optional dependency.
import type { VendorRequests } from "./firmwares/cc2531.ts";
import { SnifferError } from "./intake.ts";
import type { Line } from "./line.ts";
import { ANY_USB_PORT } from "./settings.ts";

interface ControlSetup {
  requestType: "vendor";
  recipient: "device";
  request: number;
  value: number;
  index: number;
}

/** What is used of the package's WebUSB device. It is spelt out so that zigscope compiles without the package. */
interface UsbDevice {
  vendorId: number;
  productId: number;
  bus: string;
  ports: number[];
  open(): Promise<void>;
  close(): Promise<void>;
  selectConfiguration(value: number): Promise<void>;
  claimInterface(number: number): Promise<void>;
  releaseInterface(number: number): Promise<void>;
  controlTransferIn(setup: ControlSetup, length: number): Promise<{ data?: DataView }>;
  controlTransferOut(setup: ControlSetup, data: Uint8Array): Promise<unknown>;
  transferIn(endpoint: number, length: number, timeoutMs: number): Promise<{ data?: DataView }>;
}

const TEXAS_INSTRUMENTS = 0x0451;
const Product = { sniffer: 0x16ae, coordinator: 0x16a8 };
const BULK_ENDPOINT = 3;
/** One USB packet. A longer read that timed out half full would be cancelled, and its bytes dropped. */
const PACKET_BYTES = 64;
const READ_MS = 250;
const PACKAGE: string = "usb";

async function texasInstrumentsDevices(): Promise<UsbDevice[]> {
  let devices: () => Promise<UsbDevice[]>;
  try {
    const { usb } = await import(/* @vite-ignore */ PACKAGE);
    devices = () => usb.getDevices();
  } catch {
    throw new SnifferError(
      'a CC2531 needs the package "usb", which is not installed or does not load here. Run "npm install usb@3" in ' +
        "zigscope's folder, or install zigscope again without --omit=optional",
    );
  }
  const all = await devices().catch((error: Error) => {
    throw new SnifferError(`cannot list the USB devices: ${error.message}`);
  });
  return all.filter(({ vendorId }) => vendorId === TEXAS_INSTRUMENTS);
}

/** By its socket, which stays the same when it is plugged in again. These sticks have no serial number. */
const portOf = ({ bus, ports }: UsbDevice): string => `${ANY_USB_PORT}:${bus.replace(/^0+\B/, "")}-${ports.join(".")}`;

/** The ports of the CC2531 sniffers that are connected: none without the package. */
export async function listUsbSniffers(): Promise<string[]> {
  const devices = await texasInstrumentsDevices().catch(() => []);
  return devices.filter(({ productId }) => productId === Product.sniffer).map(portOf);
}

export class UsbLine implements Line, VendorRequests {
  readonly lost: Promise<void>;
  isOpen = true;
  onData: (chunk: Buffer) => void = () => {};
  readonly #device: UsbDevice;

  static async open(port: string): Promise<UsbLine> {
    const devices = await texasInstrumentsDevices();
    const device = devices.find(
      (each) => each.productId === Product.sniffer && [ANY_USB_PORT, portOf(each)].includes(port),
    );
    if (!device) throw notFound(port, devices);
    try {
      await device.open();
      await device.selectConfiguration(1);
      await device.claimInterface(0);
    } catch (error) {
      await device.close().catch(() => {});
      throw usbFault(portOf(device), error as Error);
    }
    return new UsbLine(device);
  }

  private constructor(device: UsbDevice) {
    this.#device = device;
    this.lost = this.#read();
  }

  async tell(request: number, index: number, ...data: number[]): Promise<boolean> {
    return this.#device.controlTransferOut(setup(request, index), Uint8Array.from(data)).then(
      () => true,
      () => false,
    );
  }

  async query(request: number, length: number): Promise<Buffer | undefined> {
    const result = await this.#device.controlTransferIn(setup(request, 0), length).catch(() => undefined);
    return result?.data && bytesOf(result.data);
  }

  /** The stick takes vendor requests only. */
  write(): void {}

  close(): Promise<void> {
    this.isOpen = false;
    return this.lost;
  }

  async #read(): Promise<void> {
    const device = this.#device;
    while (this.isOpen) {
      try {
        const { data } = await device.transferIn(BULK_ENDPOINT, PACKET_BYTES, READ_MS);
        if (data?.byteLength) this.onData(bytesOf(data));
      } catch (error) {
        // A read that times out is cancelled.
        if (!/cancel|timed? ?out/i.test((error as Error).message)) this.isOpen = false;
      }
    }
    await device.releaseInterface(0).catch(() => {});
    await device.close().catch(() => {});
  }
}

const setup = (request: number, index: number): ControlSetup => ({
  requestType: "vendor",
  recipient: "device",
  request,
  value: 0,
  index,
});

const bytesOf = ({ buffer, byteOffset, byteLength }: DataView): Buffer => Buffer.from(buffer, byteOffset, byteLength);

function notFound(port: string, devices: UsbDevice[]): SnifferError {
  const has = (product: number): boolean => devices.some(({ productId }) => productId === product);
  if (has(Product.sniffer))
    return new SnifferError(`there is no CC2531 at ${port}. "zigscope ports" lists where it is`);
  if (!has(Product.coordinator))
    return new SnifferError("no CC2531 sniffer (USB id 0451:16ae) is connected. Plug it in");
  return new SnifferError(
    "the CC2531 that is connected runs a coordinator image (USB id 0451:16a8), which cannot sniff. " +
      "It takes a spare one, with TI's sniffer image",
  );
}

/** The package gives no error codes, only the system's words. */
function usbFault(port: string, { message }: Error, platform = process.platform): SnifferError {
  if (/busy/i.test(message))
    return new SnifferError(`the CC2531 at ${port} is in use by another program. Stop that first`);
  const fault = `cannot open the CC2531 at ${port}: ${message}`;
  if (platform === "win32") return new SnifferError(`${fault}. It needs the WinUSB driver, which Zadig installs`);
  if (platform !== "linux" || !/permission|denied/i.test(message))
    return new SnifferError(`${fault}. Unplug the stick and try again`);
  return new SnifferError(
    `no permission to open the CC2531 at ${port}. Put this line in /etc/udev/rules.d/70-cc2531.rules, and plug it in ` +
      'again: SUBSYSTEM=="usb", ATTR{idVendor}=="0451", ATTR{idProduct}=="16ae", GROUP="dialout", TAG+="uaccess"',
  );
}
