import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { CLI, CLI_ENV, scratchFolder } from "./cli.ts";
import { until } from "./pseudo-port.ts";

/** Runs a program beside the test, for those that go on until they are stopped. */
export function startProgram(program: string, args: string[], env = {}) {
  const child = spawn(program, args, { env: { ...CLI_ENV, ZIGSCOPE_HOME: scratchFolder(), ...env } });
  const chunks = [];
  const run = {
    child,
    stderr: "",
    get bytes() {
      return Buffer.concat(chunks);
    },
    get lines() {
      return this.bytes.toString().split("\n").slice(0, -1);
    },
    status: once(child, "close").then(([status]) => status),
    says: (text: string) =>
      until(() => {
        if (child.exitCode !== null && child.stderr.closed && !run.stderr.includes(text)) throw new Error(run.stderr);
        return run.stderr.includes(text);
      }),
  };
  child.stdout.on("data", (chunk) => chunks.push(chunk));
  child.stderr.on("data", (chunk) => {
    run.stderr += chunk;
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  return run;
}

export const startZigscope = (...args: string[]) => startProgram(process.execPath, [CLI, ...args]);
