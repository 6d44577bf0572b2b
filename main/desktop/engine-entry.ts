// The engine's own process, so that neither a long analysis nor a crash takes the window with it.
import type { MessagePortMain } from "electron";
import type { LaunchOptions } from "../api/context.ts";
import { Engine } from "../engine.ts";
import type { Channel } from "../transport/messages.ts";

export type EngineCommand =
  | { order: "launch"; options: LaunchOptions }
  | { order: "connect" }
  | { order: "allow"; use: "read" | "write"; paths: string[] }
  | { order: "notify"; message: string }
  | { order: "stop" };

const engine = new Engine("desktop");

// Each order is acknowledged, in turn.
process.parentPort.on("message", async ({ data, ports }) => {
  const message: EngineCommand = data;
  if (message.order === "launch")
    engine.launch(message.options).catch((error) => engine.workspace.notify("error", error.message));
  if (message.order === "connect") engine.connect(channelOf(ports[0]));
  if (message.order === "allow") for (const path of message.paths) engine.files.allow(message.use, path);
  if (message.order === "notify") engine.workspace.notify("warning", message.message, "lasting");
  process.parentPort.postMessage("done");
  if (message.order === "stop") {
    await engine.stop();
    process.exit(0);
  }
});

function channelOf(port: MessagePortMain): Channel {
  return {
    send: (text) => port.postMessage(text),
    onMessage: (listener) => port.on("message", (event) => listener(event.data)).start(),
    onClose: (listener) => port.on("close", listener),
  };
}
