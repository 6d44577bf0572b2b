import { readSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { SerialPort } from "serialport";
import { checkBeforeOpening, openingFault } from "./port-faults.ts";

const PULSE_MS = 500;
const CHUNK_BYTES = 4096;
const MOST_CHUNKS = 4096;
const TURN_MS = 10;
const BAUD_TOLERANCE = 0.03;

type Callback = (error?: Error | null) => void;

/** Whether a call of serialport's succeeds. */
const succeeds = (call: (done: Callback) => void): Promise<boolean> =>
  new Promise((resolve) => call((error) => resolve(!error)));

/** An open serial port. Nothing on it throws: a port that fails resolves `lost`. */
export class SerialLine {
  readonly lost: Promise<void>;
  onData: (chunk: Buffer) => void = () => {};
  readonly #port: SerialPort;
  readonly #pulse: NodeJS.Timeout;

  static async open(path: string): Promise<SerialLine> {
    await checkBeforeOpening(path);
    const { SerialPort } = await import("serialport");
    // Every adapter has this rate. The firmware's own is set afterwards, where a refusal can be told apart.
    const port = new SerialPort({ path, baudRate: 115_200, autoOpen: false });
    await new Promise<void>((resolve, reject) =>
      port.open((error) => (error ? reject(openingFault(path, error)) : resolve())),
    );
    return new SerialLine(port);
  }

  private constructor(port: SerialPort) {
    this.#port = port;
    this.lost = new Promise((resolve) => port.on("close", () => resolve()).on("error", () => resolve()));
    // A terminal that has hung up may read as empty for ever, and serialport then just reads again. Draining it fails.
    this.#pulse = setInterval(() => {
      if (port.isOpen) port.drain((error) => error && void this.close());
    }, PULSE_MS);
    void this.#read();
  }

  get isOpen(): boolean {
    return this.#port.isOpen;
  }

  /** False if the adapter refuses the rate or, where the system tells, runs at another. */
  async setBaudRate(baudRate: number): Promise<boolean> {
    if (!(await succeeds((done) => this.#port.update({ baudRate }, done)))) return false;
    const actual = await this.#port.port?.getBaudRate().catch(() => undefined);
    return !actual?.baudRate || Math.abs(actual.baudRate / baudRate - 1) <= BAUD_TOLERANCE;
  }

  /** A port that has no such lines works all the same. */
  async setControlLines(asserted: boolean): Promise<void> {
    await succeeds((done) => this.#port.set({ dtr: asserted, rts: asserted }, done));
  }

  async write(bytes: Uint8Array | string): Promise<void> {
    // serialport would keep a write to a closed port until it opens again.
    if (!this.isOpen) return;
    await Promise.race([succeeds((done) => this.#port.write(bytes, done)), this.#timeout()]);
  }

  async close(): Promise<void> {
    clearInterval(this.#pulse);
    if (this.isOpen) await succeeds((done) => this.#port.close(done));
  }

  /**
   * A radio cannot wait, so reading comes before decoding: the port is emptied between every two chunks handed on.
   * serialport alone would take 4 KiB in a turn of the event loop, and fall behind when the analysis makes turns long.
   */
  async #read(): Promise<void> {
    const buffer = Buffer.alloc(CHUNK_BYTES);
    const binding = this.#port.port;
    while (binding?.isOpen) {
      const first = await binding.read(buffer, 0, buffer.length).catch(() => undefined);
      if (!first) break;
      const chunks = [Buffer.from(buffer.subarray(0, first.bytesRead))];
      let turnEnds = performance.now() + TURN_MS;
      for (let chunk = chunks.shift(); chunk; chunk = chunks.shift()) {
        this.#pulse.refresh();
        this.onData(chunk);
        if (performance.now() > turnEnds) {
          await nextTurn();
          turnEnds = performance.now() + TURN_MS;
        }
        // On Windows the port is a handle that only serialport can read.
        while (process.platform !== "win32" && binding.fd !== null && chunks.length < MOST_CHUNKS) {
          const length = readWaiting(binding.fd, buffer);
          if (length === 0) break;
          chunks.push(Buffer.from(buffer.subarray(0, length)));
        }
      }
    }
    await this.close();
  }

  /** A port that takes no bytes must not hold up the program. */
  #timeout(): Promise<void> {
    return new Promise((resolve) => setTimeout(resolve, PULSE_MS).unref());
  }
}

function readWaiting(file: number, buffer: Buffer): number {
  try {
    return readSync(file, buffer);
  } catch {
    // There is no more for now. Any other fault comes up again at serialport's next read.
    return 0;
  }
}
