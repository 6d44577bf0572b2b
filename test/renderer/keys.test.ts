import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../captures/samples/network.ts";
import { scratchFolder } from "../support/cli.ts";
import { accessibilityFaults, dropFiles, loaded, needsChromium, openInBrowser } from "../support/window.ts";

const NUMBERS = [...Buffer.from(SYNTHETIC_KEY, "hex")];

async function openEncrypted(folder: string) {
  const net = new SyntheticNetwork();
  net.zcl(net.coordinator, net.router(), 6, "01 2a 02");
  writeFileSync(join(folder, "home.pcapng"), net.pcapng());
  const window = await openInBrowser({ args: [join(folder, "home.pcapng")], home: join(folder, "stored") });
  onTestFinished(window.close);
  await loaded(window.page);
  return window.page;
}

it("says why frames are undecrypted, opens them with a pasted key, and remembers it for the next start", async (context) => {
  needsChromium(context);
  const folder = scratchFolder();
  const page = await openEncrypted(folder);
  await page.getByRole("button", { name: /^Keys/ }).click();
  const panel = page.getByRole("dialog", { name: "Keys" });
  await panel.getByText("No join was heard").waitFor();

  await panel.getByRole("textbox").fill(SYNTHETIC_KEY.slice(2));
  await page.keyboard.press("Enter");
  await panel.getByText("it has 15 bytes").waitFor();
  await panel.getByRole("textbox").fill(`[${NUMBERS.toReversed().join(", ")}]`);
  await page.keyboard.press("Enter");
  await panel.getByText("1 more frame is decrypted").waitFor();
  await panel
    .getByRole("cell", { name: /with its bytes reversed$/ })
    .first()
    .waitFor();
  expect(await page.content()).not.toContain(SYNTHETIC_KEY);
  expect(await accessibilityFaults(page)).toEqual([]);

  await panel.getByRole("button", { name: "Show keys" }).click();
  await panel.getByText(SYNTHETIC_KEY).waitFor();
  await panel.getByRole("checkbox").click();
  await panel.getByRole("checkbox", { checked: true }).waitFor();
  const stored = join(folder, "stored", "keys.json");
  expect(JSON.parse(readFileSync(stored, "utf8"))).toEqual({
    version: 1,
    data: [{ key: SYNTHETIC_KEY, kind: "network", pan: "0x1a62" }],
  });
  if (process.platform !== "win32") expect(statSync(stored).mode & 0o077).toBe(0);

  await (await openEncrypted(folder)).getByText("Toggle").waitFor();
});

it("takes a dropped configuration.yaml as keys, and keeps the capture open", async (context) => {
  needsChromium(context);
  const folder = scratchFolder();
  const page = await openEncrypted(folder);
  writeFileSync(join(folder, "configuration.yaml"), `advanced:\n  network_key: [${NUMBERS}]\n`);
  const prompt = page.getByText("This traffic is encrypted, and no key fits");
  await prompt.waitFor();
  await dropFiles(page, join(folder, "configuration.yaml"));
  await prompt.waitFor({ state: "detached" });
  await page.getByText("Toggle").waitFor();
  expect(await page.getByRole("contentinfo").textContent()).toContain("all decrypted");
});
