import { execFile, spawn } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { describe, expect, onTestFinished, type TestContext, test } from "vitest";
import { scratchFolder } from "../support/cli.ts";
import { lampCapture } from "../support/lamp-capture.ts";
import { lampOnAStick } from "../support/lamp-on-a-stick.ts";
import { inProject, lacking, needs } from "../support/outside.ts";
import { browse, goToFrame, loaded, needsChromium, printed, SERVED_URL, stop } from "../support/window.ts";

// What `npm test` sets would point the npm that we start at this project.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);

const run = async (cwd: string, program: string, ...args: string[]) =>
  (await promisify(execFile)(program, args, { cwd, env })).stdout;

/** The source as it stands, committed or not, with nothing installed or built. */
async function copyOfSource(context: TestContext): Promise<string> {
  needs(context, "git");
  if (!existsSync(inProject(".git"))) context.skip("this is no git checkout");
  const folder = scratchFolder();
  const listed = await run(inProject(""), "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const path of listed.split("\0"))
    if (path && existsSync(inProject(path))) cpSync(inProject(path), join(folder, path));
  return folder;
}

async function install(context: TestContext, what: string): Promise<string> {
  const folder = join(scratchFolder(), "an empty földer");
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  await run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", what).catch((error) => {
    if (/ENOTFOUND|EAI_AGAIN|ECONNREFUSED|ENETUNREACH/.test(error.message))
      lacking(context, "npm cannot reach its registry");
    throw error;
  });
  return folder;
}

const SCRIPT = `import { decodeZcl, openCapture, type Transaction } from "zigscope";
const capture = await openCapture("node_modules/zigscope/captures/samples/synthetic-home.pcapng");
const failed: Transaction[] = [...capture.transactions('zcl.colour_control && transaction.outcome == "failure"')];
// @ts-expect-error: were the types missing, anything would pass.
decodeZcl(6, "01 2a 02").sequence?.toUpperCase;
console.log(decodeZcl(0x0402, "18fe0a0000295607").summary, failed[0].destination);
`;

async function expectLibraryToWork(folder: string) {
  writeFileSync(join(folder, "script.mts"), SCRIPT);
  const compiler = inProject("node_modules/typescript/bin/tsc");
  await run(folder, process.execPath, compiler, "--strict", "--module", "node16", "script.mts");
  expect(await run(folder, process.execPath, "script.mjs")).toBe("Report MeasuredValue 18.78 °C 0x7e05\n");
  expect(await run(folder, process.execPath, "--print", 'typeof require("zigscope").openCapture')).toBe("function\n");
}

async function expectToWork(context: TestContext, folder: string) {
  const installed = join(folder, "node_modules/zigscope");
  expect(
    readdirSync(installed)
      .filter((name) => name !== "README.md")
      .sort(),
  ).toEqual(["LICENSE", "captures", "dist", "package.json"]);
  expect(readdirSync(join(installed, "captures/samples"))).toEqual(["synthetic-home.pcapng"]);
  expect(existsSync(join(folder, "node_modules/electron"))).toBe(false);

  const bin = join(folder, "node_modules/.bin/zigscope");
  const bare = { PATH: process.env.PATH, ZIGSCOPE_HOME: join(folder, "home") };
  const zigscope = async (...args: string[]) =>
    (await promisify(execFile)(bin, args, { cwd: folder, env: bare })).stdout;
  const { path, reported } = lampCapture(1);
  expect(await zigscope("decode", path)).toContain("Report MeasuredValue 21.5 °C");
  expect(await zigscope("transactions", path, "--format", "ndjson")).toContain('"outcome":"failure"');
  const datapoint = ["zcl", "tuya", "096f0200500302000400000054", "--manufacturer", "_TZE200_kzm5w4iz"];
  expect(await zigscope(...datapoint)).toContain("battery 84 %");
  expect(readdirSync(join(installed, "dist/catalogue")).sort()).toEqual(["NOTICE.txt", "records.txt"]);
  expect(readdirSync(join(folder, "node_modules")).filter((name) => name.startsWith("zigbee-"))).toEqual([]);
  await expectLibraryToWork(folder);

  needs(context, "socat");
  expect(await zigscope("sniff", "--port", await lampOnAStick(), "--channel", "15", "--count", "80")).toContain(
    "Toggle",
  );

  needsChromium(context);
  const app = spawn(bin, [path], { cwd: folder, env: { ...bare, DISPLAY: "unused" } });
  onTestFinished(() => stop(app));
  const reason = printed(app, app.stderr, /because (.*)\n/);
  const { page, errors, close } = await browse(await printed(app, app.stdout, SERVED_URL));
  onTestFinished(close);
  expect(await reason).toBe("Electron is not installed");
  await loaded(page);
  expect(await (await goToFrame(page, reported[0])).innerText()).toContain("21.5 °C");
  expect(errors).toEqual([]);
}

describe.skipIf(process.platform === "win32")(
  "decodes, analyses, sniffs, serves the window and is a typed library",
  { timeout: 900_000 },
  () => {
    test("installed from the tarball of npm pack", async (context) => {
      const source = await copyOfSource(context);
      symlinkSync(inProject("node_modules"), join(source, "node_modules"));
      const tarball = (await run(source, "npm", "pack", "--silent")).trim().split("\n").at(-1) as string;
      await expectToWork(context, await install(context, join(source, tarball)));
    });

    test("installed from a git URL", async (context) => {
      const source = await copyOfSource(context);
      const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"];
      for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "Test"]])
        await run(source, "git", ...args);
      await expectToWork(context, await install(context, `git+${pathToFileURL(source)}`));
    });
  },
);
