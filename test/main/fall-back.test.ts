import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { downloadElectron } from "../../main/desktop/electron-download.ts";
import { scratchFolder, zigscope } from "../support/cli.ts";
import { inProject } from "../support/outside.ts";
import { printed, SAMPLE, SERVED_URL, stop } from "../support/window.ts";

/** Runs `zigscope FILE` from a copy whose Electron has this installer, or that has no Electron. Gives what it said. */
async function fallBack(env: Record<string, string>, installer?: string, words = /because (.*)\n/) {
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
  const said = printed(child, child.stderr, words);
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

  test("and gives the cure when the system refuses the sandbox", async () => {
    const electron = join(scratchFolder(), "electron");
    const fatal =
      "[1:FATAL:setuid_sandbox_host.cc(158)] The SUID sandbox helper binary was found, but is not configured correctly.";
    writeFileSync(electron, `#!/bin/sh\necho "$@" >> "$0.calls"; echo '${fatal}' >&2; exit 133`, { mode: 0o755 });
    const said = await fallBack({ DISPLAY, ELECTRON_BINARY: electron }, undefined, /for the desktop app: (.*)\n/);
    expect(said).toContain(`sudo chmod 4755 '${join(electron, "../chrome-sandbox")}'`);
    expect(readFileSync(`${electron}.calls`, "utf8")).not.toContain("sandbox");
  });

  test("when Electron does not start", async () => {
    const said = await fallBack({ DISPLAY, ELECTRON_BINARY: join(scratchFolder(), "electron") });
    expect(said).toMatch(/^Electron did not start \(.*ENOENT\)$/);
  });
});

describe("Electron's download", () => {
  function packageWith(installer: string): string {
    const folder = scratchFolder();
    writeFileSync(join(folder, "install.js"), installer);
    return folder;
  }

  test("is given up when no byte comes, with a cure", async () => {
    await expect(downloadElectron(packageWith("setInterval(() => {}, 1000)"), () => {}, 500)).rejects.toMatchObject({
      message: "Electron could not be downloaded (no answer)",
      cure: expect.stringContaining("HTTPS_PROXY"),
    });
  });

  test("is waited for when its first byte takes 7 s", async () => {
    const told: string[] = [];
    await downloadElectron(packageWith("setTimeout(() => {}, 7000)"), (message) => told.push(message));
    expect(told.at(-1)).toBe("no answer yet; the browser version opens if none comes within 30 s");
  });

  test.each(["HTTP_PROXY", "npm_config_proxy"])(
    "goes through the proxy in %s, with Electron's own installer",
    async (name) => {
      // Both the proxy and the mirror, so that nothing leaves this machine.
      const tunnels: string[] = [];
      const server = createServer((_request, response) => response.writeHead(404).end()).listen(0, "127.0.0.1");
      server.on("connect", (request, socket) => {
        tunnels.push(request.url);
        socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
      });
      onTestFinished(() => void server.close());
      await once(server, "listening");
      const host = `127.0.0.1:${server.address().port}`;
      const env = {
        DISPLAY,
        [name]: `http://${host}`,
        ELECTRON_MIRROR: `http://${host}/`,
        electron_config_cache: scratchFolder(),
        ELECTRON_OVERRIDE_DIST_PATH: scratchFolder(),
      };
      const installer = `require(${JSON.stringify(inProject("node_modules/electron/install.js"))})`;
      expect(await fallBack(env, installer)).toMatch(/^Electron could not be downloaded/);
      expect(tunnels).toEqual([host]);
    },
  );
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
