import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { scratchFolder } from "../support/cli.ts";
import { firmwareRun } from "../support/firmware-builds.ts";
import { accessibilityFaults, dropFiles, loaded, openForTest, showTab } from "../support/window.ts";

it("compares the open capture with a chosen one, either way round, and with one that was kept", async (context) => {
  const [good] = firmwareRun().saved();
  const { page } = await openForTest(context, { args: firmwareRun({ replyS: 0.2, refusesEvery: 3 }).saved() });
  const view = await showTab(page, "Compare");
  const choose = async (path: string) => {
    const chooser = page.waitForEvent("filechooser");
    await view.getByRole("button", { name: "Choose a capture…" }).click();
    await (await chooser).setFiles(path);
  };
  const empty = join(scratchFolder(), "empty.pcap");
  writeFileSync(empty, "");
  await choose(empty);
  expect(await view.getByRole("alert").textContent()).toBe("empty.pcap is empty");

  await choose(good);
  await view.getByRole("heading", { name: "It got worse." }).waitFor();
  expect(await view.getByRole("row", { name: /Median time to reply/ }).innerText()).toMatch(
    /worse.*\d\d ms.*2\d\d ms/s,
  );
  expect(await view.getByRole("row", { name: /MAC retries/ }).count()).toBe(0);
  await view.getByRole("button", { name: "Everything" }).click();
  await view
    .getByRole("row", { name: /MAC retries/ })
    .first()
    .waitFor();
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`:root[data-theme="${colorScheme}"]`).waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
  }

  await view
    .getByRole("table", { name: "Causes" })
    .getByRole("button", { name: /^frame/ })
    .click();
  await page.getByRole("tree").waitFor();
  await view.getByRole("button", { name: "Swap before and after" }).click();
  await view.getByRole("heading", { name: "It got better." }).waitFor();
  await view.getByRole("button", { name: "Swap before and after" }).click();

  await view.getByRole("button", { name: "Stop comparing" }).click();
  await view.getByRole("button", { name: "Keep this one" }).click();
  await view.getByRole("heading", { name: "Nothing is surely better or worse." }).waitFor();
  await dropFiles(page, good);
  await loaded(page);
  await (await showTab(page, "Compare")).getByRole("heading", { name: "It got better." }).waitFor();
});
