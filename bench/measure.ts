// Runs whole processes, and takes their time and peak memory. It needs GNU time.
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { projectFile } from "../main/project-files.ts";
import type { Input } from "./inputs.ts";

export interface Cost {
  seconds: number;
  megabytes: number;
}

/** Holds each run's output, and stands in for the user's stored files. */
export const SCRATCH = mkdtempSync(join(tmpdir(), "zigscope-bench-"));
process.on("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

/** Node reads the certificates that NODE_EXTRA_CA_CERTS names before it runs anything, which can take 100 ms. */
export const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ZIGSCOPE_HOME: SCRATCH };

export function run(command: string[], outputName: string): Cost {
  const report = join(SCRATCH, "time");
  const output = openSync(join(SCRATCH, outputName), "w");
  const started = performance.now();
  const { status, stderr, error } = spawnSync("time", ["-f", "%M", "-o", report, ...command], {
    stdio: ["ignore", output, "pipe"],
    env: ENVIRONMENT,
  });
  const seconds = (performance.now() - started) / 1000;
  closeSync(output);
  // `check` exits with 1 when it finds an error.
  if (status !== 0 && status !== 1) throw new Error(`${command.join(" ")} failed: ${error?.message ?? stderr}`);
  return { seconds, megabytes: Number(readFileSync(report, "utf8").trim().split("\n").at(-1)) / 1024 };
}

export const outputOf = (name: string): string[] =>
  readFileSync(join(SCRATCH, name), "latin1").split("\n").slice(0, -1);

export const piped = (command: string[], reader: string): string[] => [
  "sh",
  "-c",
  `"$@" | ${reader}`,
  "sh",
  ...command,
];

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
export const medianCost = (costs: Cost[]): Cost => ({
  seconds: median(costs.map(({ seconds }) => seconds)),
  megabytes: median(costs.map(({ megabytes }) => megabytes)),
});

export const costText = ({ seconds, megabytes }: Cost): string =>
  `${seconds.toFixed(2)} s, ${Math.round(megabytes)} MB`;

export const keyOptions = ({ keys }: Input): string[] => keys.flatMap((key) => ["--key", key]);

export const zigscope = (command: string, input: Input, ...options: string[]): string[] => [
  process.execPath,
  projectFile("dist", "cli.cjs"),
  command,
  input.path,
  ...keyOptions(input),
  ...options,
];

export const tshark = ({ path, keys }: Input, ...options: string[]): string[] => [
  "tshark",
  "-n",
  "-r",
  path,
  ...keys.flatMap((key) => ["-o", `uat:zigbee_pc_keys:"${key}","Normal","key"`]),
  ...options,
];

export function describeMachine(): string {
  const [tsharkVersion] = /\d+\.\d+\.\d+/.exec(
    spawnSync("tshark", ["--version"], { encoding: "utf8" }).stdout ?? "",
  ) ?? ["not found"];
  return `${cpus().length} × ${cpus()[0].model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}, tshark ${tsharkVersion}`;
}

export function printRow(...cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHeading(title: string, ...columns: string[]): void {
  console.log(`\n${title}\n`);
  printRow(...columns);
  printRow(...columns.map(() => "---"));
}
