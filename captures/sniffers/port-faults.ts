// Why a serial port cannot be used, and what to do about it.
import { SnifferError } from "./intake.ts";

/** serialport gives no error codes, only the system's words, which differ between Windows and the rest. */
export function openingFault(path: string, { message }: Error, platform = process.platform): SnifferError {
  if (/no such (file|device)|file not found|not a directory/i.test(message))
    return new SnifferError(`there is no port ${path}. Plug the stick in; "zigscope ports" lists what is connected`);
  if (/cannot lock|busy|access denied/i.test(message)) return inUse(path, "another program");
  if (/permission denied|not permitted/i.test(message)) {
    const cure =
      platform === "linux"
        ? 'Join the group that owns it, usually with "sudo usermod -aG dialout $USER" (uucp on Arch), and log in again'
        : "Ask for read and write access to it";
    return new SnifferError(`no permission to open ${path}. ${cure}`);
  }
  if (/inappropriate ioctl/i.test(message)) return notAPort(path);
  return new SnifferError(`cannot open ${path}: ${message.replace(/^Error:? /, "")}. Unplug the stick and try again`);
}

export function notAPort(path: string): SnifferError {
  return new SnifferError(`${path} is not a serial port. "zigscope ports" lists those that are`);
}

export function inUse(path: string, holder: string): SnifferError {
  return new SnifferError(
    `${path} is in use by ${holder}. Stop that program first. If it runs your network (Zigbee2MQTT, ZHA), ` +
      "this is the coordinator, which cannot also sniff: that takes a second stick",
  );
}

/** `evidence` follows the port's name. `firmware` is the one to suggest, should the stick be a spare after all. */
export function notProbed(path: string, evidence: string, firmware = "NAME"): SnifferError {
  return new SnifferError(
    `${path} ${evidence}, and may be running a network, so nothing was sent to it. If it is a spare stick that no ` +
      `program uses, name its firmware: --firmware ${firmware}`,
  );
}
