import { expect, test } from "vitest";
import { typeFilter } from "../support/filter-box.ts";
import { sensorCapture } from "../support/sensor-capture.ts";
import { accessibilityFaults, downloadOf, goToFrame, openForTest, showTab } from "../support/window.ts";

async function open(context) {
  const capture = sensorCapture();
  const { page } = await openForTest(context, { args: [capture.path] });
  const view = await showTab(page, "Findings");
  const groups = view.getByRole("grid", { name: "Findings" });
  return {
    ...capture,
    page,
    view,
    groups,
    titles: () => expect.poll(() => groups.locator(".finding-title").allInnerTexts(), { timeout: 30_000 }),
    detailOf: (frame: number) => page.getByRole("tree", { name: `Frame ${frame}`, exact: true }).waitFor(),
  };
}

test("the worst finding is explained, and leads to its frames and their bytes, and back", async (context) => {
  const { page, view, groups, titles, detailOf, commands, refused } = await open(context);
  await titles().toEqual(["Command refused", "Reporting set-up refused", "Report overdue"]);
  const article = view.getByRole("article", { name: "Command refused" });
  await article.getByText(/0x1a2b refused Move to Level/).waitFor();
  expect(await article.getByRole("heading", { level: 3 }).allInnerTexts()).toEqual([
    "Evidence",
    "What to try",
    "About this finding",
  ]);

  await view.getByRole("grid", { name: "Occurrences" }).press("ArrowDown");
  await detailOf(commands[1].refusal);
  await article.getByText("2 of 3").waitFor();
  await article.getByRole("button", { name: new RegExp(`^${commands[1].request} `) }).click();
  await detailOf(commands[1].request);
  await page.getByRole("region", { name: "Bytes" }).waitFor();
  await article.getByText("2 of 3").waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);

  await groups.press("ArrowDown");
  await detailOf(refused);
  await view.getByRole("article", { name: "Reporting set-up refused" }).getByText("<b>T1& (0x52d4)").first().waitFor();
  await groups.press("Enter");
  await page.getByRole("tab", { name: "Packets", selected: true }).waitFor();
  await goToFrame(page, commands[2].request);
  await page.getByRole("button", { name: "Command refused" }).click();
  await article.getByText("3 of 3").waitFor();
});

test("the severity and the filter narrow the list and its CSV, and a mark on the strip opens its finding", async (context) => {
  const { page, view, titles, detailOf, reports } = await open(context);
  await view.getByRole("button", { name: "Warnings 2" }).click();
  await titles().toEqual(["Reporting set-up refused", "Report overdue"]);
  const csv = await downloadOf(page, () => view.getByRole("button", { name: "Save as CSV" }).click());
  expect(
    csv.bytes
      .toString()
      .trim()
      .split("\r\n")
      .map((line) => line.split(",", 2).join()),
  ).toEqual(["code,severity", "reporting-rejected,warning", "report-overdue,warning"]);
  await view.getByRole("button", { name: "Notes 0" }).click();
  await view.getByRole("button", { name: "Show all" }).click();

  await typeFilter(page, "zbee_aps.cluster == 0x0008");
  await titles().toEqual(["Command refused"]);
  await typeFilter(page, "zbee_aps.cluster == 0x0006");
  await view.getByRole("button", { name: "Show everything" }).click();

  await view.getByRole("button", { name: "Errors 1" }).click();
  await showTab(page, "Packets");
  await page.locator(".strip-mark.warning").nth(1).click();
  await detailOf(reports[4]);
  await view.getByRole("article", { name: "Report overdue" }).waitFor();
});
