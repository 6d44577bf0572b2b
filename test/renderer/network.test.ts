import { writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { expect, test } from "vitest";
import { associationRequest, associationResponse, join } from "../../captures/samples/joining.ts";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { otaFile, Update } from "../analysis/ota/updating.ts";
import { scratchFolder, zigscope } from "../support/cli.ts";
import { Home } from "../support/scripted-home.ts";
import { accessibilityFaults, downloadOf, goToFrame, openForTest, SAMPLE, showTab } from "../support/window.ts";

function argsFor(home: Home) {
  home.wait(90).linkStatus();
  const path = joinPath(scratchFolder(), "home.pcapng");
  writeFileSync(path, home.pcapng());
  return [path, "--key", SYNTHETIC_KEY];
}

test("a device has a page, and the name given to it holds in every view and on the command line", async (context) => {
  const { page, home } = await openForTest(context, { args: [SAMPLE] });
  const view = await showTab(page, "Devices");
  await view.getByRole("gridcell", { name: "Outdoor T1" }).first().click();
  const sheet = view.getByRole("region", { name: "Device", exact: true });
  await sheet.getByText("02:5a:1a:62:00:00:00:07").waitFor();
  await sheet.getByRole("region", { name: "Poll interval" }).getByText("median 60 s").waitFor();
  await sheet.getByRole("region", { name: "Bindings" }).getByText("Temperature Measurement").waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);

  await sheet.getByRole("button", { name: "Name it" }).click();
  await page.getByRole("textbox", { name: "Name", exact: true }).fill("<i>Shed");
  await page.keyboard.press("Enter");
  await sheet.getByRole("heading", { name: "<i>Shed" }).waitFor();
  await (await showTab(page, "Findings")).getByText("<i>Shed").first().waitFor();
  expect(zigscope(["check", SAMPLE], { env: { ZIGSCOPE_HOME: home } }).stdout).toContain("<i>Shed (0xb61c)");
});

test("the map labels its devices, follows the keyboard, and is saved as SVG", async (context) => {
  const { page } = await openForTest(context, { args: [SAMPLE] });
  const view = await showTab(page, "Devices");
  await view.getByRole("button", { name: "Map" }).click();
  const map = view.getByRole("application");
  await map.getByText("Soil Probe").waitFor();
  await view.getByRole("searchbox").fill("contact");
  await view.getByText("1 of 9 devices").waitFor();
  await map.press("ArrowDown");
  await view.getByRole("heading", { name: "Door Contact" }).waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);

  await view.getByRole("button", { name: "Save the chart" }).first().click();
  const svg = await downloadOf(page, () => page.getByRole("menuitem", { name: "Save as SVG" }).click());
  expect(svg.bytes.toString()).toMatch(/<svg.*Door Contact/s);
});

test("a failed join shows the step that was not heard, and its steps lead to their frames and back", async (context) => {
  const home = new Home();
  join(home, home.lamp);
  for (let attempt = 0; attempt < 2; attempt++) {
    associationRequest(home.wait(10), home.sensor);
    associationResponse(home.wait(0.2), home.sensor);
  }
  const { page } = await openForTest(context, { args: argsFor(home) });
  const view = await showTab(page, "Procedures");
  await view.getByRole("checkbox", { name: "Failed or incomplete" }).check();
  await view.getByRole("gridcell", { name: "failed", exact: true }).first().click();
  const detail = view.getByRole("region", { name: "Procedure", exact: true });
  await detail.locator(".not-heard").getByText("Parent tells the trust centre").waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);

  await detail.getByRole("button", { name: "Association response" }).click();
  await page.getByRole("tree").getByText("Association Response").first().waitFor();
  await showTab(page, "Packets");
  await page.getByRole("button", { name: "Join: failed" }).click();
  await detail.getByText("It tried again").waitFor();
});

test("a transfer shows its stall and its hole, and its partial image is saved", async (context) => {
  const update = new Update().offer().download(0, 120).request(120).wait(100).download(120, 200);
  update.unheard(() => update.download(200, 280));
  const { page } = await openForTest(context, { args: argsFor(update.download(280).end().upgrade()) });
  await goToFrame(page, 1);
  const view = await showTab(page, "Firmware");
  await view.getByRole("region", { name: "Pauses" }).getByText("Stall").waitFor();
  await view.getByRole("img", { name: "Coverage: 320 of 400 bytes" }).waitFor();
  expect(await view.getByRole("region", { name: "Missing ranges" }).innerText()).toMatch(/200\s+279\s+80/);
  expect(await accessibilityFaults(page)).toEqual([]);

  expect(await downloadOf(page, () => view.getByRole("button", { name: "Save the partial image" }).click())).toEqual({
    name: "fff1-0016-00000002.partial.ota",
    bytes: otaFile().fill(0xff, 200, 280),
  });
});
