import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CLI } from "../support/cli.ts";
import { lampCapture } from "../support/lamp-capture.ts";
import { homeOfVersion } from "../support/stored-formats.ts";
import { type ElectronWindow, goToFrame, loaded, needsElectron, openInElectron, SAMPLE } from "../support/window.ts";

async function open(context, options = {}) {
  needsElectron(context);
  const window = await openInElectron(options);
  onTestFinished(window.close);
  return window;
}

const clickMenu = ({ app }: ElectronWindow, id: string) =>
  app.evaluate(({ Menu }, id) => Menu.getApplicationMenu()?.getMenuItemById(id)?.click(), id);

const menuItem = ({ app }: ElectronWindow, id: string) =>
  app.evaluate(({ Menu }, id) => {
    const { enabled, checked } = Menu.getApplicationMenu().getMenuItemById(id);
    return { enabled, checked };
  }, id);

const boundsOf = ({ app }: ElectronWindow) =>
  app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getBounds());

test("opens its argument and shows a frame's tree, in a page that cannot reach Node or run inline scripts", async (context) => {
  const { path, reported } = lampCapture();
  const { app, page, errors } = await open(context, { args: [path] });
  await loaded(page);
  const tree = await goToFrame(page, reported[0]);
  expect(await tree.innerText()).toContain("21.5 °C");
  expect(await page.title()).toBe("lamp.pcapng · zigscope");
  expect(errors).toEqual([]);

  const preferences = await app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({ contextIsolation: true, sandbox: true, nodeIntegration: false });
  expect(await page.evaluate("[typeof require, typeof process]")).toEqual(["undefined", "undefined"]);
  await page.evaluate(() =>
    document.head.append(Object.assign(document.createElement("script"), { text: "window.ran = true" })),
  );
  expect(await page.evaluate("window.ran")).toBeUndefined();
  await expect.poll(() => errors.join()).toContain("Content Security Policy");
});

test("opens a file from the menu, and a second one from the command line in a window of its own", async (context) => {
  const { path, count } = lampCapture();
  const window = await open(context);
  const { app, page, env } = window;
  await page.getByText("Try the sample").waitFor();
  await app.evaluate(({ dialog }, path) => {
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
  }, path);
  await expect.poll(() => menuItem(window, "export")).toMatchObject({ enabled: false });
  await clickMenu(window, "open");
  await page.getByRole("contentinfo").getByText(`${count} frames`).waitFor();
  await expect.poll(() => menuItem(window, "export")).toMatchObject({ enabled: true });

  const opened = app.waitForEvent("window");
  const second = spawn(process.execPath, [CLI, SAMPLE], { env: { ...env, ELECTRON_DISABLE_SANDBOX: "1" } });
  onTestFinished(() => void second.kill());
  expect(await once(second, "exit")).toEqual([0, null]);
  const other = await opened;
  await other.getByRole("contentinfo").getByText("synthetic-home.pcapng").waitFor();
  expect(await page.title()).toBe("lamp.pcapng · zigscope");
  await other.close();
  expect(await (await goToFrame(page, count)).isVisible()).toBe(true);
  const [empty] = await Promise.all([app.waitForEvent("window"), clickMenu(window, "newWindow")]);
  await empty.getByText("No capture is open").waitFor();
});

test("Ctrl+C and the Edit menu copy the row, the field and the bytes to the system's clipboard", async (context) => {
  const { path, reported } = lampCapture(3);
  const { app, page } = await open(context, { args: [path] });
  const clipboard = () => expect.poll(() => app.evaluate(({ clipboard }) => clipboard.readText()), { timeout: 20_000 });
  await loaded(page);
  const tree = await goToFrame(page, reported[0]);
  await page.getByRole("grid", { name: "Packets" }).press("ControlOrMeta+c");
  await clipboard().toMatch(new RegExp(`^${reported[0]}\t.*21.5 °C$`));
  await tree.getByRole("treeitem", { name: "21.5 °C" }).last().click();
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents.copy());
  await clipboard().toBe("MeasuredValue: 21.5 °C (2150)");
  await page.getByRole("region", { name: "Bytes" }).press("ControlOrMeta+c");
  await clipboard().toBe("66 08");
});

test("the Open dialog starts in the last folder used, also after a restart", async (context) => {
  const { path, count } = lampCapture();
  const home = homeOfVersion(1);
  const folderOffered = async () => {
    const window = await open(context, { home });
    await window.page.getByText("Try the sample").waitFor();
    await window.app.evaluate(({ dialog }, path) => {
      dialog.showOpenDialog = async (_window, { defaultPath }) => {
        globalThis.folderOffered = defaultPath;
        return { canceled: false, filePaths: [path] };
      };
    }, path);
    await clickMenu(window, "open");
    await window.page.getByRole("contentinfo").getByText(`${count} frames`).waitFor();
    const folder = await window.app.evaluate(() => globalThis.folderOffered);
    await window.close();
    return folder;
  };
  expect(await folderOffered()).toBe("/");
  expect(await folderOffered()).toBe(dirname(path));
});

test("says when the engine has died, and reopens the file", async (context) => {
  const { path, count } = lampCapture();
  const { app, page } = await open(context, { args: [path] });
  await loaded(page);
  await app.evaluate(({ app }) => {
    const engine = app.getAppMetrics().find(({ serviceName }) => serviceName?.includes("NodeService"));
    if (!engine) throw new Error("The engine has no process of its own.");
    process.kill(engine.pid, "SIGKILL");
  });
  const dialog = page.getByRole("dialog", { name: "The engine has stopped" });
  await dialog.getByRole("button", { name: "Reopen the file" }).click();
  await dialog.waitFor({ state: "detached" });
  await page.getByRole("contentinfo").getByText(`${count} frames`).waitFor();
  expect(await (await goToFrame(page, 1)).isVisible()).toBe(true);
});

test("remembers its size, theme and recent files", async (context) => {
  const { path, count } = lampCapture();
  const home = homeOfVersion(1);
  const first = await open(context, { home, args: [path] });
  await loaded(first.page);
  expect(await boundsOf(first)).toMatchObject({ width: 1100, height: 640 });
  await clickMenu(first, "themeLight");
  await expect.poll(() => readFileSync(join(home, "settings.json"), "utf8")).toContain('"light"');
  await expect.poll(() => menuItem(first, "themeLight")).toMatchObject({ checked: true });
  expect(await menuItem(first, "themeDark")).toMatchObject({ checked: false });
  const closed = first.app.waitForEvent("close");
  await first.app.evaluate(({ BrowserWindow }) => {
    const [window] = BrowserWindow.getAllWindows();
    window.setBounds({ x: 40, y: 30, width: 1000, height: 600 });
    setTimeout(() => window.close());
  });
  await closed;

  const second = await open(context, { home });
  const { page } = second;
  expect(await boundsOf(second)).toMatchObject({ width: 1000, height: 600 });
  expect(await page.locator("html").getAttribute("data-theme")).toBe("light");
  await page.getByRole("region", { name: "Recent files" }).getByText("lamp.pcapng").click();
  await page.getByRole("contentinfo").getByText(`${count} frames`).waitFor();
});
