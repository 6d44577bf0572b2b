import { BrowserWindow, nativeTheme, protocol, type Rectangle, screen, session } from "electron";
import { projectFile } from "../project-files.ts";
import { windowFile } from "../server/window-files.ts";
import type { Storage, StoredFormat } from "../storage/stored-file.ts";

// A scheme of our own gives the page an origin, which workers and the CSP need and file: lacks.
const SCHEME = "zigscope";
const CASCADE_PIXELS = 28;

type Placement = Partial<Rectangle> & { width: number; height: number; maximised: boolean };

const PLACEMENT: StoredFormat<Placement> = {
  name: "window.json",
  version: 1,
  initial: { width: 1360, height: 840, maximised: false },
  isValid: (data): data is Placement => {
    const { x = 0, y = 0, width, height } = Object(data);
    return [x, y, width, height].every(Number.isInteger);
  },
};

/** Must run before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
}

/** Once, before the first window. */
export function servePages(): void {
  protocol.handle(SCHEME, (request) => {
    const file = windowFile(new URL(request.url).pathname);
    return file ? new Response(file.body, { headers: file.headers }) : new Response("Not found.", { status: 404 });
  });
  session.defaultSession.setPermissionRequestHandler((_page, permission, answer) =>
    answer(permission === "clipboard-sanitized-write"),
  );
}

export function openAppWindow(storage: Storage): BrowserWindow {
  const placement = storage.file(PLACEMENT);
  const { maximised, x, y, width, height } = placement.read();
  // A further window must not hide that there is another under it.
  const shift = CASCADE_PIXELS * BrowserWindow.getAllWindows().length;
  const window = new BrowserWindow({
    ...(x !== undefined && y !== undefined && isOnScreen({ x, y, width, height })
      ? { x: x + shift, y: y + shift }
      : {}),
    width,
    height,
    minWidth: 860,
    minHeight: 480,
    title: "zigscope",
    icon: projectFile("dist", "icon.png"),
    backgroundColor: nativeTheme.shouldUseDarkColors ? "#17191d" : "#ffffff",
    webPreferences: {
      preload: projectFile("dist", "preload.cjs"),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      // It would fetch dictionaries.
      spellcheck: false,
    },
  });
  if (maximised) window.maximize();
  window.on("close", () => placement.write({ ...window.getNormalBounds(), maximised: window.isMaximized() }));
  window.webContents.setWindowOpenHandler(() => ({ action: "deny" }));
  window.webContents.on("will-navigate", (event) => event.preventDefault());
  void window.loadURL(`${SCHEME}://app/`);
  return window;
}

/** The display that it was on may have been unplugged. */
function isOnScreen(bounds: Rectangle): boolean {
  const area = screen.getDisplayMatching(bounds).workArea;
  const [x, y] = [bounds.x + bounds.width / 2, bounds.y + 20];
  return x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;
}
