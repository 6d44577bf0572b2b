import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, createServer, type Server, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { SimulatedStick } from "./simulated-sticks.ts";

/** A serial-to-network bridge on loopback, used as a PseudoPort is. It keeps its number when it is plugged in again. */
export class TcpPort {
  readonly folder = mkdtempSync(join(tmpdir(), "zigscope-port-"));
  number = 0;
  connections = 0;
  #server: Server | undefined;
  #client: Socket | undefined;

  get path(): string {
    return `tcp://127.0.0.1:${this.number}`;
  }

  get backlog(): number {
    return this.#client?.writableLength ?? 0;
  }

  async plug<Stick extends SimulatedStick>(stick: Stick): Promise<Stick> {
    this.#server = createServer({ noDelay: true }, (client) => {
      this.connections++;
      this.#client?.destroy();
      this.#client = client.on("error", () => {}).on("data", (chunk) => stick.input(chunk));
    });
    stick.output = (chunk) => this.#client?.write(chunk);
    await once(this.#server.listen(this.number, "127.0.0.1"), "listening");
    this.number = (this.#server.address() as AddressInfo).port;
    return stick;
  }

  async unplug(): Promise<void> {
    const server = this.#server;
    this.#server = undefined;
    this.#client?.destroy();
    if (server) await once(server.close(), "close");
  }

  async remove(): Promise<void> {
    await this.unplug();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
