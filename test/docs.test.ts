import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { CLI, scratchFolder } from "./support/cli.ts";
import { inProject, needs, SAMPLE } from "./support/outside.ts";

const PAGES = [
  "README.md",
  ...readdirSync(inProject("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const textOf = (page: string) => readFileSync(inProject(page), "utf8");
const blocksOf = (page: string, language: string) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm"))].map(([, block]) => block);
const squeezed = (text: string) => text.replace(/\s+/g, " ").trim();

/** A folder that has the sample where the docs say, and takes whatever their commands write. */
function folderWithSample() {
  const folder = scratchFolder();
  cpSync(SAMPLE, join(folder, "captures/samples/synthetic-home.pcapng"));
  return folder;
}

describe.each(PAGES)("%s", (page) => {
  const examples = blocksOf(page, "console").flatMap((block) => block.split(/^\$ /m).slice(1));
  if (examples.length > 0) {
    it("shows commands that work, and lines that they print", (context) => {
      const shell = needs(context, "sh");
      const cwd = folderWithSample();
      const [, file] = /Save this as `(.+)`/.exec(textOf(page)) ?? [];
      if (file) writeFileSync(join(cwd, file), blocksOf(page, "ts")[0]);
      for (const example of examples) {
        const [command, ...shown] = example.replaceAll("\\\n", "").split("\n");
        const script = `zigscope() { "$NODE" "$CLI" "$@"; }; ${command}`;
        const env = { ...process.env, NODE: process.execPath, CLI, ZIGSCOPE_HOME: cwd };
        const { status, stdout, stderr } = spawnSync(shell, ["-c", script], { cwd, env, encoding: "utf8" });
        const showsRefusal = shown.some((line) => line.startsWith("zigscope: ") && !line.includes("warning"));
        expect(
          showsRefusal ? [2] : command.includes("zigscope check") ? [0, 1] : [0],
          `${command}\n${stderr}`,
        ).toContain(status);
        for (const part of shown.flatMap((line) => line.split("…")))
          expect(squeezed(stdout + stderr), command).toContain(squeezed(part));
      }
    });
  }

  it("links only to files and headings that exist", () => {
    const anchorsOf = (file: string) =>
      [...textOf(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
    const broken = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
      const file = path === "" ? page : join(dirname(page), path);
      return !existsSync(inProject(file)) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

it("the README lists every page", () => {
  expect(PAGES.slice(1).filter((page) => !textOf("README.md").includes(`(${page})`))).toEqual([]);
});

/** Runs one of the library's examples in a project that has zigscope. */
function runExample(place: number, edit = (code: string) => code) {
  const cwd = folderWithSample();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(inProject(""), join(cwd, "node_modules/zigscope"), "junction");
  writeFileSync(join(cwd, "example.mjs"), edit(blocksOf("docs/library.md", "js")[place]));
  return spawnSync(process.execPath, ["--test-reporter=tap", "example.mjs"], { cwd, encoding: "utf8" });
}

it("the library's example runs", () => {
  const { stdout, stderr } = runExample(0);
  expect(stderr).toBe("");
  expect(stdout).toMatch(/^Move to Level 50 % in 0.3 s\n0x1a62 degraded\n/);
  expect(stdout).toContain("report-overdue No report of MeasuredValue");
});

it("the firmware test passes for a sound sensor, and fails for one that stops reporting", () => {
  expect(runExample(1)).toMatchObject({ status: 0, stdout: expect.stringContaining("# pass 4") });
  const { status, stdout } = runExample(1, (code) => code.replace(/model === ".*?"/, 'model === "Outdoor T1"'));
  expect(status).toBe(1);
  expect(stdout).toContain("No report of MeasuredValue");
});
