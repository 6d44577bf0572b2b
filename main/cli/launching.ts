// What `zigscope FILE` and `zigscope serve` share.
import { spawn } from "node:child_process";
import type { LaunchOptions } from "../api/context.ts";
import { Engine } from "../engine.ts";
import { serveWindow, type WindowServer } from "../server/server.ts";
import { warn } from "./output/diagnostics.ts";

const PORT_TROUBLES: Record<string, string> = { EADDRINUSE: "is in use", EACCES: "needs privileges" };

/** Serves the window until the process is told to stop, and gives its address. */
export async function serveUntilStopped(options: LaunchOptions, port: number): Promise<WindowServer> {
  const engine = new Engine("browser");
  let server: WindowServer;
  try {
    await engine.launch(options);
    server = await serveWindow(engine, port);
  } catch (error) {
    await engine.stop();
    const trouble = PORT_TROUBLES[(error as NodeJS.ErrnoException).code ?? ""];
    throw trouble
      ? new Error(`port ${port} ${trouble}. Choose another, or leave out --port to take a free one.`)
      : error;
  }
  const stop = async (): Promise<void> => {
    await server.close();
    await engine.stop();
    process.exit();
  };
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, stop);
  warn("open this address in a browser; Ctrl+C stops the server");
  process.stdout.write(`${server.url}\n`);
  return server;
}

/** The address has been printed, so a failure here needs no word. */
export function openBrowser(url: string): void {
  const openers: Record<string, string[]> = { darwin: ["open"], win32: ["rundll32", "url.dll,FileProtocolHandler"] };
  const [program, ...args] = openers[process.platform] ?? ["xdg-open"];
  spawn(program, [...args, url], { stdio: "ignore", detached: true })
    .on("error", () => {})
    .unref();
}
