import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { app, type BrowserWindow, ipcMain, MessageChannelMain, nativeTheme } from "electron";
import { version } from "../../package.json";
import type { LaunchOptions } from "../api/context.ts";
import { homeFolder } from "../storage/home.ts";
import { Storage } from "../storage/stored-file.ts";
import { openAppWindow, registerScheme } from "./app-window.ts";
import type { FileChoice } from "./bridge.ts";
import { EngineProcess } from "./engine-process.ts";
import { chooseFiles, chooseSavePath } from "./file-dialogs.ts";
import { installMenu, updateMenu } from "./native-menu.ts";

function optionsOfCommandLine(): LaunchOptions {
  const repeatable = { type: "string", multiple: true } as const;
  const { values, positionals } = parseArgs({
    args: process.argv.slice(1),
    options: { key: repeatable, keys: repeatable, dissector: repeatable, require: { type: "string", short: "r" } },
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
    dissector: paths(values.dissector),
  };
}

const launchOptions = optionsOfCommandLine();
let window: BrowserWindow | undefined;
let engine: EngineProcess | undefined;
let closeGuarded = false;
let pageTakesFiles = false;
const waitingFiles: string[] = [];

function tellPage(channel: string, ...args: unknown[]): void {
  if (window && !window.isDestroyed()) window.webContents.send(channel, ...args);
}

function startEngine(options: LaunchOptions): void {
  engine = new EngineProcess(() => tellPage("engine-stopped"));
  void engine.tell({ order: "launch", options });
}

async function allowed(use: "read" | "write", paths: string[]): Promise<string[]> {
  await engine?.tell({ order: "allow", use, paths });
  return paths;
}

/** By way of the page, which may first have to ask about unsaved frames. */
async function openFiles(paths: string[]): Promise<void> {
  waitingFiles.push(...paths);
  if (pageTakesFiles && waitingFiles.length > 0) tellPage("open-files", await allowed("read", waitingFiles.splice(0)));
}

function answerPage(page: BrowserWindow, storage: Storage): void {
  ipcMain.on("connect", (event) => {
    closeGuarded = pageTakesFiles = false;
    const { port1, port2 } = new MessageChannelMain();
    void engine?.tell({ order: "connect" }, [port1]);
    event.sender.postMessage("port", null, [port2]);
  });
  ipcMain.on("ready-for-files", () => {
    pageTakesFiles = true;
    void openFiles([]);
  });
  ipcMain.handle("choose-files", async (_event, choice: FileChoice) =>
    allowed("read", await chooseFiles(page, storage, choice)),
  );
  ipcMain.handle("choose-save-path", async (_event, name: string) => {
    const path = await chooseSavePath(page, storage, name);
    return path && (await allowed("write", [path]))[0];
  });
  ipcMain.handle("dropped", (_event, paths: string[]) => allowed("read", paths));
  ipcMain.on("command-states", (_event, states) => updateMenu(states));
  ipcMain.on("theme", (_event, theme) => {
    nativeTheme.themeSource = theme;
  });
  ipcMain.on("restart-engine", (_event, files: string[]) => {
    if (engine?.running) return;
    startEngine({ ...launchOptions, files });
    page.webContents.reload();
  });
  // The capture lives in the engine, so a crashed page loses nothing.
  page.webContents.on("render-process-gone", (_event, { reason }) => {
    closeGuarded = false;
    if (reason === "crashed" || reason === "oom") page.webContents.reload();
  });
}

function askBeforeClosing(page: BrowserWindow): void {
  ipcMain.on("guard-close", (_event, guarded: boolean) => {
    closeGuarded = guarded;
  });
  ipcMain.on("close-window", () => {
    closeGuarded = false;
    page.close();
  });
  page.on("close", (event) => {
    if (!closeGuarded || !engine?.running) return;
    event.preventDefault();
    tellPage("close-asked");
  });
}

async function start(): Promise<void> {
  registerScheme();
  app.on("open-file", (event, path) => {
    event.preventDefault();
    void openFiles([path]);
  });
  app.on("second-instance", async (_event, _argv, _folder, data) => {
    const options = data as LaunchOptions;
    if (window?.isMinimized()) window.restore();
    window?.focus();
    await engine?.tell({ order: "launch", options: { ...options, files: [] } });
    await openFiles(options.files);
  });
  app.on("window-all-closed", () => app.quit());
  app.on("will-quit", (event) => {
    if (!engine?.running) return;
    event.preventDefault();
    void engine.stop().then(() => app.quit());
  });

  await app.whenReady();
  app.setAboutPanelOptions({ applicationName: "zigscope", applicationVersion: version, copyright: "MIT licence" });
  installMenu((id) => tellPage("command", id));
  startEngine(launchOptions);
  const storage = new Storage((message) => void engine?.tell({ order: "notify", message }));
  window = openAppWindow(storage);
  answerPage(window, storage);
  askBeforeClosing(window);
}

app.setName("zigscope");
app.setPath("userData", join(homeFolder(), "electron"));
if (app.requestSingleInstanceLock(launchOptions)) void start();
else app.quit();
