import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { CLI, scratchFolder } from "./support/cli.ts";
import { inProject, needs } from "./support/outside.ts";

const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(inProject("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const textOf = (page: string) => readFileSync(inProject(page), "utf8");
const blocksOf = (page: string, language: string) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm"))].map(([, block]) => block);
const squeezed = (text: string) => text.replace(/\s+/g, " ").trim();

/** Matches the whole of what an example prints, with anything in the place of each `…`. */
const patternOf = (shown: string) =>
  new RegExp(
    `^${shown
      .split("…")
      .map((part) => squeezed(part).replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"))
      .join(".*")}$`,
  );

const SAMPLES = ["captures/samples/synthetic-home.pcapng", "captures/samples/synthetic-zigbee2mqtt.log"];

/** A folder that has the samples where the docs say, and takes whatever their commands write. */
function folderWithSamples() {
  const folder = scratchFolder();
  for (const sample of SAMPLES) cpSync(inProject(sample), join(folder, sample));
  return folder;
}

describe.each(PAGES)("%s", (page) => {
  const examples = blocksOf(page, "console").flatMap((block) => block.split(/^\$ /m).slice(1));
  if (examples.length > 0) {
    it("shows commands that work, and all that they print but for the marked cuts", (context) => {
      const shell = needs(context, "sh");
      const cwd = folderWithSamples();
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
        expect.soft(squeezed(showsRefusal ? stderr : stdout), command).toMatch(patternOf(shown.join("\n")));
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

it("every picture is shown on some page", () => {
  const manual = PAGES.map(textOf).join("");
  expect(readdirSync(inProject("docs/images")).filter((name) => !manual.includes(`images/${name})`))).toEqual([]);
});

it("the map and the recipes name only files that exist", () => {
  const paths = ["CONTRIBUTING.md", "docs/architecture.md"].flatMap(
    (page) =>
      textOf(page).match(/(?<=`)(analysis|captures|dissectors|main|renderer|scripts|test)\/[\w./-]*(?=`)/g) ?? [],
  );
  expect(paths.length).toBeGreaterThan(40);
  expect(paths.filter((path) => !existsSync(inProject(path)))).toEqual([]);
});

/** Runs one of the library's examples in a project that has zigscope. */
function runExample(place: number, edit = (code: string) => code) {
  const cwd = folderWithSamples();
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
