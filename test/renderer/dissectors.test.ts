import { expect, test } from "vitest";
import { typeFilter } from "../support/filter-box.ts";
import { goToFrame, openForTest, SAMPLE, showTab } from "../support/window.ts";

const SOIL = `import { defineCluster } from "../define.ts";
export default defineCluster({ id: 0xfc42, name: "Soil", attributes: { 0: { name: "Moisture", type: "uint16", unit: "%", scale: 0.01 } } });`;

async function startOnUnknownCluster(page) {
  const view = await showTab(page, "Dissectors");
  await view.getByRole("listitem").filter({ hasText: "Cluster 0xfc42" }).getByRole("button").click();
  await view.locator(".view-lines").getByText("0xfc42").first().waitFor();
  return view;
}

async function write(page, source: string) {
  await page.locator(".dissector-editor .view-lines").click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(source);
}

test.for(["browser", "electron"] as const)(
  "a definition is previewed as it is typed, and once saved names values in the tree, filters and charts: %s",
  async (host, context) => {
    const { page } = await openForTest(context, { args: [SAMPLE] }, host);
    const view = await startOnUnknownCluster(page);
    await write(page, SOIL.replace("scale: 0.01", 'scale: "small"'));
    await view.locator(".squiggly-error").first().waitFor();
    // TypeScript's own words show that its worker runs.
    await expect
      .poll(
        async () => {
          await page.mouse.move(0, 0);
          await view.locator(".view-lines").getByText("scale").hover({ force: true });
          await page.waitForTimeout(700);
          return page.locator(".monaco-hover").allInnerTexts();
        },
        { timeout: 60_000 },
      )
      .toContainEqual(expect.stringContaining("not assignable to type 'number'"));
    await write(page, SOIL);
    await view.getByRole("grid", { name: "Preview" }).getByText("Moisture 23.07 %").first().waitFor();
    await view.getByRole("button", { name: "Save and apply" }).click();
    await view.getByText("In force", { exact: true }).waitFor();

    await (await showTab(page, "Reporting")).getByRole("textbox").or(page.getByRole("searchbox")).first().fill("moist");
    await page.getByRole("treeitem", { name: "Moisture (Soil); 52.09 %" }).waitFor();
    await showTab(page, "Packets");
    await (await goToFrame(page, 2154)).getByText("52.09 %").first().waitFor();
    await typeFilter(page, "zcl.soil.moisture == 52.09");
    await page.getByRole("contentinfo").getByText("2 of 2,223 frames").waitFor();
  },
);

test("code in a definition is refused with its line, and the last good version stays in force", async (context) => {
  const { page } = await openForTest(context, { args: [SAMPLE] });
  const view = await startOnUnknownCluster(page);
  await write(page, SOIL);
  await page.keyboard.press("Control+s");
  await view.getByText("In force", { exact: true }).waitFor();

  await write(page, SOIL.replace("0.01", "process.exit(1)"));
  await view.getByRole("status", { name: "Problems" }).getByText("Line 2:").waitFor();
  await view.getByText("Changed: the saved version is in force").waitFor();
  await showTab(page, "Packets");
  await (await goToFrame(page, 2154)).getByText("52.09 %").first().waitFor();
});
