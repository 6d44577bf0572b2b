import { execFile, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, dirname, join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { LARGE_FILE_BYTES } from "../../main/reading/file-size.ts";
import { scratchFolder } from "../support/cli.ts";
import { lampCapture } from "../support/lamp-capture.ts";
import { lampOnAStick } from "../support/lamp-on-a-stick.ts";
import { findProgram, inProject, needs, SAMPLE } from "../support/outside.ts";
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
    "scripts/package",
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

/** Through a link, as the deb has it, with no display and no Node. */
async function expectCommandToWork(folder: string) {
  const cwd = scratchFolder();
  symlinkSync(join(folder, "zigscope"), join(cwd, "zigscope"));
  const bin = scratchFolder();
  for (const tool of ["dirname", "readlink"]) symlinkSync(findProgram(tool), join(bin, tool));
  const run = (program: string, ...args: string[]) =>
    spawnSync(join(cwd, program), args, { cwd, env: { PATH: bin, ZIGSCOPE_HOME: cwd }, encoding: "utf8" });
  expect(run("zigscope", "check", SAMPLE)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("Report overdue"),
    stderr: "",
  });

  // A large file is read by a second thread, whose script is inside the archive too.
  const sample = readFileSync(SAMPLE);
  writeFileSync(
    join(cwd, "large.pcapng"),
    Buffer.concat(Array(Math.ceil(LARGE_FILE_BYTES / sample.length)).fill(sample)),
  );
  expect(run("zigscope", "decode", "large.pcapng", "-Y", "frame.number == 15")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Transport Key"),
  });

  expect(run("zigscope", "extcap", "install", "--folder", "extcap").status).toBe(0);
  expect(run("extcap/zigscope", "--extcap-interfaces").stdout).toContain("Zigbee sniffer (zigscope)");
}

test.runIf(process.platform === "linux")(
  "the packaged app is a command line and an extcap, opens a capture and sniffs",
  { timeout: 600_000 },
  async (context) => {
    needs(context, "socat");
    const folder = await buildFolder(dirname(needsElectron(context)));
    expect(
      existsSync(join(folder, "resources/app.asar.unpacked/node_modules/@serialport/bindings-cpp/prebuilds")),
    ).toBe(true);

    await expectCommandToWork(folder);

    const { path, reported } = lampCapture();
    const { app, env, page, errors, close } = await openInElectron({
      packaged: join(folder, "zigscope-app"),
      args: [path],
    });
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

    // The command hands a capture to the app. Chromium's sandbox cannot start as root, or in most containers.
    await promisify(execFile)(join(folder, "zigscope"), [path], {
      env: { ...env, ELECTRON_DISABLE_SANDBOX: "1" },
      timeout: 60_000,
    });
    const statusBars = () => Promise.all(app.windows().map((each) => each.getByRole("contentinfo").innerText()));
    await expect.poll(async () => (await statusBars()).join(), { timeout: 30_000 }).toContain(basename(path));
    expect(errors).toEqual([]);
  },
);
