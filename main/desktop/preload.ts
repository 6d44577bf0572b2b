import { contextBridge, ipcRenderer, webUtils } from "electron";
import type { DesktopBridge } from "./bridge.ts";

const port = new Promise<MessagePort>((resolve) => ipcRenderer.once("port", (event) => resolve(event.ports[0])));
ipcRenderer.send("connect");

// Electron before 29 has no webUtils, and gives the path on the file itself.
const pathOf = (file: File): string => webUtils?.getPathForFile(file) ?? (file as File & { path: string }).path;

const bridge: DesktopBridge = {
  engine: {
    send: (text) => void port.then((open) => open.postMessage(text)),
    onMessage: (listener) =>
      void port.then((open) => {
        open.onmessage = (event) => listener(event.data);
      }),
    onClose: (listener) => void ipcRenderer.on("engine-stopped", () => listener()),
  },
  chooseFiles: (choice) => ipcRenderer.invoke("choose-files", choice),
  chooseSavePath: (name) => ipcRenderer.invoke("choose-save-path", name),
  pathsOf: (files) => ipcRenderer.invoke("dropped", files.map(pathOf).filter(Boolean)),
  onCommand: (listener) => void ipcRenderer.on("command", (_event, id) => listener(id)),
  setCommandStates: (states) => ipcRenderer.send("command-states", states),
  onOpenFiles: (listener) => {
    ipcRenderer.on("open-files", (_event, paths) => listener(paths));
    ipcRenderer.send("ready-for-files");
  },
  guardClose: (guarded) => ipcRenderer.send("guard-close", guarded),
  onCloseAsked: (listener) => void ipcRenderer.on("close-asked", () => listener()),
  closeWindow: () => ipcRenderer.send("close-window"),
  newWindow: () => ipcRenderer.send("new-window"),
  setTheme: (theme) => ipcRenderer.send("theme", theme),
  restartEngine: (paths) => ipcRenderer.send("restart-engine", paths),
};

contextBridge.exposeInMainWorld("desktop", bridge);
