// Starts the built app (dist/) as a user would, for tests, benchmarks and screenshots.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import type { Readable } from "node:stream";
import axe from "axe-core";
import { _electron, chromium, type ElectronApplication, type Locator, type Page } from "playwright-core";
import type { TestContext } from "vitest";
import { projectFile } from "../../main/project-files.ts";
import { SETTINGS_FORMAT } from "../../main/storage/settings.ts";
import { findProgram, lacking, needs } from "./outside.ts";

export { SAMPLE } from "./outside.ts";

export interface WindowOptions {
  /** What follows `zigscope` or `zigscope serve`: files, `--key` and so on. */
  args?: string[];
  theme?: "light" | "dark";
  /** The folder for stored files; by default a new one, which goes on closing. */
  home?: string;
  scale?: number;
  /** For the server's standard input. */
  input?: Uint8Array;
  /** Most tests begin in the packet list, so that is made the first view unless this is set. */
  onOverview?: boolean;
}

export interface AppWindow {
  page: Page;
  home: string;
  /** Uncaught errors and console errors, the CSP's refusals among them. */
  errors: string[];
  close(): Promise<void>;
}

function homeOf({ home: given, onOverview }: WindowOptions): { home: string; tidy(): void } {
  const home = given ?? mkdtempSync(join(tmpdir(), "zigscope-home-"));
  const settings = join(home, SETTINGS_FORMAT.name);
  if (!onOverview && !existsSync(settings)) {
    mkdirSync(home, { recursive: true, mode: 0o700 });
    const data = { ...SETTINGS_FORMAT.initial, firstView: "packets" };
    writeFileSync(settings, JSON.stringify({ version: SETTINGS_FORMAT.version, data }));
  }
  return { home, tidy: () => given ?? rmSync(home, { recursive: true, force: true, maxRetries: 5 }) };
}

export function printed(child: ChildProcess, stream: Readable, pattern: RegExp): Promise<string> {
  return new Promise((resolve, reject) => {
    let output = "";
    let complaints = "";
    child.stderr?.on("data", (chunk) => (complaints += chunk));
    stream.on("data", (chunk) => {
      output += chunk;
      const match = pattern.exec(output);
      if (match) resolve(match[1] ?? match[0]);
    });
    child.on("error", reject).on("close", (code) => reject(new Error(`exited with ${code}: ${complaints}`)));
  });
}

export async function stop(child: ChildProcess): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill();
  await once(child, "exit");
}

export const SERVED_URL = /(http:\/\/127\.0\.0\.1:\d+\/\?token=\w+)\s/;

export async function startServer(
  options: WindowOptions = {},
): Promise<{ url: string; home: string; child: ChildProcess; close(): Promise<void> }> {
  const { home, tidy } = homeOf(options);
  const child = spawn(process.execPath, [projectFile("dist", "cli.cjs"), "serve", ...(options.args ?? [])], {
    env: { ...process.env, ZIGSCOPE_HOME: home },
  });
  if (options.input) child.stdin.end(options.input);
  return { url: await printed(child, child.stdout, SERVED_URL), home, child, close: () => stop(child).then(tidy) };
}

function watch(page: Page): string[] {
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.setDefaultTimeout(20_000);
  return errors;
}

const chromiumPath = (): string | undefined =>
  ["chromium", "chromium-browser", "google-chrome"].map(findProgram).find(Boolean);

export const needsChromium = (context: TestContext) => chromiumPath() ?? lacking(context, "Chromium is not installed");

export function needsElectron(context: TestContext): string {
  if (process.platform === "linux" && !process.env.DISPLAY) needs(context, "Xvfb");
  return process.env.ELECTRON_BINARY ?? lacking(context, "ELECTRON_BINARY is not set");
}

export async function browse(url: string, options: WindowOptions = {}): Promise<Omit<AppWindow, "home">> {
  const browser = await chromium.launch({ executablePath: chromiumPath() });
  const context = await browser.newContext({
    viewport: { width: 1280, height: 720 },
    colorScheme: options.theme ?? "light",
    deviceScaleFactor: options.scale ?? 1,
    permissions: ["clipboard-read", "clipboard-write"],
    timezoneId: "UTC",
  });
  const page = await context.newPage();
  const errors = watch(page);
  await page.goto(url);
  await page.getByRole("contentinfo").waitFor();
  return { page, errors, close: () => browser.close() };
}

/** `zigscope serve`, in Chromium at 1280×720. */
export async function openInBrowser(options: WindowOptions = {}): Promise<AppWindow & { server: ChildProcess }> {
  const server = await startServer(options);
  try {
    const { page, errors, close } = await browse(server.url, options);
    return { page, errors, home: server.home, server: server.child, close: () => close().finally(server.close) };
  } catch (error) {
    await server.close();
    throw error;
  }
}

/** The user's display, or on Linux without one an Xvfb of our own. */
async function startDisplay(): Promise<{ env: Record<string, string>; close(): Promise<void> }> {
  if (process.platform !== "linux" || process.env.DISPLAY) return { env: {}, close: async () => {} };
  const xvfb = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp"]);
  return { env: { DISPLAY: `:${await printed(xvfb, xvfb.stdout, /(\d+)\n/)}` }, close: () => stop(xvfb) };
}

export interface ElectronWindow extends AppWindow {
  app: ElectronApplication;
  /** For starting a second instance beside it. */
  env: Record<string, string>;
}

/** The desktop app on ELECTRON_BINARY, or a packaged one. */
export async function openInElectron(options: WindowOptions & { packaged?: string } = {}): Promise<ElectronWindow> {
  const { home, tidy } = homeOf(options);
  const display = await startDisplay();
  const env = { ...(process.env as Record<string, string>), ...display.env, ZIGSCOPE_HOME: home };
  try {
    const app = await _electron.launch({
      executablePath: options.packaged ?? process.env.ELECTRON_BINARY,
      // Chromium's sandbox cannot start as root, or in most containers.
      args: [
        "--no-sandbox",
        ...(options.packaged
          ? []
          : ["-r", projectFile("test", "support", "older-electron.cjs"), projectFile("dist", "desktop.cjs")]),
        ...(options.args ?? []),
      ],
      colorScheme: options.theme ?? "light",
      env,
    });
    const child = app.process();
    const page = await app.firstWindow();
    const errors = watch(page);
    await page.getByRole("contentinfo").waitFor();
    const close = async (): Promise<void> => {
      if (child.exitCode === null && child.signalCode === null) {
        const exited = once(child, "exit");
        // Without closing the window, which might ask about unsaved frames.
        await app
          .evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows().map((window) => window.destroy()))
          .catch(() => child.kill());
        const last = setTimeout(() => child.kill("SIGKILL"), 10_000);
        await exited;
        clearTimeout(last);
      }
      await display.close();
      tidy();
    };
    return { app, page, errors, home, env, close };
  } catch (error) {
    await display.close();
    throw error;
  }
}

/** Waits until a capture is open and the engine has no work left. */
export async function loaded(page: Page): Promise<void> {
  await page
    .locator("footer[aria-busy=false]")
    .getByText(/^[\d,]+( of [\d,]+)? frames?$/)
    .first()
    .waitFor();
}

export async function showTab(page: Page, name: string): Promise<Locator> {
  await page.getByRole("tab", { name }).click();
  const panel = page.getByRole("tabpanel", { name });
  await panel.locator("> *").first().waitFor();
  return panel;
}

/** Selects it in the packet list, and gives its tree. */
export async function goToFrame(page: Page, frame: number): Promise<Locator> {
  await page.keyboard.press("Control+g");
  await page.getByRole("textbox", { name: "Frame number" }).fill(String(frame));
  await page.keyboard.press("Enter");
  const tree = page.getByRole("tree", { name: `Frame ${frame}`, exact: true });
  await tree.waitFor();
  return tree;
}

/** In a browser only: Electron knows no path for a made-up file. */
export async function dropFiles(page: Page, ...paths: string[]): Promise<void> {
  const files = paths.map((path) => ({ name: basename(path), base64: readFileSync(path, "base64") }));
  await page.evaluate((dropped) => {
    const dataTransfer = new DataTransfer();
    for (const { name, base64 } of dropped)
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, files);
}

/** In a browser: what the action downloads. */
export async function downloadOf(page: Page, action: () => Promise<unknown>): Promise<{ name: string; bytes: Buffer }> {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** What axe finds serious or critical on the page as it stands. */
export async function accessibilityFaults(page: Page): Promise<string[]> {
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) =>
      nodes.slice(0, 3).map((node) => `${id}: ${node.html.slice(0, 160)} ${node.failureSummary}`),
    );
}

/** For one test: a capture, loaded. The test fails if the page logs an error. */
export async function openForTest(
  context: TestContext,
  options: WindowOptions,
  host: "browser" | "electron" = "browser",
): Promise<AppWindow> {
  (host === "browser" ? needsChromium : needsElectron)(context);
  const window = await (host === "browser" ? openInBrowser : openInElectron)(options);
  context.onTestFinished(async () => {
    await window.close();
    if (window.errors.length > 0) throw new Error(`The page logged: ${window.errors.join("\n")}`);
  });
  if (options.args?.length) await loaded(window.page);
  return window;
}
