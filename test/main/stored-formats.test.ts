import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Engine } from "../../main/engine.ts";
import { lampCapture } from "../support/lamp-capture.ts";
import { homeOfVersion } from "../support/stored-formats.ts";

test("all that version 1 stored is still read", async () => {
  const home = homeOfVersion(1);
  const { path } = lampCapture(1, { joins: false });
  const engine = new Engine("desktop", home);
  onTestFinished(() => engine.stop());
  const { api, workspace } = engine;
  await engine.launch({ files: [path] });
  await engine.loaded();

  expect(api.keys.view(false)).toMatchObject({ keys: [{ origin: "remembered for PAN 0x1a62" }], undecrypted: [] });
  expect(workspace.capture.deviceNames.get("00:15:8d:00:01:a2:b3:c4")).toBe("Kitchen sensor");
  expect(api.settings.read()).toMatchObject({ theme: "dark", timeFormat: "utc", splits: { detail: 40 } });
  expect(api.filters.kept()).toEqual({
    history: ["zcl.on_off"],
    saved: [{ name: "Lamp", text: "zbee_nwk.addr == 0x1a2b" }],
  });
  expect(api.live.choices()).toMatchObject({ kind: "udp", port: "COM4", channel: 25, firmware: "nxp", udpPort: 49999 });
  expect(api.dissectors.list()).toMatchObject([{ name: "valve.ts" }, { name: "half.ts", off: true }]);
  expect(api.filters.check("zcl.valve.flow > 1")).toBeUndefined();
  const recent = () => JSON.parse(readFileSync(join(home, "recent.json"), "utf8")).data;
  await expect.poll(recent).toEqual([path, "/home/ada/home.pcapng"]);
  expect(workspace.state().notices).toEqual([]);
});
