import { execFile } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../support/cli.ts";
import { lampCapture } from "../support/lamp-capture.ts";
import { lampOnAStick } from "../support/lamp-on-a-stick.ts";
import { inProject, needs } from "../support/outside.ts";
import { sniffInWindow } from "../support/sniff-panel.ts";
import { goToFrame, loaded, needsElectron, openInElectron } from "../support/window.ts";

/** What is packaged, copied, since electron-builder loses its way in a node_modules that is a link. */
function stageProject(): string {
  const folder = scratchFolder();
  const { packages } = JSON.parse(readFileSync(inProject("package-lock.json"), "utf8"));
  const dependencies = Object.keys(packages).filter((path) => path !== "" && !packages[path].dev);
  const own = [
    "package.json",
    "package-lock.json",
    "electron-builder.yml",
    "dist",
    "captures/samples",
    "main/desktop/icon.png",
  ];
  for (const path of [...own, ...dependencies].filter((path) => existsSync(inProject(path))))
    cpSync(inProject(path), join(folder, path), { recursive: true });
  return folder;
}

/** Builds the Linux folder from the test's Electron. An empty mirror of our own sees to it that nothing is downloaded. */
async function buildFolder(electronDist: string): Promise<string> {
  const project = stageProject();
  const mirror = createServer((_request, response) => response.writeHead(404).end()).listen(0, "127.0.0.1");
  await once(mirror, "listening");
  const url = `http://127.0.0.1:${mirror.address().port}/`;
  const version = readFileSync(join(electronDist, "version"), "utf8").trim();
  const settings = [`-c.electronDist=${electronDist}`, `-c.electronVersion=${version}`];
  await promisify(execFile)(
    process.execPath,
    [inProject("node_modules/electron-builder/cli.js"), "--linux", "dir", ...settings],
    {
      cwd: project,
      env: { ...process.env, ELECTRON_MIRROR: url, ELECTRON_BUILDER_BINARIES_MIRROR: url, NO_UPDATE_NOTIFIER: "1" },
    },
  ).finally(() => mirror.close());
  return join(project, "release", process.arch === "x64" ? "linux-unpacked" : `linux-${process.arch}-unpacked`);
}

test.runIf(process.platform === "linux")(
  "the packaged app opens a capture and sniffs",
  { timeout: 600_000 },
  async (context) => {
    needs(context, "socat");
    const folder = await buildFolder(dirname(needsElectron(context)));
    expect(
      existsSync(join(folder, "resources/app.asar.unpacked/node_modules/@serialport/bindings-cpp/prebuilds")),
    ).toBe(true);

    const { path, reported } = lampCapture();
    const { page, errors, close } = await openInElectron({ packaged: join(folder, "zigscope"), args: [path] });
    onTestFinished(close);
    await loaded(page);
    expect(await (await goToFrame(page, reported[0])).innerText()).toContain("21.5 °C");

    await sniffInWindow(page, await lampOnAStick(), 15);
    await page.getByRole("gridcell", { name: "MeasuredValue 21.5 °C" }).first().waitFor();
    await page.getByRole("button", { name: "Stop" }).click();

    await page.keyboard.press("Control+w");
    await page.getByRole("button", { name: "Discard" }).click();
    await page.getByText("Try the sample").click();
    await page.getByRole("contentinfo").getByText("synthetic-home.pcapng").waitFor();
    expect(errors).toEqual([]);
  },
);
