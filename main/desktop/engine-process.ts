import { type MessagePortMain, type UtilityProcess, utilityProcess } from "electron";
import { projectFile } from "../project-files.ts";
import type { EngineCommand } from "./engine-entry.ts";

const STOP_TIMEOUT_MS = 3000;

/** The app's handle on the engine's process. */
export class EngineProcess {
  readonly #child: UtilityProcess;
  readonly #unacknowledged: (() => void)[] = [];
  readonly #exited: Promise<void>;
  running = true;

  constructor(onExit: () => void) {
    this.#child = utilityProcess.fork(projectFile("dist", "engine.cjs"), [], { serviceName: "zigscope engine" });
    this.#child.on("message", () => this.#unacknowledged.shift()?.());
    this.#exited = new Promise((resolve) =>
      this.#child.once("exit", () => {
        this.running = false;
        for (const acknowledge of this.#unacknowledged.splice(0)) acknowledge();
        onExit();
        resolve();
      }),
    );
  }

  /** Settles once the engine has the order, or is gone. */
  tell(order: EngineCommand, ports: MessagePortMain[] = []): Promise<void> {
    if (!this.running) return Promise.resolve();
    this.#child.postMessage(order, ports);
    return new Promise((resolve) => this.#unacknowledged.push(resolve));
  }

  /** Gives it a moment to close a sniffer's port and file. */
  async stop(): Promise<void> {
    void this.tell({ order: "stop" });
    const timer = setTimeout(() => this.#child.kill(), STOP_TIMEOUT_MS);
    await this.#exited;
    clearTimeout(timer);
  }
}
