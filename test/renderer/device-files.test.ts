import { expect, test } from "vitest";
import { DATABASE, FRIENDLY_NAMES, fileWith, valveHome } from "../support/device-files.ts";
import { accessibilityFaults, dropFiles, openForTest, showTab } from "../support/window.ts";

test("a dropped database.db gives a capture with no pairing its names, and a chart in real units", async (context) => {
  const { page } = await openForTest(context, { args: valveHome().saved() });
  const view = await showTab(page, "Reporting");
  await view.getByRole("treeitem", { name: /DP24/ }).waitFor();

  await dropFiles(page, fileWith("database.db", DATABASE));
  await page.getByText("Read 3 devices from database.db: 3 are in this capture.").waitFor();
  await view.getByText("TS0601", { exact: true }).waitFor();
  const chart = view.getByRole("treeitem", { name: /LocalTemperature/ });
  await chart.getByText("17.9 °C").last().waitFor();
  expect((await chart.locator(".series-dots:not(.read, .hollow)").first().getAttribute("d")).match(/M/g)).toHaveLength(
    4,
  );
  await view
    .getByText(/^by database.db: every 5 s/)
    .last()
    .waitFor();

  await dropFiles(page, fileWith("devices.yaml", FRIENDLY_NAMES));
  await view.getByText("Hall thermostat", { exact: true }).waitFor();
  await view.getByText("Kettle <b>plug</b>", { exact: true }).waitFor();

  const devices = await showTab(page, "Devices");
  await devices.getByText("Kettle <b>plug</b>").first().click();
  await devices.getByText("Plug 2 from database.db").waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
});

test("a model that the user states names the device's datapoints, and a Green Power switch has a page", async (context) => {
  const home = valveHome();
  home.net.raw("0108 01 ffff ffff 0c 78563401 e0 02 00");
  const { page } = await openForTest(context, { args: home.saved() });
  const devices = await showTab(page, "Devices");
  await devices.getByText("0x01345678").click();
  await devices.getByRole("heading", { name: /On\/off switch/ }).waitFor();

  await devices.getByText("Tuya device").first().click();
  await devices.getByRole("button", { name: "State it…" }).click();
  await page.getByRole("textbox", { name: "Model" }).fill("TS0601");
  await page.getByRole("textbox", { name: "Manufacturer name" }).fill("_TZE200_aoclfnxz");
  await page
    .getByRole("dialog")
    .getByText(/^Moes BHT/)
    .waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.keyboard.press("Enter");
  await devices.getByText("TS0601 from you").waitFor();
  await (await showTab(page, "Packets")).getByText("LocalTemperature 17.9 °C").waitFor();
});
