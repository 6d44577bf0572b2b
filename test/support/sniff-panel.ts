import type { Page } from "playwright-core";

export async function choosePort(page: Page, port: string): Promise<void> {
  // Where a real stick is plugged in, the panel offers that one.
  const list = page.getByRole("combobox", { name: /^Port/ });
  await list.or(page.getByText("No USB stick is connected")).first().waitFor();
  if (await list.isVisible()) await list.selectOption("Another port…");
  await page.getByRole("textbox", { name: "Port" }).fill(port);
}

/** Starts sniffing as a user would, and waits until the stick listens. */
export async function sniffInWindow(page: Page, port: string, channel: number): Promise<void> {
  await page.getByRole("button", { name: "Sniff", exact: true }).click();
  await choosePort(page, port);
  await page.getByRole("radio", { name: String(channel) }).check();
  await page.getByRole("button", { name: "Start", exact: true }).click();
  await page.getByRole("contentinfo").getByText("listening").waitFor();
}

export async function framesInStatusBar(page: Page): Promise<number> {
  const text = await page.getByRole("contentinfo").innerText();
  return Number(/([\d,]+) frames?/.exec(text)?.[1].replaceAll(",", "") ?? 0);
}
