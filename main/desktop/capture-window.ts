// One window of the app, with the engine that holds its capture.
import { BrowserWindow, MessageChannelMain, nativeTheme } from "electron";
import type { LaunchOptions } from "../api/context.ts";
import { Storage } from "../storage/stored-file.ts";
import { openAppWindow } from "./app-window.ts";
import type { FileChoice } from "./bridge.ts";
import type { CommandState } from "./commands.ts";
import { EngineProcess } from "./engine-process.ts";
import { chooseFiles, chooseSavePath } from "./file-dialogs.ts";
import { updateMenu } from "./native-menu.ts";

export class CaptureWindow {
  readonly window: BrowserWindow;
  /** Settles when the window has closed and its engine has stopped. */
  readonly ended: Promise<void>;
  /** Whether it has a capture, or has been given files to open. */
  isTaken: boolean;
  readonly #options: LaunchOptions;
  #engine: EngineProcess;
  #closeGuarded = false;
  #pageTakesFiles = false;
  readonly #waitingFiles: string[] = [];
  #commandStates: CommandState[] = [];

  /** `openAnother` is given this window's keys and dissectors, with the files for the new one. */
  constructor(options: LaunchOptions, openAnother: (options: LaunchOptions) => void) {
    this.#options = options;
    this.isTaken = options.files.length > 0;
    this.#engine = this.#startEngine(options);
    const storage = new Storage((message) => void this.#engine.tell({ order: "notify", message }));
    this.window = openAppWindow(storage);
    this.ended = new Promise((resolve) => this.window.on("closed", () => resolve(this.#engine.stop())));
    this.window.webContents.ipc.on("new-window", () => openAnother({ ...this.#options, files: [] }));
    this.#answerPage(storage);
    this.#askBeforeClosing();
  }

  tellPage(channel: string, ...args: unknown[]): void {
    if (!this.window.isDestroyed()) this.window.webContents.send(channel, ...args);
  }

  /** What a later start of the app was given. */
  async take(options: LaunchOptions): Promise<void> {
    if (this.window.isMinimized()) this.window.restore();
    this.window.focus();
    this.isTaken ||= options.files.length > 0;
    await this.#engine.tell({ order: "launch", options: { ...options, files: [] } });
    await this.#openFiles(options.files);
  }

  #startEngine(options: LaunchOptions): EngineProcess {
    const engine = new EngineProcess(() => this.tellPage("engine-stopped"));
    void engine.tell({ order: "launch", options });
    return engine;
  }

  async #allowed(use: "read" | "write", paths: string[]): Promise<string[]> {
    await this.#engine.tell({ order: "allow", use, paths });
    return paths;
  }

  /** By way of the page, which tells key files and dissectors from captures. */
  async #openFiles(paths: string[]): Promise<void> {
    this.#waitingFiles.push(...paths);
    if (this.#pageTakesFiles && this.#waitingFiles.length > 0)
      this.tellPage("open-files", await this.#allowed("read", this.#waitingFiles.splice(0)));
  }

  #answerPage(storage: Storage): void {
    const { window } = this;
    const { ipc } = window.webContents;
    ipc.on("connect", (event) => {
      this.#closeGuarded = this.#pageTakesFiles = false;
      const { port1, port2 } = new MessageChannelMain();
      void this.#engine.tell({ order: "connect" }, [port1]);
      event.sender.postMessage("port", null, [port2]);
    });
    ipc.on("ready-for-files", () => {
      this.#pageTakesFiles = true;
      void this.#openFiles([]);
    });
    ipc.handle("choose-files", async (_event, choice: FileChoice) =>
      this.#allowed("read", await chooseFiles(window, storage, choice)),
    );
    ipc.handle("choose-save-path", async (_event, name: string) => {
      const path = await chooseSavePath(window, storage, name);
      return path && (await this.#allowed("write", [path]))[0];
    });
    ipc.handle("dropped", (_event, paths: string[]) => this.#allowed("read", paths));
    ipc.on("command-states", (_event, states: CommandState[]) => this.#takeCommandStates(states));
    window.on("focus", () => updateMenu(this.#commandStates));
    ipc.on("theme", (_event, theme) => {
      nativeTheme.themeSource = theme;
    });
    ipc.on("restart-engine", (_event, files: string[]) => {
      if (this.#engine.running) return;
      this.#engine = this.#startEngine({ ...this.#options, files });
      window.webContents.reload();
    });
    // The capture lives in the engine, so a crashed page loses nothing.
    window.webContents.on("render-process-gone", (_event, { reason }) => {
      this.#closeGuarded = false;
      if (reason === "crashed" || reason === "oom") window.webContents.reload();
    });
  }

  /** The windows share one menu, which follows the one in front. */
  #takeCommandStates(states: CommandState[]): void {
    const canClose = (among: CommandState[]): boolean => among.some(({ id, enabled }) => id === "close" && enabled);
    if (canClose(states) !== canClose(this.#commandStates)) this.isTaken = canClose(states);
    this.#commandStates = states;
    if ((BrowserWindow.getFocusedWindow() ?? this.window) === this.window) updateMenu(states);
  }

  #askBeforeClosing(): void {
    const { window } = this;
    window.webContents.ipc.on("guard-close", (_event, guarded: boolean) => {
      this.#closeGuarded = guarded;
    });
    window.webContents.ipc.on("close-window", () => {
      this.#closeGuarded = false;
      window.close();
    });
    window.on("close", (event) => {
      if (!this.#closeGuarded || !this.#engine.running) return;
      event.preventDefault();
      this.tellPage("close-asked");
    });
  }
}
