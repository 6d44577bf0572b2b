import type { Page } from "playwright-core";

/** Puts the cursor in the filter box with all its text selected, once it has become Monaco. */
export async function focusFilter(page: Page): Promise<void> {
  await page.locator(".filter-line").click();
  await page.locator(".filter-line .monaco-editor.focused").waitFor();
  await page.keyboard.press("ControlOrMeta+a");
}

export async function typeFilter(page: Page, text: string): Promise<void> {
  await focusFilter(page);
  await (text === "" ? page.keyboard.press("Delete") : page.keyboard.insertText(text));
  await page.keyboard.press("Enter");
}

/** What the box holds, as a plain input or as Monaco. */
export const filterText = (page: Page): Promise<string> =>
  page.locator(".filter-line").evaluate((line) => {
    const text = line.querySelector("input")?.value ?? line.querySelector(".view-line")?.textContent ?? "";
    return text.replaceAll("\u00a0", " ");
  });
