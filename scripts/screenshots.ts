// Takes the docs' screenshots from our own samples: npm run screenshots
import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "playwright-core";
import { projectFile } from "../main/project-files.ts";
import { loaded, openInBrowser, SAMPLE, showTab } from "../test/support/window.ts";

const SETTLING_MS = 1500;

async function find(page: Page, text: string): Promise<void> {
  await page.keyboard.press("Control+f");
  await page.getByRole("textbox", { name: "Find" }).fill(text);
  await page.keyboard.press("Enter");
  await page
    .getByRole("status")
    .getByText(/^Frame \d+/)
    .waitFor();
  await page.keyboard.press("Escape");
}

type Scenes = Record<string, (page: Page) => Promise<unknown>>;

/** Follows the Overview to a device's page. */
async function showDevice(page: Page, name: string): Promise<void> {
  const overview = await showTab(page, "Overview");
  await overview.getByRole("list", { name: "Devices" }).getByRole("button", { name }).first().click();
}

const CAPTURE_SCENES: Scenes = {
  overview: (page) => showTab(page, "Overview"),
  reporting: (page) => showTab(page, "Reporting"),
  async devices(page): Promise<void> {
    await (await showTab(page, "Devices")).getByRole("button", { name: "Map" }).click();
  },
  async procedures(page): Promise<void> {
    await (await showTab(page, "Procedures")).getByRole("row").filter({ hasText: "Climate TH2" }).first().click();
  },
  transactions: (page) => showTab(page, "Transactions"),
  device: (page) => showDevice(page, "Outdoor T1"),
  async findings(page): Promise<void> {
    await (await showTab(page, "Findings")).getByRole("row").filter({ hasText: "silent" }).first().click();
  },
  async packets(page): Promise<void> {
    await showTab(page, "Packets");
    await find(page, "unsup");
    await page.getByRole("treeitem").last().click();
  },
};

const LOG_SCENES: Scenes = { "log-overview": (page) => showTab(page, "Overview") };

async function photograph(file: string, scenes: Scenes): Promise<void> {
  const { page, errors, close } = await openInBrowser({ args: [file], scale: 1.5, onOverview: true });
  try {
    await loaded(page);
    for (const [name, arrange] of Object.entries(scenes)) {
      await arrange(page);
      await page.mouse.move(640, 710);
      await sleep(SETTLING_MS);
      await page.screenshot({ path: projectFile("docs", "images", `${name}.png`) });
      console.log(`docs/images/${name}.png`);
    }
    if (errors.length > 0) throw new Error(errors.join("\n"));
  } finally {
    await close();
  }
}

await photograph(SAMPLE, CAPTURE_SCENES);
await photograph(projectFile("captures", "samples", "synthetic-zigbee2mqtt.log"), LOG_SCENES);
