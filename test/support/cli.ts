import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { inProject } from "./outside.ts";

export const CLI = inProject("dist/cli.cjs");

/** Node reads extra certificates before it runs anything, which can double the time of a short command. */
export const CLI_ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** A folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "zigscope-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the built command, away from whatever the user has stored. */
export function zigscope(
  args: string[],
  options: { input?: string | Uint8Array; env?: Record<string, string>; cwd?: string } = {},
) {
  const env = { ...CLI_ENV, ZIGSCOPE_HOME: options.env?.ZIGSCOPE_HOME ?? scratchFolder(), ...options.env };
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    ...options,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 29,
  });
  const lines = stdout.split("\n").slice(0, -1);
  return { status, stdout, stderr, lines, json: () => lines.map((line) => JSON.parse(line)) };
}
