import { expect, test } from "vitest";
import { filterText, focusFilter, typeFilter } from "../support/filter-box.ts";
import { goToFrame, openForTest, SAMPLE } from "../support/window.ts";

const shows = (page, frames: number) => page.getByRole("contentinfo").getByText(`${frames} of 2,223 frames`).waitFor();

test.for(["browser", "electron"] as const)(
  "Monaco is loaded only when wanted, and completes a field and its value: %s",
  async (host, context) => {
    const { page } = await openForTest(context, { args: [SAMPLE] }, host);
    expect(await page.evaluate("'MonacoEnvironment' in globalThis")).toBe(false);
    await focusFilter(page);
    expect(await page.evaluate("'MonacoEnvironment' in globalThis")).toBe(true);

    const suggestions = page.locator(".suggest-widget.visible");
    await page.keyboard.type("finding.sev", { delay: 30 });
    await suggestions.getByText("How grave it is").first().waitFor();
    await page.keyboard.press("Tab");
    await page.keyboard.type(' == "warn', { delay: 30 });
    await suggestions.getByText("warning").first().waitFor();
    await page.keyboard.press("Tab");
    await expect.poll(() => filterText(page)).toBe('finding.severity == "warning"');
    await page.keyboard.press("Enter");
    await shows(page, 1);
  },
);

test("a wrong filter is underlined, explained and mended; a right one is recalled and saved", async (context) => {
  const { page } = await openForTest(context, { args: [SAMPLE] });
  await typeFilter(page, "frame.number < 11 && frame.nubmer > 3");
  await page.locator(".filter-line .squiggly-error").waitFor();
  await page.getByRole("alert").getByText("Column 22: there is no field frame.nubmer").waitFor();
  await page.getByRole("button", { name: "Did you mean frame.number?" }).click();
  await shows(page, 7);

  await page.getByRole("button", { name: "Saved and recent filters" }).click();
  await page.getByRole("menuitem", { name: "Save this filter…" }).click();
  await page.getByRole("textbox", { name: "Name", exact: true }).fill("The first few");
  await page.keyboard.press("Enter");
  await typeFilter(page, "frame.number < 3");
  await shows(page, 2);
  await page.keyboard.press("ArrowUp");
  await expect.poll(() => filterText(page)).toBe("frame.number < 11 && frame.number > 3");

  await page.reload();
  await page.getByRole("button", { name: "Saved and recent filters" }).click();
  await page.getByRole("menuitem", { name: "The first few" }).click();
  await shows(page, 7);
});

test("a field of the tree becomes a filter, and a frame leads to its transaction", async (context) => {
  const { page } = await openForTest(context, { args: [SAMPLE] });
  const tree = await goToFrame(page, 845);
  await tree.getByRole("treeitem", { name: "Unsupported cluster" }).last().click({ button: "right" });
  await page.getByRole("menuitem", { name: "Apply as filter" }).click();
  await expect.poll(() => filterText(page)).toMatch(/status == 0xc3$/);
  await tree.getByRole("treeitem").first().click({ button: "right" });
  await page.getByRole("menuitem", { name: "Follow this transaction" }).click();
  await page.getByRole("gridcell", { name: "370 mired" }).first().waitFor();
});
