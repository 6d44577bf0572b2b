// Runs the installer of Electron's npm package, which fetches the program itself.
import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { failureOf, NoDesktop } from "./no-desktop.ts";

/** A download gets this long to bring its first byte, and then this long between bytes. */
const [FIRST_BYTE_MS, STALL_MS] = [30_000, 60_000];
/** The user is told of the other way after this share of the wait. */
const SLOW_SHARE = 0.2;

const NETWORK_CURE =
  'set HTTPS_PROXY if you are behind a proxy, NODE_EXTRA_CA_CERTS if it has a certificate of its own, or ELECTRON_MIRROR to a mirror. "npx install-electron" tries with no time limit';

function sizeOf(path: string): number {
  try {
    const stats = statSync(path);
    return stats.isDirectory()
      ? readdirSync(path).reduce((sum, name) => sum + sizeOf(join(path, name)), 0)
      : stats.size;
  } catch {
    return 0;
  }
}

/** The installer heeds a proxy only when it is told to, and never the one in npm's settings. */
function proxySettings({ env }: NodeJS.Process): Record<string, string> {
  const proxy =
    env.https_proxy ||
    env.HTTPS_PROXY ||
    env.npm_config_https_proxy ||
    env.http_proxy ||
    env.HTTP_PROXY ||
    env.npm_config_proxy;
  if (!proxy) return {};
  return {
    ELECTRON_GET_USE_PROXY: "true",
    https_proxy: proxy,
    http_proxy: env.http_proxy || env.HTTP_PROXY || proxy,
    no_proxy: env.no_proxy || env.NO_PROXY || env.npm_config_noproxy || "",
  };
}

/** The installer requires an ES module, which Node 22 does unasked only from 22.12 on. */
const nodeFlags = (): string[] =>
  ["--experimental-require-module"].filter((flag) => process.allowedNodeEnvironmentFlags.has(flag));

/** The installer says nothing while a network drops its packets, so we watch its temporary folder. */
export async function downloadElectron(
  packageFolder: string,
  tell: (message: string) => void,
  firstByteMs = FIRST_BYTE_MS,
): Promise<void> {
  tell("Downloading Electron, which happens once…");
  const temporary = mkdtempSync(join(tmpdir(), "zigscope-electron-"));
  const child = spawn(process.execPath, [...nodeFlags(), "--no-warnings", join(packageFolder, "install.js")], {
    env: { ...process.env, ...proxySettings(process), TMPDIR: temporary, TEMP: temporary, TMP: temporary },
    stdio: ["ignore", "ignore", "pipe"],
  });
  let size = 0;
  let deadline = Date.now() + firstByteMs;
  const watch = setInterval(() => {
    const now = sizeOf(temporary);
    if (now !== size || existsSync(join(packageFolder, "dist"))) deadline = Date.now() + STALL_MS;
    size = now;
    if (Date.now() > deadline) child.kill();
  }, 250);
  const slow = setTimeout(() => {
    if (size === 0) tell(`no answer yet; the browser version opens if none comes within ${firstByteMs / 1000} s`);
  }, firstByteMs * SLOW_SHARE);
  const failure = await failureOf(child);
  clearInterval(watch);
  clearTimeout(slow);
  rmSync(temporary, { recursive: true, force: true });
  if (!failure) return;
  const cure = failure.includes("ERR_REQUIRE_ESM") ? "use Node 22.12 or later" : NETWORK_CURE;
  throw new NoDesktop(`Electron could not be downloaded (${child.killed ? "no answer" : failure})`, cure);
}
