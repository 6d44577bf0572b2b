import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../../captures/samples/network.ts";
import { Engine } from "../../../main/engine.ts";
import { scratchFolder } from "../../support/cli.ts";

it("says who refused what, where a command succeeded and the hub refused its reply", async ({ onTestFinished }) => {
  const net = new SyntheticNetwork();
  const [hub, lock] = [net.coordinator, net.router({ address: 0x921b })];
  const unlock = net.zcl(hub, lock, 0x0101, "01 07 01 00");
  net.wait(0.05).zcl(lock, hub, 0x0101, "09 07 01 00");
  const refusal = net.wait(0.05).zcl(hub, lock, 0x0101, "10 07 0b 01 81");
  const path = join(scratchFolder(), "lock.pcapng");
  writeFileSync(path, net.pcapng());
  const engine = new Engine("browser", scratchFolder());
  onTestFinished(() => engine.stop());
  await engine.launch({ files: [path], key: [SYNTHETIC_KEY] });
  await engine.loaded();

  const [outcome, finding] = engine.api.frame.detail(unlock.frame, false).links;
  expect(outcome.title).toBe("Unlock Door: succeeded");
  expect(outcome.text).toMatch(/^after \d+ ms, but the asker refused the reply$/);
  expect(outcome.frames).toContainEqual({ label: "refusal", frame: refusal.frame });
  expect(finding.text).toMatch(/^coordinator \(0x0000\) refused Unlock Door Response \(Door Lock\) from 0x921b/);
  expect(engine.api.transactions.detail(unlock.frame).conclusion).toContain(
    `The asker refused that reply in frame ${refusal.frame}.`,
  );
});
