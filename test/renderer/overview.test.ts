import { expect, test } from "vitest";
import { samplePath } from "../../main/project-files.ts";
import { outageCapture } from "../support/outage-capture.ts";
import { accessibilityFaults, loaded, openForTest, showTab } from "../support/window.ts";

const selectedTab = (page) => page.getByRole("tab", { selected: true }).textContent();

test("a capture opens on its verdict, and a cause leads to its symptoms and its device", async (context) => {
  const { args, lost } = outageCapture();
  const { page } = await openForTest(context, { args, onOverview: true, theme: "dark" });
  await page.getByText("PAN 0x1a62 on channel 15, with 4 devices, is degraded.").waitFor();
  await page.getByRole("img", { name: /0x1a2b: silent once, 1 restart, 3 lost messages/ }).waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);

  await page.getByRole("button", { name: "3 × Default Response owed and not heard" }).click();
  const finding = page.getByRole("article", { name: "Default Response owed and not heard" });
  await finding.getByRole("button", { name: new RegExp(`^${lost[0]} .*and 3 retries`) }).waitFor();
  await finding.getByRole("button", { name: /^the finding at frame/ }).click();
  await page.getByRole("article", { name: "Device fell silent" }).waitFor();

  const overview = await showTab(page, "Overview");
  await overview.getByRole("list", { name: "Devices" }).getByRole("button", { name: "0x1a2b" }).click();
  const device = page.getByRole("region", { name: "Device", exact: true });
  await device.getByText(/^0x1a2b \w+ silent once/).waitFor();
  await expect.poll(() => device.locator(".failed-commands > li").count()).toBe(3);
  expect(await accessibilityFaults(page)).toEqual([]);
});

test("a neighbour's frames neither spoil a healthy verdict nor ask for a key, until its network is chosen", async (context) => {
  const { page } = await openForTest(context, { args: outageCapture({ isOff: false }).args, onOverview: true });
  const keyPrompt = page.getByRole("button", { name: "paste a key" });
  await page.getByText("with 4 devices, is healthy.").waitFor();
  await page.getByRole("contentinfo").getByText("60 of 380 frames").waitFor();
  expect(await keyPrompt.count()).toBe(0);
  expect(await accessibilityFaults(page)).toEqual([]);

  const picker = page.getByRole("combobox", { name: "Network" });
  await picker.selectOption({ label: "PAN 0x7777, 2 devices" });
  await page.getByText("with 2 devices, cannot be judged in full.").waitFor();
  await page.getByRole("contentinfo").getByText("320 of 380 frames").waitFor();
  await keyPrompt.waitFor();

  await picker.selectOption("all");
  const devices = await showTab(page, "Devices");
  for (const pan of ["0x1a62", "0x7777"]) await devices.getByText(`coordinator of ${pan}`).first().waitFor();
});

test("another capture opens on the chosen first view, and this one on the view that it was left in", async (context) => {
  const { page, home } = await openForTest(context, { args: outageCapture().args, onOverview: true });
  expect(await selectedTab(page)).toBe("Overview");
  await showTab(page, "Procedures");
  await page.getByRole("button", { name: "Menu" }).click();
  await page.getByRole("menuitem", { name: "View" }).click();
  await page.getByText("Open captures on this view").click();
  await showTab(page, "Findings");
  await page.reload();
  await loaded(page);
  await expect.poll(() => selectedTab(page)).toMatch(/^Findings/);

  const other = await openForTest(context, { args: [samplePath()], home, onOverview: true });
  expect(await selectedTab(other.page)).toBe("Procedures");
});
