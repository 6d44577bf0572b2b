import { expect, onTestFinished, test } from "vitest";
import { accessibilityFaults, goToFrame, loaded, needsChromium, openInBrowser, showTab } from "../support/window.ts";

test.for(["light", "dark"] as const)(
  "axe finds nothing serious in any view, menu or dialog: %s",
  { timeout: 400_000 },
  async (theme, context) => {
    needsChromium(context);
    const { page, errors, close } = await openInBrowser({ theme });
    onTestFinished(close);
    const faults: Record<string, string[]> = {};
    const check = async (name: string) => {
      const found = await accessibilityFaults(page);
      if (found.length > 0) faults[name] = found;
    };

    await page.getByText("Try the sample").waitFor();
    await check("start screen");
    await page.getByText("Try the sample").click();
    await loaded(page);
    const tree = await goToFrame(page, 15);
    await tree.getByRole("treeitem").last().click();
    await page.keyboard.press("Control+f");
    await check("packets");

    for (const keys of ["F1", "Control+k", "Control+e", "Control+Shift+s", "Control+g", "Shift+F10"]) {
      await tree.focus();
      await page.keyboard.press(keys);
      await page.locator("dialog[open]").waitFor();
      await check(keys);
      await page.keyboard.press("Escape");
    }

    const tabs = await page.getByRole("tablist", { name: "Views" }).getByRole("tab").allInnerTexts();
    expect(tabs).toHaveLength(11);
    for (const name of tabs.slice(1).map((text) => text.replace(/\s*\d+$/, ""))) {
      const panel = await showTab(page, name);
      await panel.getByText(/\w/).first().waitFor();
      expect(await panel.innerText()).not.toContain("could not be drawn");
      await check(name);
    }
    expect(faults).toEqual({});
    expect(errors).toEqual([]);
  },
);
