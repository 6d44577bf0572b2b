import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Storage } from "../../main/storage/stored-file.ts";

function setUp(content?: string) {
  const folder = mkdtempSync(join(tmpdir(), "zigscope-storage-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  if (content !== undefined) writeFileSync(join(folder, "words.json"), content);
  const reports: string[] = [];
  const open = () =>
    new Storage((message) => reports.push(message), folder).file({
      name: "words.json",
      version: 1,
      initial: [] as string[],
      isValid: (data): data is string[] => Array.isArray(data),
    });
  return { folder, reports, open, file: open() };
}

test("a file is written with its version, for the user alone, with nothing left beside it", () => {
  const { folder, file, reports } = setUp();
  expect(file.read()).toEqual([]);
  expect(file.write(["lamp"])).toBe(true);
  expect(JSON.parse(readFileSync(file.path, "utf8"))).toEqual({ version: 1, data: ["lamp"] });
  if (process.platform !== "win32") expect(statSync(file.path).mode & 0o777).toBe(0o600);
  expect(readdirSync(folder)).toEqual(["words.json"]);
  expect(reports).toEqual([]);
});

test("an update keeps what another zigscope wrote meanwhile", () => {
  const { file, open } = setUp('{"version":1,"data":["lamp"]}');
  expect(file.read()).toEqual(["lamp"]);
  open().update((words) => [...words, "plug"]);
  file.update((words) => [...words, "lock"]);
  expect(open().read()).toEqual(["lamp", "plug", "lock"]);
});

test.each([
  ['{"version":1,"data":["la', "is damaged"],
  ["", "is damaged"],
  ["null", "is damaged"],
  ['{"version":1,"data":7}', "is damaged"],
  ['{"version":2,"data":["lamp"]}', "was written by a newer zigscope (format 2)"],
])("%j is kept and reported once, and changes last for the run", (content, trouble) => {
  const { file, reports } = setUp(content);
  expect(file.read()).toEqual([]);
  expect(file.write(["plug"])).toBe(false);
  expect(file.read()).toEqual(["plug"]);
  expect(readFileSync(file.path, "utf8")).toBe(content);
  expect(reports).toEqual([expect.stringContaining(`words.json ${trouble}`)]);
});

test("of 100 changes made at once by two programs, all are kept", async () => {
  const { folder, open } = setUp();
  const script = `
    import { Storage } from ${JSON.stringify(new URL("../../main/storage/stored-file.ts", import.meta.url))};
    const file = new Storage(console.error, process.argv[1]).file({ name: "words.json", version: 1, initial: [], isValid: Array.isArray });
    process.on("message", () => {
      for (let count = 0; count < 50; count++) file.update((words) => [...words, process.pid + " " + count]);
      process.exit();
    });
    process.send("ready");`;
  const options = ["--import", "tsx", "--input-type", "module", "--eval", script, folder];
  const programs = [1, 2].map(() =>
    spawn(process.execPath, options, { stdio: ["ignore", "inherit", "inherit", "ipc"] }),
  );
  await Promise.all(programs.map((program) => once(program, "message")));
  for (const program of programs) program.send("go");
  await Promise.all(programs.map((program) => once(program, "exit")));
  expect(new Set(open().read()).size).toBe(100);
  expect(readdirSync(folder)).toEqual(["words.json"]);
});

test("a lock that a dead program left does not stand in the way", () => {
  const { folder, file } = setUp();
  writeFileSync(`${file.path}.lock`, "");
  utimesSync(`${file.path}.lock`, 1, 1);
  expect(file.update(() => ["lamp"])).toBe(true);
  expect(readdirSync(folder)).toEqual(["words.json"]);
});
