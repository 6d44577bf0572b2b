import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { app } from "electron";
import { version } from "../../package.json";
import type { LaunchOptions } from "../api/context.ts";
import { homeFolder } from "../storage/home.ts";
import { registerScheme, servePages } from "./app-window.ts";
import { CaptureWindow } from "./capture-window.ts";
import { installMenu } from "./native-menu.ts";

function optionsOfCommandLine(): LaunchOptions {
  const repeatable = { type: "string", multiple: true } as const;
  const { values, positionals } = parseArgs({
    args: process.argv.slice(1),
    options: {
      key: repeatable,
      keys: repeatable,
      devices: repeatable,
      dissector: repeatable,
      require: { type: "string", short: "r" },
    },
    // Chromium's own switches are here too.
    strict: false,
  });
  const texts = (list: unknown): string[] =>
    Array.isArray(list) ? list.filter((item) => typeof item === "string") : [];
  const paths = (list: unknown): string[] => texts(list).map((path) => resolve(path));
  return {
    // Unpackaged, the first is the app itself.
    files: paths(positionals.slice(process.defaultApp ? 1 : 0)),
    key: texts(values.key),
    keys: paths(values.keys),
    devices: paths(values.devices),
    dissector: paths(values.dissector),
  };
}

const launchOptions = optionsOfCommandLine();
/** The one that was last in front comes last. */
const windows: CaptureWindow[] = [];
const stopping = new Set<Promise<void>>();
/** On a Mac, files may come before the app is ready. */
const earlyFiles: string[] = [];

function openWindow(options: LaunchOptions): CaptureWindow {
  const opened = new CaptureWindow(options, openWindow);
  const forget = (): unknown => windows.splice(windows.indexOf(opened), 1);
  windows.push(opened);
  stopping.add(opened.ended);
  void opened.ended.then(() => stopping.delete(opened.ended));
  opened.window.on("closed", forget).on("focus", () => {
    forget();
    windows.push(opened);
  });
  return opened;
}

/** Captures go to a window that has none, or else to a new one. Keys alone go to the window in front. */
function takeLaunch(options: LaunchOptions): void {
  const fitting = options.files.length === 0 ? windows.at(-1) : windows.findLast(({ isTaken }) => !isTaken);
  void (fitting ?? openWindow({ ...launchOptions, files: [] })).take(options);
}

async function start(): Promise<void> {
  registerScheme();
  const takeFiles = (files: string[]): void => takeLaunch({ files, key: [], keys: [], devices: [], dissector: [] });
  app.on("open-file", (event, path) => {
    event.preventDefault();
    if (windows.length === 0) earlyFiles.push(path);
    else takeFiles([path]);
  });
  app.on("second-instance", (_event, _argv, _folder, data) =>
    app.whenReady().then(() => takeLaunch(data as LaunchOptions)),
  );
  app.on("window-all-closed", () => app.quit());
  app.on("will-quit", (event) => {
    if (stopping.size === 0) return;
    event.preventDefault();
    void Promise.all(stopping).then(() => app.quit());
  });

  await app.whenReady();
  app.setAboutPanelOptions({ applicationName: "zigscope", applicationVersion: version, copyright: "MIT licence" });
  installMenu((id) => windows.at(-1)?.tellPage("command", id));
  servePages();
  openWindow(launchOptions);
  if (earlyFiles.length > 0) takeFiles(earlyFiles);
}

app.setName("zigscope");
app.setPath("userData", join(homeFolder(), "electron"));
if (app.requestSingleInstanceLock(launchOptions)) void start();
else app.quit();
