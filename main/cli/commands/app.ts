import { existsSync } from "node:fs";
import type { Command } from "commander";
import { NoDesktop } from "../../desktop/no-desktop.ts";
import { addDecodingOptions, type DecodingFlags, examples } from "../options.ts";
import { warn } from "../output/diagnostics.ts";
import { expandWildcards } from "../wildcards.ts";
import { launchOptionsOf } from "./serve.ts";

async function openApp(patterns: string[], given: DecodingFlags): Promise<void> {
  const paths = expandWildcards(patterns);
  const missing = paths.find((path) => path !== "-" && !existsSync(path));
  // This is also where a mistyped command arrives.
  if (missing !== undefined && missing === paths[0] && /^[a-z-]+$/.test(missing))
    throw new Error(`${missing} is neither a command nor a file; "zigscope --help" lists the commands`);
  if (missing !== undefined) throw new Error(`cannot read ${missing}: no such file or folder`);

  const options = await launchOptionsOf(paths, given);
  const { hasDisplay, isPackaged, runDesktopApp } = await import("../../desktop/launch.ts");
  try {
    await runDesktopApp(options, warn);
  } catch (error) {
    if (!(error instanceof NoDesktop)) throw error;
    warn(`serving the browser version in place of the desktop app, because ${error.message}`);
    if (error.cure) warn(`for the desktop app: ${error.cure}`);
    const { openBrowser, serveUntilStopped } = await import("../launching.ts");
    const { url } = await serveUntilStopped(options, 0);
    // A package may have been started from a menu, where nobody reads the address.
    if (hasDisplay() && (process.stdout.isTTY || isPackaged())) openBrowser(url);
  }
}

export default function addApp(program: Command): void {
  const command = program
    .command("app", { isDefault: true })
    .summary("open the app (the default: zigscope FILE)")
    .description("Opens the desktop app or, with no Electron or no display, serves it to a browser.")
    .argument("[files...]", "captures to open, one after another");
  addDecodingOptions(command)
    .addHelpText("after", examples("zigscope", "zigscope home.pcapng --keys configuration.yaml"))
    .action(openApp);
}
