// The options that `sniff` and `survey` share.
import { InvalidArgumentError, Option } from "commander";
import { FIRMWARE_NAMES, type FirmwareName, type StickSettings } from "../../captures/sniffers/settings.ts";
import { wholeNumber } from "./options.ts";

export interface StickOptions {
  port?: string;
  firmware?: FirmwareName;
  baud?: number;
}

export const portOption = (): Option =>
  new Option("--port <path>", 'the stick\'s serial port; "zigscope ports" lists them');

export const firmwareOption = (): Option =>
  new Option("--firmware <name>", "the stick's firmware; found by probing unless given").choices(FIRMWARE_NAMES);

export const baudOption = (): Option =>
  new Option("--baud <rate>", "in place of the firmware's usual rate").argParser(wholeNumber(1200, 12_000_000));

export const stickSettings = (port: string, { firmware, baud }: StickOptions): StickSettings => ({
  port,
  firmware,
  baudRate: baud,
});

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError("It must be a number above 0.");
}
