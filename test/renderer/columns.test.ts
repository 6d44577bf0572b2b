import type { Locator } from "playwright-core";
import { describe, expect, it, test } from "vitest";
import { elapsedText } from "../../renderer/components/elapsed-text.ts";
import { fitWidths } from "../../renderer/components/table/fit-widths.ts";
import { exchangesCapture } from "../support/exchanges-capture.ts";
import { downloadOf, openForTest, SAMPLE, showTab } from "../support/window.ts";

describe("sharing a table's room", () => {
  const status = { wanted: 240 };
  const name = { wanted: 200, least: 100 };
  const text = { wanted: 400, least: 100, grow: true };

  it("cuts the widest text first, and never a status", () => {
    expect(fitWidths([status, name, text], 740)).toEqual([240, 200, 300]);
    expect(fitWidths([status, name, text], 540)).toEqual([240, 150, 150]);
  });

  it("leaves out an empty column before it cuts anything", () => {
    const empty = { wanted: 60, isEmpty: true };
    expect(fitWidths([status, empty, text], 700)).toEqual([240, 60, 400]);
    expect(fitWidths([status, empty, text], 640)).toEqual([240, 0, 400]);
  });

  it("leaves out spare columns, the highest rank first, before a text gets too short to read", () => {
    const needs = [{ wanted: 60, spare: 2 }, { wanted: 60, spare: 1 }, text];
    expect(fitWidths(needs, 300)).toEqual([60, 60, 180]);
    expect(fitWidths(needs, 299)).toEqual([0, 60, 239]);
  });

  it("spaces columns out a little, and gives the rest to one that grows", () => {
    expect(fitWidths([status, text], 1000)).toEqual([268, 732]);
  });

  it("cuts nothing where the table must scroll anyway, but for a text with no end", () => {
    expect(fitWidths([status, name, { wanted: 9000 }], 300)).toEqual([240, 200, 520]);
  });
});

it.each([
  [0, 3, "0.000 s"],
  [59.9996, 3, "1 min 0.000 s"],
  [3612.345, 3, "1 h 0 min 12.345 s"],
  [18_408.2, 0, "5 h 6 min 48 s"],
  [90_000, 0, "1 d 1 h 0 min 0 s"],
  [-61.5, 1, "−1 min 1.5 s"],
  [-0.0001, 3, "0.000 s"],
])("%d seconds from the start, to %d decimals, are %s", (seconds, decimals, text) => {
  expect(elapsedText(seconds, decimals)).toBe(text);
});

/** The titles of the columns in which something is cut. */
const cutColumns = (grid: Locator): Promise<string[]> =>
  grid.evaluate((table) => {
    const rows = [...table.querySelectorAll("[role=row]")];
    const isCut = (cell: Element) =>
      [cell, ...cell.querySelectorAll(".truncate")].some((each) => each.scrollWidth > each.clientWidth);
    return [...rows[0].children]
      .filter((_, place) => rows.some((row) => isCut(row.children[place])))
      .map((heading) => heading.textContent);
  });

test("at 1280 and at 1920, only a long text is cut, and only in half a window", async (context) => {
  const { page } = await openForTest(context, { args: [SAMPLE] });
  const texts = ["Device", "Procedure", "Request", "Result", "Summary", "Cluster", "With"];
  const tables: [tab: string, name: string, mayBeCut: string[]][] = [
    ["Transactions", "Transactions", texts],
    ["Transactions", "by device", ["Device"]],
    ["Default responses", "Default Responses", []],
    ["Devices", "Devices", []],
    ["Procedures", "Procedures", texts],
    ["Firmware", "Transfers", []],
  ];
  for (const [width, height] of [
    [1280, 720],
    [1920, 1080],
  ]) {
    await page.setViewportSize({ width, height });
    for (const [tab, name, mayBeCut] of tables) {
      const grid = (await showTab(page, tab)).getByRole("grid", { name });
      await grid.getByRole("gridcell").first().waitFor();
      // Longer numbers and times come into sight.
      await grid.evaluate((table) => table.scrollTo(0, table.scrollHeight));
      const wronglyCut = async () => (await cutColumns(grid)).filter((title) => !mayBeCut.includes(title));
      await expect.poll(wronglyCut, { message: `${name} at ${width}`, timeout: 10_000 }).toEqual([]);
    }
    const series = (await showTab(page, "Reporting")).locator(".series-row > g > text");
    await series.first().waitFor();
    await expect.poll(async () => (await series.allTextContents()).filter((text) => text.includes("…"))).toEqual([]);
  }
});

test("a table spells a time as the axes do, and its CSV has plain seconds", async (context) => {
  const { page } = await openForTest(context, { args: exchangesCapture().args });
  const list = (await showTab(page, "Default responses")).getByRole("region", { name: "List of Default Responses" });
  const last = list.getByRole("gridcell", { name: /^1 min \d\.\d{3} s$/ });
  const seconds = 60 + Number((await last.innerText()).split(" ")[2]);
  const { bytes } = await downloadOf(page, () => list.getByRole("button", { name: "Save as CSV" }).click());
  expect(String(bytes)).toContain(`,${seconds.toFixed(3)},`);
});
