// Each input would take gigabytes if it were believed. The command runs with a small heap, and says its peak memory.
import { spawnSync } from "node:child_process";
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { ACK, block, pcap, pcapng, withFcs, words } from "../support/capture-files.ts";
import { CLI, scratchFolder } from "../support/cli.ts";

const MIB = 2 ** 20;
const SAY_PEAK = 'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))';

function decode(bytes, size?) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "input"), bytes);
  if (size) truncateSync(join(cwd, "input"), size);
  const { status, stderr, stdout } = spawnSync(
    process.execPath,
    ["--max-old-space-size=96", "--import", SAY_PEAK, CLI, "decode", "input"],
    {
      cwd,
      env: { ...process.env, ZIGSCOPE_HOME: cwd },
      encoding: "utf8",
      timeout: 60_000,
    },
  );
  const lines = stdout.trim().split("\n");
  expect(Number(lines.pop()) / 1024).toBeLessThan(250);
  return { status, stderr, frames: lines.length };
}

const oneFrame = [withFcs(ACK)];

it("does not believe a record that claims 4 GB", () => {
  expect(decode(Buffer.concat([pcap(oneFrame), words([1, 0, 0xfffffff0, 0xfffffff0])]))).toMatchObject({
    status: 0,
    frames: 1,
    stderr: expect.stringContaining("claims 4294967280 bytes (the limit is 4096)"),
  });
});

it("gives up on 3 GB of damage", () => {
  expect(decode(pcap(oneFrame), 3000 * MIB)).toMatchObject({
    status: 0,
    frames: 1,
    stderr: expect.stringContaining("gave up after the limit of 64 MiB"),
  });
});

it("refuses a gzip that unpacks to 4 GB", () => {
  const padding = gzipSync(block(4, Buffer.alloc(4 * MIB)));
  expect(decode(Buffer.concat([gzipSync(pcapng(oneFrame)), ...Array(1000).fill(padding)]))).toMatchObject({
    status: 2,
    stderr: "zigscope: input unpacks to more than the limit (256 MiB and 200 times its own size)\n",
  });
});

it("refuses text that is one line of 1 GB", () => {
  expect(decode(Buffer.concat(Array(1024).fill(gzipSync(Buffer.alloc(MIB, "a")))))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("input is not a capture: it is text"),
  });
});

it("refuses a database of 1 GB without reading it", () => {
  expect(decode("SQLite format 3\0", 1024 * MIB)).toMatchObject({
    status: 2,
    stderr: "zigscope: input is a database larger than the limit of 512 MiB\n",
  });
});
