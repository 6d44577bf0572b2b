import { readSync, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { DarwinPortBinding, LinuxPortBinding, WindowsPortBinding } from "@serialport/bindings-cpp";
import type { Line } from "./line.ts";
import { openingFault } from "./port-faults.ts";
import { borrowPort, type Caution, type GiveBack } from "./port-guard.ts";

type Port = LinuxPortBinding | DarwinPortBinding | WindowsPortBinding;

/** Every adapter has this rate. The firmware's own is set afterwards, where a refusal can be told apart. */
const OPENING_BAUD_RATE = 115_200;
const BAUD_TOLERANCE = 0.03;
/** How long a board may take to boot after DTR or RTS has reset it. */
const BOOT_MS = 1500;
const CHUNK_BYTES = 4096;
const CHUNKS_IN_A_TURN = 16;
/** A port that takes no bytes must not hold up the program, nor fill its memory. */
const DRAIN_MS = 500;
const MOST_UNSENT_BYTES = 4096;
const RETRY_MS = 4;
const IS_WINDOWS = process.platform === "win32";

/**
 * An open serial port.
 *
 * From Node 26.4, a promise that serialport's native callbacks resolve goes on only when some timer next fires
 * (serialport/node-serialport#3148). So the descriptor is read and written here. On Windows, where the port is a handle
 * that only serialport can use, a timer is kept running.
 */
export class SerialLine implements Line {
  readonly lost: Promise<void>;
  onData: (chunk: Buffer) => void = () => {};
  readonly #port: Port;
  readonly #giveBack: GiveBack;
  #onLost = (): void => {};
  #closing: Promise<void> | undefined;
  #baudRate = OPENING_BAUD_RATE;
  /** Opening a port asserts DTR and RTS, except that Windows leaves RTS. */
  #linesAsserted = IS_WINDOWS ? undefined : true;
  #linesChangedAt = performance.now();
  #unsent: Buffer = Buffer.alloc(0);
  #sending: Promise<void> | undefined;

  static async open(path: string, caution: Caution, rtscts = false): Promise<SerialLine> {
    const giveBack = await borrowPort(path, caution);
    const { autoDetect } = await import("@serialport/bindings-cpp");
    try {
      return new SerialLine(await autoDetect().open({ path, baudRate: OPENING_BAUD_RATE, rtscts }), giveBack);
    } catch (error) {
      await giveBack(async () => {});
      throw openingFault(path, error as Error);
    }
  }

  private constructor(port: Port, giveBack: GiveBack) {
    this.#port = port;
    this.#giveBack = giveBack;
    this.lost = new Promise((resolve) => {
      this.#onLost = resolve;
    });
    if (IS_WINDOWS) void this.#readHandle();
    else this.#readDescriptor(port as LinuxPortBinding);
  }

  get isOpen(): boolean {
    return this.#closing === undefined;
  }

  /** Some boards wire DTR and RTS to reset, so opening the port or changing them may have restarted the stick. */
  get mayBeBooting(): boolean {
    return performance.now() - this.#linesChangedAt < BOOT_MS;
  }

  /** False if the adapter refuses the rate or, where the system tells, runs at another. */
  async setBaudRate(baudRate: number): Promise<boolean> {
    if (baudRate !== this.#baudRate && !(await succeeds(this.#port.update({ baudRate })))) return false;
    this.#baudRate = baudRate;
    const actual = await this.#port.getBaudRate().catch(() => undefined);
    return !actual?.baudRate || Math.abs(actual.baudRate / baudRate - 1) <= BAUD_TOLERANCE;
  }

  /** Sets DTR and RTS together, unless they are so already. False for a port that has no such lines. */
  async setControlLines(asserted: boolean): Promise<boolean> {
    if (asserted === this.#linesAsserted) return true;
    // The package's types lose sight of these two, as they lie in a package whose exports hide its own.
    const lines: object = { dtr: asserted, rts: asserted };
    if (!(await succeeds(this.#port.set(lines)))) return false;
    this.#linesAsserted = asserted;
    this.#linesChangedAt = performance.now();
    return true;
  }

  write(bytes: Uint8Array | string): void {
    if (!this.isOpen || this.#unsent.length > MOST_UNSENT_BYTES) return;
    const added = Buffer.from(bytes);
    this.#unsent = this.#unsent.length === 0 ? added : Buffer.concat([this.#unsent, added]);
    if (!IS_WINDOWS) this.#writeDescriptor();
    if (this.#unsent.length > 0) this.#sending ??= this.#sendRest();
  }

  close(): Promise<void> {
    this.#closing ??= this.#close();
    return this.#closing;
  }

  async #close(): Promise<void> {
    const drained = Promise.resolve(this.#sending).then(() => succeeds(this.#port.drain()));
    if (!(await Promise.race([drained, sleep(DRAIN_MS, false, { ref: false })]))) await succeeds(this.#port.flush());
    await this.#giveBack(async () => void (await succeeds(this.#port.close())));
    this.#onLost();
  }

  #readDescriptor(port: LinuxPortBinding): void {
    const buffer = Buffer.alloc(CHUNK_BYTES);
    const read = (fault?: Error | null): void => {
      for (let count = 0; count < CHUNKS_IN_A_TURN && port.fd !== null; count++) {
        const length = readWaiting(port.fd, buffer);
        if (length === undefined) break;
        // A terminal that has hung up reads as empty for ever.
        if (length === 0) return void this.close();
        this.onData(Buffer.from(buffer.subarray(0, length)));
        // That was all. Another read would throw, which takes longer than these bytes did.
        if (length < CHUNK_BYTES / 2 && !fault) break;
      }
      if (fault) void this.close();
      else if (port.isOpen) port.poller.once("readable", (error) => setImmediate(read, error));
    };
    setImmediate(read);
  }

  async #readHandle(): Promise<void> {
    const timer = setInterval(() => {}, RETRY_MS);
    const buffer = Buffer.alloc(CHUNK_BYTES * CHUNKS_IN_A_TURN);
    for (;;) {
      const result = await this.#port.read(buffer, 0, buffer.length).catch(() => undefined);
      if (!result) break;
      this.onData(Buffer.from(buffer.subarray(0, result.bytesRead)));
    }
    await this.close();
    clearInterval(timer);
  }

  #writeDescriptor(): void {
    const { fd } = this.#port as LinuxPortBinding;
    try {
      if (fd !== null) this.#unsent = this.#unsent.subarray(writeSync(fd, this.#unsent));
    } catch {
      // The port is full for now. Any other fault comes up in reading too.
    }
  }

  async #sendRest(): Promise<void> {
    do {
      if (IS_WINDOWS) {
        const bytes = this.#unsent;
        this.#unsent = Buffer.alloc(0);
        await succeeds(this.#port.write(bytes));
      } else {
        await sleep(RETRY_MS);
        this.#writeDescriptor();
      }
    } while (this.#unsent.length > 0 && this.#port.isOpen);
    this.#sending = undefined;
  }
}

const succeeds = (call: Promise<unknown>): Promise<boolean> =>
  call.then(
    () => true,
    () => false,
  );

/** Undefined when there is no more for now, and 0 when the port has gone. */
function readWaiting(file: number, buffer: Buffer): number | undefined {
  try {
    return readSync(file, buffer);
  } catch (error) {
    return ["EAGAIN", "EINTR"].includes((error as NodeJS.ErrnoException).code ?? "") ? undefined : 0;
  }
}
