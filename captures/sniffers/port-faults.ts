// Why a serial port cannot be used, and what to do about it.
import { readFile, stat } from "node:fs/promises";
import { SnifferError } from "./intake.ts";

export const SLOW_ADAPTER_CURE =
  "Some CP2102 boards, such as the red ZiGate's, stop at 921,600 baud. Connect the module through an FT232 adapter";

/** Opening a port changes its settings even when the lock then fails, which would upset a running coordinator. */
export async function checkBeforeOpening(path: string): Promise<void> {
  if (process.platform === "win32") {
    if (!/^(\\\\\.\\)?[\w-]+$/.test(path)) throw notAPort(path);
    return;
  }
  const device = await stat(path).catch((error: Error) => {
    throw openingFault(path, error);
  });
  if (!device.isCharacterDevice()) throw notAPort(path);
  const holder = await lockHolder(device.dev, device.ino);
  if (holder) throw inUse(path, holder);
}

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

function notAPort(path: string): SnifferError {
  return new SnifferError(`${path} is not a serial port. "zigscope ports" lists those that are`);
}

function inUse(path: string, holder: string): SnifferError {
  return new SnifferError(
    `${path} is in use by ${holder}. Stop that program first. If it runs your network (Zigbee2MQTT, ZHA), ` +
      "this is the coordinator, which cannot also sniff: that takes a second stick",
  );
}

/** Linux lists locks as `1: FLOCK ADVISORY WRITE pid major:minor:inode 0 EOF`. */
async function lockHolder(fileSystem: number, inode: number): Promise<string | undefined> {
  const locks = await readFile("/proc/locks", "utf8").catch(() => "");
  for (const [, pid, major, minor, locked] of locks.matchAll(/FLOCK +\w+ +\w+ +(\d+) (\w+):(\w+):(\d+)/g)) {
    const [high, low] = [major, minor].map((digits) => Number.parseInt(digits, 16));
    if (Number(locked) !== inode || ((high << 8) | (low & 0xff) | ((low & ~0xff) << 12)) !== fileSystem) continue;
    const name = await readFile(`/proc/${pid}/comm`, "utf8").catch(() => undefined);
    return name ? `${name.trim()} (process ${pid})` : "another program";
  }
  return undefined;
}
