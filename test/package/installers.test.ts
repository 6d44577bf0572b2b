// What can be checked of the installers that are not built here.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { scratchFolder } from "../support/cli.ts";
import { inProject } from "../support/outside.ts";

const config = parse(readFileSync(inProject("electron-builder.yml"), "utf8"));

test("the Windows installer offers the app for each format, and makes it the default for none", () => {
  expect([config.fileAssociations, config.win.fileAssociations]).toEqual([undefined, undefined]);
  const script = readFileSync(inProject(config.nsis.include), "utf8");
  const offered = [...script.matchAll(/!insertmacro \$\{ACTION\} (\w+)/g)].map(([, extension]) => extension);
  expect(offered).toEqual(config.linux.fileAssociations.map(({ ext }) => ext));
  expect(script.match(/Classes\\\.[^"]*/g).filter((key) => !key.endsWith("\\OpenWithProgids"))).toEqual([]);
});

describe.skipIf(process.platform === "win32")("the launcher", () => {
  /** Runs it through a link, beside a stand-in for Electron that prints how it was called. */
  function launch(launcher: string, electron: string, args: string[], env = {}) {
    const folder = join(realpathSync(scratchFolder()), "my apps");
    cpSync(inProject("scripts/package/zigscope"), join(folder, launcher));
    mkdirSync(dirname(join(folder, electron)), { recursive: true });
    writeFileSync(join(folder, electron), '#!/bin/sh\nprintf "%s\\n" "$ELECTRON_RUN_AS_NODE" "$@"', { mode: 0o755 });
    symlinkSync(join(folder, launcher), join(folder, "link"));
    const printed = execFileSync(join(folder, "link"), args, {
      env: { PATH: process.env.PATH, ...env },
      encoding: "utf8",
    });
    const [asNode, script, ...rest] = printed.trimEnd().split("\n");
    return [asNode, join(script).slice(folder.length + 1), ...rest];
  }

  test("finds its way in a Mac app", () => {
    const launcher = `Contents/Resources/${config.mac.extraResources[0].to}`;
    expect(launch(launcher, "Contents/MacOS/zigscope", ["check", "a b.pcap"])).toEqual([
      "1",
      "Contents/Resources/app.asar/dist/cli.cjs",
      "check",
      "a b.pcap",
    ]);
  });

  test("does not let an AppImage turn the sandbox off", () => {
    expect(launch("zigscope", "zigscope-app", ["--no-sandbox", "a.pcap"], { APPIMAGE: "z.AppImage" })).toEqual([
      "1",
      "resources/app.asar/dist/cli.cjs",
      "a.pcap",
    ]);
  });
});
