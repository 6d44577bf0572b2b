import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { SimulatedStick } from "./simulated-sticks.ts";

/** Waits for a condition. The limit only catches a hang. */
export async function until(condition: () => unknown, limitMs = 60_000): Promise<void> {
  for (const start = Date.now(); !(await condition()); await sleep(10))
    if (Date.now() - start > limitMs) throw new Error(`gave up waiting for ${condition}`);
}

/** A pseudo-terminal, made by socat, that a simulated stick can be plugged into. */
export class PseudoPort {
  /** A private folder, for the port's name and a test's files. */
  readonly folder = mkdtempSync(join(tmpdir(), "zigscope-port-"));
  readonly path = join(this.folder, "stick");
  #socat: ChildProcessWithoutNullStreams | undefined;

  /** Bytes that the stick has sent and the host has not made room for. */
  get backlog(): number {
    return this.#socat?.stdin.writableLength ?? 0;
  }

  async plug<Stick extends SimulatedStick>(stick: Stick): Promise<Stick> {
    const socat = spawn("socat", [`pty,raw,echo=0,link=${this.path}`, "stdio"]);
    this.#socat = socat;
    socat.stdin.on("error", () => {});
    socat.stdout.on("data", (chunk: Buffer) => stick.input(chunk));
    stick.output = (chunk) => socat.stdin.write(chunk);
    await until(() => existsSync(this.path));
    return stick;
  }

  async unplug(): Promise<void> {
    const socat = this.#socat;
    this.#socat = undefined;
    if (socat?.kill()) await once(socat, "exit");
    rmSync(this.path, { force: true });
  }

  async remove(): Promise<void> {
    await this.unplug();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
