// The port that a user names may be the coordinator of their network. Opening it for use changes its settings, and
// reading it takes bytes from the program that runs the network. So all that can be learnt without either comes first.
import { execFile } from "node:child_process";
import { closeSync, constants, openSync, readSync } from "node:fs";
import { stat } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { coordinatorProtocol } from "./coordinator-protocols.ts";
import { inUse, notAPort, notProbed, openingFault } from "./port-faults.ts";
import { portUse } from "./port-holder.ts";
import type { PortInfo } from "./settings.ts";

export interface Caution {
  /** By naming the firmware, the user vouches for what the stick is. */
  firmwareNamed: boolean;
  usb?: PortInfo;
  signal: AbortSignal;
}

/** Puts the port's settings back, around the closing of whatever has opened it since. */
export type GiveBack = (closePort: () => Promise<void>) => Promise<void>;

const WATCH_MS = 1500;
/** Another reader of the port has taken its bytes by then. */
const OTHER_READER_MS = 150;
const STTY_MS = 2000;
const READ_BYTES = 4096;

/** Throws, with no byte written and no setting changed, if the port is or may well be in other hands. */
export async function borrowPort(path: string, caution: Caution): Promise<GiveBack> {
  if (process.platform === "win32") {
    if (!/^(\\\\\.\\)?[\w-]+$/.test(path)) throw notAPort(path);
    // Windows lets one program at a time open a port.
    return (closePort) => closePort();
  }
  const device = await stat(path).catch((error: Error) => {
    throw openingFault(path, error);
  });
  if (!device.isCharacterDevice()) throw notAPort(path);
  const use = await portUse(path, device);
  if (typeof use === "object") throw inUse(path, use.holder);
  const { firmwareNamed, usb } = caution;
  if (use === "unknown" && !firmwareNamed && usb?.coordinator)
    throw notProbed(path, `looks like a coordinator (${usb.suggests})`, usb.firmware ?? undefined);

  // It stays open to the end, since the last close would drop DTR, and the next open raise it again.
  const file = openUnchanged(path);
  try {
    const [settings, readable] = await Promise.all([stty(path, "-g"), use === "unknown" && stty(path, "-a")]);
    // No program runs a network through a port that is still set up for typing lines.
    if (use === "unknown" && !/(^|\s)icanon/.test(readable || "")) await watch(path, file, caution);
    return async (closePort) => {
      if (settings) await stty(path, settings.trim());
      await closePort();
      closeSync(file);
    };
  } catch (error) {
    closeSync(file);
    throw error;
  }
}

function openUnchanged(path: string): number {
  try {
    return openSync(path, constants.O_RDONLY | constants.O_NOCTTY | constants.O_NONBLOCK);
  } catch (error) {
    throw openingFault(path, error as Error);
  }
}

/** Node has no other way to a terminal's settings. Undefined where there is no stty, or no port any more. */
function stty(path: string, argument: string): Promise<string | undefined> {
  const device = process.platform === "linux" ? "-F" : "-f";
  return new Promise((resolve) =>
    execFile("stty", [device, path, argument], { timeout: STTY_MS }, (error, stdout) =>
      resolve(error ? undefined : stdout),
    ),
  );
}

/**
 * Waits for bytes to come in, and leaves them lying for a moment. If they are gone by then, another program has read
 * them, and has lost none to us. If they are still there, they tell what the stick speaks.
 */
async function watch(path: string, file: number, { firmwareNamed, signal }: Caution): Promise<void> {
  const { Poller } = await import("@serialport/bindings-cpp/dist/poller.js");
  const poller = new Poller(file);
  const end = performance.now() + WATCH_MS;
  const bytesCome = (): Promise<boolean> =>
    new Promise((resolve) => {
      const timer = setTimeout(resolve, end - performance.now(), false);
      poller.once("readable", (error) => {
        clearTimeout(timer);
        setImmediate(resolve, !error);
      });
    });
  let heard: Buffer = Buffer.alloc(0);
  try {
    while (performance.now() < end && (await bytesCome())) {
      await sleep(OTHER_READER_MS, undefined, { signal });
      const bytes = takeWaiting(file);
      if (bytes.length === 0) throw inUse(path, "another program, which is reading it");
      heard = Buffer.concat([heard.subarray(-READ_BYTES), bytes]);
      const protocol = firmwareNamed ? undefined : coordinatorProtocol(heard);
      if (protocol) throw notProbed(path, `speaks ${protocol.title}`, protocol.firmware);
    }
  } finally {
    poller.stop();
    poller.destroy();
  }
}

function takeWaiting(file: number): Buffer {
  const buffer = Buffer.alloc(READ_BYTES);
  try {
    return buffer.subarray(0, readSync(file, buffer));
  } catch {
    return buffer.subarray(0, 0);
  }
}
