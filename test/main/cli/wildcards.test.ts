import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { expandWildcards } from "../../../main/cli/wildcards.ts";
import { scratchFolder, zigscope } from "../../support/cli.ts";
import { SAMPLE } from "../../support/outside.ts";

function folderWith(...names: string[]) {
  const folder = scratchFolder();
  for (const name of names) cpSync(SAMPLE, join(folder, name));
  return (...paths: string[]) => paths.map((path) => join(folder, path));
}

it("expands * and ? in any part of a path, in natural order, and leaves hidden files out", () => {
  const inFolder = folderWith("run10.pcap", "run2.pcap", "run2xpcap", ".run.pcap", "day (1)/a.pcap", "day (2)/a.pcap");
  expect(expandWildcards(inFolder("*.pcap"))).toEqual(inFolder("run2.pcap", "run10.pcap"));
  expect(expandWildcards(inFolder("run?.pcap"))).toEqual(inFolder("run2.pcap"));
  expect(expandWildcards(inFolder("*/a.pcap"))).toEqual(inFolder("day (1)/a.pcap", "day (2)/a.pcap"));
  expect(expandWildcards(inFolder("day (?)/*"))).toEqual(inFolder("day (1)/a.pcap", "day (2)/a.pcap"));
});

it.skipIf(process.platform === "win32")("takes a file whose name has a star for itself", () => {
  const inFolder = folderWith("a1.pcap");
  writeFileSync(inFolder("a*.pcap")[0], "");
  expect(expandWildcards(inFolder("a*.pcap"))).toEqual(inFolder("a*.pcap"));
});

it("a command reads each match, and names a pattern that has none", () => {
  const inFolder = folderWith("a.pcapng", "b.pcapng");
  const { stdout } = zigscope(["networks", ...inFolder("*.pcapng"), "--format", "ndjson"]);
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).file),
  ).toEqual(inFolder("a.pcapng", "b.pcapng"));
  expect(zigscope(["networks", ...inFolder("*.cubx")])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("*.cubx"),
  });
});
