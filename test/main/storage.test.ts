import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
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
