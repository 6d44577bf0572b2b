import { spawn } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { scratchFolder, zigscope } from "../support/cli.ts";
import { inProject } from "../support/outside.ts";
import { printed, SAMPLE, SERVED_URL, stop } from "../support/window.ts";

/** Runs `zigscope FILE` from a copy whose Electron has this installer, or that has no Electron. Gives what it said. */
async function fallBack(env: Record<string, string>, installer?: string) {
  const folder = scratchFolder();
  for (const path of ["dist", "package.json"]) cpSync(inProject(path), join(folder, path), { recursive: true });
  for (const name of Object.keys(JSON.parse(readFileSync(inProject("package.json"), "utf8")).dependencies)) {
    mkdirSync(join(folder, "node_modules", name, ".."), { recursive: true });
    symlinkSync(inProject(`node_modules/${name}`), join(folder, "node_modules", name));
  }
  if (installer !== undefined) {
    mkdirSync(join(folder, "node_modules/electron"));
    writeFileSync(join(folder, "node_modules/electron/package.json"), "{}");
    writeFileSync(join(folder, "node_modules/electron/install.js"), installer);
  }
  const child = spawn(process.execPath, [join(folder, "dist/cli.cjs"), SAMPLE], {
    env: { ZIGSCOPE_HOME: folder, ...env },
  });
  onTestFinished(() => stop(child));
  const said = printed(child, child.stderr, /because (.*)\n/);
  expect((await fetch(await printed(child, child.stdout, SERVED_URL))).status).toBe(200);
  return said;
}

// Nothing is started that would connect to it.
const DISPLAY = "unused";

describe.runIf(process.platform === "linux")("zigscope FILE serves the window and says why", () => {
  test("with no display", async () => expect(await fallBack({})).toBe("there is no display"));

  test("with no Electron", async () => expect(await fallBack({ DISPLAY })).toBe("Electron is not installed"));

  test("when the download fails", async () => {
    const installer = 'console.error("TypeError: fetch failed\\n    at somewhere"); process.exit(1)';
    expect(await fallBack({ DISPLAY }, installer)).toBe("Electron could not be downloaded (TypeError: fetch failed)");
  });

  test("when the download hangs", async () => {
    expect(await fallBack({ DISPLAY }, "setInterval(() => {}, 1000)")).toBe(
      "Electron could not be downloaded (no answer)",
    );
  });

  test("when Electron does not start", async () => {
    const said = await fallBack({ DISPLAY, ELECTRON_BINARY: join(scratchFolder(), "electron") });
    expect(said).toMatch(/^Electron did not start \(.*ENOENT\)$/);
  });
});

test("a mistyped command and a missing file start nothing", () => {
  expect(zigscope(["decod", SAMPLE])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("decod is neither a command nor a file"),
  });
  expect(zigscope(["gone.pcap"])).toMatchObject({
    status: 2,
    stderr: "zigscope: cannot read gone.pcap: no such file or folder\n",
  });
});
