import { expect, it } from "vitest";
import { outageCapture } from "../support/outage-capture.ts";
import { accessibilityFaults, downloadOf, openForTest, showTab } from "../support/window.ts";

it("saves a summary that axe passes, copies one of a device, and exports that device", async (context) => {
  const { page } = await openForTest(context, { args: outageCapture().args });
  const dialog = page.getByRole("dialog", { name: "Summary" });
  await page.getByRole("button", { name: "Summary", exact: true }).click();
  await dialog.getByRole("checkbox", { name: /^Anonymise/ }).check();
  expect(await accessibilityFaults(page)).toEqual([]);
  const { name, bytes } = await downloadOf(page, () => dialog.getByRole("button", { name: "Save" }).click());
  expect(name).toBe("zigbee-summary.html");

  const report = await page.context().browser().newPage({ bypassCSP: true });
  await report.setContent(bytes.toString());
  expect(await report.getByRole("heading", { level: 3 }).first().innerText()).toMatch(/0x1a2b was silent once/);
  await report.getByRole("img", { name: /^silent from 0:0/ }).waitFor();
  for (const colorScheme of ["light", "dark"] as const) {
    await report.emulateMedia({ colorScheme });
    expect(await accessibilityFaults(report)).toEqual([]);
  }
  await report.close();

  const overview = await showTab(page, "Overview");
  await overview.getByRole("list", { name: "Devices" }).getByRole("button", { name: "0x1a2b" }).click();
  await page.getByRole("tab", { name: "Devices", selected: true }).waitFor();
  await page.keyboard.press("Alt+s");
  await dialog.getByRole("button", { name: "0x1a2b", pressed: true }).waitFor();
  await dialog.getByRole("radio", { name: /^Markdown/ }).check();
  await dialog.getByRole("button", { name: "Copy" }).click();
  await dialog.waitFor({ state: "detached" });
  expect(await page.evaluate(() => navigator.clipboard.readText())).toContain("1 cause concerns 0x1a2b.");

  await page.getByRole("button", { name: "Export", exact: true }).click();
  const exporting = page.getByRole("dialog", { name: "Export" });
  await exporting.getByRole("button", { name: /^Device \(\d+\)/ }).click();
  await downloadOf(page, () => exporting.getByRole("button", { name: /^Export \d+ frames/ }).click());
  await page.getByText(/^Exported \d+ frames/).waitFor();
});
