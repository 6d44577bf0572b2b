import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { otaFile, Update } from "../../analysis/ota/updating.ts";
import { scratchFolder, zigscope } from "../../support/cli.ts";
import { SAMPLE } from "../../support/outside.ts";

describe("devices", () => {
  it("gives a line of JSON for each", () => {
    const devices = zigscope(["devices", SAMPLE, "--format", "ndjson"]).json();
    expect(devices).toHaveLength(9);
    expect(devices.find(({ address }) => address === "0x4c71")).toMatchObject({
      ieee: "02:5a:1a:62:00:00:00:03",
      role: "router",
      manufacturer: "Voltik",
      model: "Plug 16A",
    });
  });

  it("keeps a name for later commands and their filters", () => {
    const env = { ZIGSCOPE_HOME: scratchFolder() };
    expect(zigscope(["devices", SAMPLE, "--name", "0x7e05=Porch"], { env }).status).toBe(0);
    expect(zigscope(["check", SAMPLE], { env }).stdout).toContain("Porch (0x7e05) refused");
    const filter = 'device.source == "Porch" && finding';
    expect(zigscope(["decode", SAMPLE, "-Y", filter, "-e", "frame.number"], { env }).lines).toContain("845");
  });
});

describe("procedures", () => {
  it("lists one kind, with its steps", () => {
    const joins = zigscope(["procedures", SAMPLE, "--kind", "join", "--format", "ndjson"]).json();
    expect(joins.map(({ device, outcome }) => `${device.address} ${outcome}`)).toEqual([
      "0x52d4 complete",
      "0x93f8 complete",
    ]);
    expect(joins[0].steps).toContainEqual(expect.objectContaining({ name: "Network key", state: "heard", frame: 15 }));
  });

  it("names the kinds when given another", () => {
    const { status, stderr } = zigscope(["procedures", SAMPLE, "--kind", "pairing"]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("find-and-bind")]);
  });
});

describe("ota --out", () => {
  const NAME = "fff1-0016-00000002";

  function rebuild(updates: Update[], out = join(scratchFolder(), "images")) {
    const paths = updates.map((update) => {
      const path = join(scratchFolder(), "update.pcapng");
      writeFileSync(path, update.pcapng());
      return path;
    });
    const { status, stdout } = zigscope(["ota", ...paths, "--key", SYNTHETIC_KEY, "--out", out]);
    expect(status).toBe(0);
    return { stdout, files: Object.fromEntries(readdirSync(out).map((name) => [name, readFileSync(join(out, name))])) };
  }

  it("gives back the exact image from two captures that overlap", () => {
    const { files } = rebuild([new Update().offer().download(0, 280), new Update().download(160).end().upgrade()]);
    expect(files).toEqual({ [`${NAME}.ota`]: otaFile() });
  });

  it("names an image with a hole partial, and lists the hole", () => {
    const { files, stdout } = rebuild([new Update().offer().download(0, 120).download(200)]);
    expect(files).toEqual({ [`${NAME}.partial.ota`]: otaFile().fill(0xff, 120, 200) });
    expect(stdout).toMatch(/Missing bytes +120-199/);
  });

  it("takes no file name from the air, and leaves another file of its name alone", () => {
    const out = join(scratchFolder(), "images");
    mkdirSync(out);
    writeFileSync(join(out, `${NAME}.ota`), "mine");
    const file = otaFile({ title: "../../escaped" });
    const { files } = rebuild([new Update(file).offer().download()], out);
    expect(files).toEqual({ [`${NAME}.ota`]: Buffer.from("mine"), [`${NAME}.2.ota`]: file });
  });
});
