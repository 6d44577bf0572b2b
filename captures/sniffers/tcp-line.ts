import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { SnifferError } from "./intake.ts";
import type { Line } from "./line.ts";

const CONNECT_MS = 5000;
const KEEP_ALIVE_MS = 15_000;
const CLOSE_MS = 500;

const FAULTS: Record<string, string> = {
  ECONNREFUSED: "nothing listens there, or the stick already has a client. Check the port in the stick's settings",
  ENOTFOUND: "there is no such host",
  EAI_AGAIN: "the host's name cannot be looked up",
  EHOSTUNREACH: "the host cannot be reached",
  ENETUNREACH: "the network cannot be reached",
  ETIMEDOUT: "it does not answer",
};

/** A stick behind a serial-to-network bridge, which carries the serial bytes as they are. */
export class TcpLine implements Line {
  readonly lost: Promise<void>;
  onData: (chunk: Buffer) => void = () => {};
  readonly #socket: Socket;

  static async open(address: string, signal: AbortSignal): Promise<TcpLine> {
    const [, host, port] = /^tcp:\/\/\[?([^\s/[\]]+?)\]?:(\d{1,5})\/?$/i.exec(address) ?? [];
    if (!(Number(port) >= 1 && Number(port) <= 0xffff))
      throw new SnifferError(`${address} needs a host and a port, as in tcp://192.168.1.20:6638`);
    const socket = connect({
      host,
      port: Number(port),
      noDelay: true,
      keepAlive: true,
      keepAliveInitialDelay: KEEP_ALIVE_MS,
    });
    const timer = setTimeout(() => socket.destroy(new Error(FAULTS.ETIMEDOUT)), CONNECT_MS);
    try {
      await once(socket, "connect", { signal });
    } catch (error) {
      socket.destroy();
      const { code = "", message } = error as NodeJS.ErrnoException;
      throw new SnifferError(`cannot connect to ${address}: ${FAULTS[code] ?? message}`);
    } finally {
      clearTimeout(timer);
    }
    return new TcpLine(socket);
  }

  private constructor(socket: Socket) {
    this.#socket = socket;
    this.lost = new Promise((resolve) => socket.on("close", () => resolve()));
    socket.on("error", () => {}).on("data", (chunk) => this.onData(chunk));
  }

  get isOpen(): boolean {
    return this.#socket.writable;
  }

  write(bytes: Uint8Array | string): void {
    if (this.isOpen) this.#socket.write(bytes);
  }

  async close(): Promise<void> {
    this.#socket.destroySoon();
    const timer = setTimeout(() => this.#socket.destroy(), CLOSE_MS);
    await this.lost;
    clearTimeout(timer);
  }
}
