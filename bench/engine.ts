// Drives the app's engine over its socket, as the window does. Peak memory comes from Linux's /proc.
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { readFileSync } from "node:fs";
import WebSocket from "ws";
import { connectClient } from "../main/transport/client.ts";
import type { WorkspaceState } from "../main/workspace/state.ts";
import type { Input } from "./inputs.ts";
import { type Cost, ENVIRONMENT, zigscope } from "./measure.ts";

export interface OpenEngine {
  /** From the start of the process until the capture is read and analysed, and the Overview has its verdict. */
  opening: number;
  filter(text: string): Promise<{ seconds: number; shown: number }>;
  close(): Promise<Cost>;
}

export async function openEngine(input: Input): Promise<OpenEngine> {
  const started = performance.now();
  const [node, ...args] = zigscope("serve", input);
  const server = spawn(node, args, {
    env: ENVIRONMENT,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const [line] = await once(server.stdout, "data");
  const url = new URL(/http:\S+/.exec(String(line))?.[0] ?? "");
  const socket = new WebSocket(`ws://${url.host}/engine${url.search}`, { origin: url.origin });

  const changes = new EventEmitter();
  let state: WorkspaceState | undefined;
  const engine = connectClient(
    {
      send: (text) => socket.send(text),
      onMessage: (listener) => socket.on("message", (data) => listener(String(data))),
      onClose: (listener) => socket.on("close", listener),
    },
    {
      state(now): void {
        state = now;
        changes.emit("change");
      },
      closed(): void {},
    },
  );
  const settled = async (filter: string): Promise<WorkspaceState> => {
    while (!(state?.frames && state.filter === filter && state.progress === undefined)) await once(changes, "change");
    return state;
  };
  await settled("");
  await engine.overview.overview();
  const opening = (performance.now() - started) / 1000;

  return {
    opening,
    async filter(text) {
      const asked = performance.now();
      await engine.capture.setFilter(text);
      const { shown } = await settled(text);
      return { seconds: (performance.now() - asked) / 1000, shown };
    },
    async close() {
      const kilobytes = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, "utf8"))?.[1]);
      socket.close();
      server.kill();
      await once(server, "exit");
      return { seconds: opening, megabytes: kilobytes / 1024 };
    },
  };
}
