// The options that `sniff` and `survey` share.
import { InvalidArgumentError, Option } from "commander";
import {
  ANY_USB_PORT,
  FIRMWARE_NAMES,
  type FirmwareName,
  type StickSettings,
} from "../../captures/sniffers/settings.ts";
import { wholeNumber } from "./options.ts";

export interface StickOptions {
  port?: string;
  firmware?: FirmwareName;
  baud?: number;
  rtscts?: boolean;
}

export const portOption = (): Option =>
  new Option("--port <path>", 'the stick\'s serial port, or tcp://HOST:PORT; "zigscope ports" lists them');

export const firmwareOption = (): Option =>
  new Option("--firmware <name>", "the stick's firmware; all but ember are found by probing").choices(FIRMWARE_NAMES);

export const baudOption = (): Option =>
  new Option("--baud <rate>", "in place of the firmware's usual rate").argParser(wholeNumber(1200, 12_000_000));

export const rtsctsOption = (): Option => new Option("--rtscts", "use hardware flow control");

/** Undefined when no stick is named. A CC2531 is found by its USB id, and needs no port. */
export function stickSettings({ port, firmware, baud, rtscts }: StickOptions): StickSettings | undefined {
  const found = port ?? (firmware === "cc2531" ? ANY_USB_PORT : undefined);
  return found === undefined ? undefined : { port: found, firmware, baudRate: baud, rtscts };
}

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError("It must be a number above 0.");
}
