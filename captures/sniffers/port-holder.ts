// Finds the process that has a serial port open, without opening it.
import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync, readlinkSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename } from "node:path";

/** `unknown` when none was found, but some processes cannot be looked into: another user's, or beyond a container. */
export type PortUse = "free" | "unknown" | { holder: string };

/** The kernel gives the outermost process namespace this number (PROC_PID_INIT_INO). */
const OUTERMOST_NAMESPACE = "pid:[4026531836]";
const PSEUDO_TERMINAL_MAJOR = 136;
/** /dev/ptmx: major 5, minor 2. */
const PSEUDO_TERMINAL_MASTER = 0x502;
const LSOF_MS = 5000;

export async function portUse(path: string, device: Stats): Promise<PortUse> {
  const locker = flockHolder(device) ?? lockFileHolder(path);
  if (locker) return { holder: locker };
  return process.platform === "linux" ? askProc(device) : askLsof(path);
}

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

const textOf = (path: string): string => attempt(() => readFileSync(path, "utf8")) ?? "";
const majorOf = (device: number): number => (device >> 8) & 0xfff;
const minorOf = (device: number): number => (device & 0xff) | ((device >>> 12) & 0xfff00);

function processName(pid: string, name = textOf(`/proc/${pid}/comm`).trim()): string {
  return name ? `${name} (process ${pid})` : `process ${pid}`;
}

/** Linux lists every user's locks, as `1: FLOCK ADVISORY WRITE pid major:minor:inode 0 EOF`. */
function flockHolder({ dev, ino }: Stats): string | undefined {
  for (const [, pid, major, minor, inode] of textOf("/proc/locks").matchAll(/ (\d+) (\w+):(\w+):(\d+) /g))
    if (Number(inode) === ino && Number(`0x${major}`) === majorOf(dev) && Number(`0x${minor}`) === minorOf(dev))
      return processName(pid);
  return undefined;
}

/** Programs built on Qt or Java, such as deCONZ and openHAB, lock a port with a file that starts with their pid. */
function lockFileHolder(path: string): string | undefined {
  const name = basename(attempt(() => realpathSync(path)) ?? path);
  const pid = /^\s*(\d+)/.exec(textOf(`/var/lock/LCK..${name}`))?.[1];
  return pid && existsSync(`/proc/${pid}`) ? processName(pid) : undefined;
}

/** A container has a device file of its own, so the device's number is compared, and not its path or inode. */
function askProc(device: Stats): PortUse {
  const isPseudo = majorOf(device.rdev) === PSEUDO_TERMINAL_MAJOR;
  // A container has pseudo-terminals of its own too, and their numbers do repeat the host's.
  const isPort = (file: Stats): boolean => file.rdev === device.rdev && (!isPseudo || file.dev === device.dev);
  let seesFarEnough = attempt(() => readlinkSync("/proc/1/ns/pid")) === OUTERMOST_NAMESPACE;
  let seesIntoAll = true;
  for (const pid of attempt(() => readdirSync("/proc"))?.filter((name) => /^\d+$/.test(name)) ?? []) {
    const files = openDevices(pid);
    if (!files) seesIntoAll = false;
    // What holds a pseudo-terminal's other end, as socat does, stands for the stick and is no user of it.
    else if (isPseudo && files.some((file) => isMasterOf(device, pid, file))) seesFarEnough = true;
    else if (files.some(({ stats }) => isPort(stats))) return { holder: processName(pid) };
  }
  return seesFarEnough && seesIntoAll ? "free" : "unknown";
}

interface OpenDevice {
  descriptor: string;
  stats: Stats;
}

/** Undefined for a process that may not be looked into. */
function openDevices(pid: string): OpenDevice[] | undefined {
  const descriptors = attempt(() => readdirSync(`/proc/${pid}/fd`));
  if (!descriptors) return existsSync(`/proc/${pid}`) ? undefined : [];
  const devices: OpenDevice[] = [];
  for (const descriptor of descriptors) {
    try {
      const stats = statSync(`/proc/${pid}/fd/${descriptor}`);
      if (stats.isCharacterDevice()) devices.push({ descriptor, stats });
    } catch (error) {
      // Otherwise the file has just been closed.
      if ((error as NodeJS.ErrnoException).code === "EACCES") return undefined;
    }
  }
  return devices;
}

function isMasterOf(terminal: Stats, pid: string, { descriptor, stats }: OpenDevice): boolean {
  if (stats.rdev !== PSEUDO_TERMINAL_MASTER) return false;
  const index = /^tty-index:\s*(\d+)/m.exec(textOf(`/proc/${pid}/fdinfo/${descriptor}`))?.[1];
  return index === undefined || Number(index) === minorOf(terminal.rdev);
}

/** macOS has two names for each port. Its lsof sees other users' processes only for root. */
async function askLsof(path: string): Promise<PortUse> {
  const names = [path.replace("/dev/cu.", "/dev/tty."), path.replace("/dev/tty.", "/dev/cu.")].filter(existsSync);
  const [ran, listing] = await new Promise<[boolean, string]>((resolve) =>
    execFile("lsof", ["-w", "-Fpc", "--", ...names], { timeout: LSOF_MS }, (error, stdout) =>
      // It exits with 1 when any of the names is open nowhere.
      resolve([!error || error.code === 1, stdout]),
    ),
  );
  const [, pid, name] = /^p(\d+)\nc(.*)/m.exec(listing) ?? [];
  if (pid) return { holder: processName(pid, name) };
  return ran && process.getuid?.() === 0 ? "free" : "unknown";
}
