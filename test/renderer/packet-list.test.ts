// What people expect of a packet list from Wireshark. Each test opens a browser, so each tries several things.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { scratchFolder, zigscope } from "../support/cli.ts";
import { filterText, typeFilter } from "../support/filter-box.ts";
import { lampCapture } from "../support/lamp-capture.ts";
import {
  accessibilityFaults,
  downloadOf,
  dropFiles,
  goToFrame,
  loaded,
  openForTest,
  SAMPLE,
  showTab,
} from "../support/window.ts";

const soon = <T>(read: () => Promise<T>) => expect.poll(read, { timeout: 30_000 });
const listOf = (page: Page) => page.getByRole("grid", { name: "Packets" });
const cell = (page: Page, frame: number) => listOf(page).getByRole("gridcell", { name: String(frame), exact: true });
const rowOf = (page: Page, frame: number) => cell(page, frame).locator("..");
const column = (page: Page, index: number, rows = "[aria-selected]") =>
  listOf(page).locator(`${rows} > :nth-child(${index})`).allInnerTexts();
const selected = (page: Page) => soon(async () => (await column(page, 1, "[aria-selected=true]")).map(Number));
const titles = (page: Page) => soon(() => listOf(page).getByRole("columnheader").allInnerTexts());
const copied = async (page: Page) => {
  await page.keyboard.press("Control+c");
  return soon(() => page.evaluate(() => navigator.clipboard.readText()));
};
const press = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true }).click();
const choose = async (page: Page, ...labels: (string | RegExp)[]) => {
  for (const name of labels) await page.getByRole("menuitem", { name }).last().click();
};
const status = (page: Page, text: string) => page.getByRole("contentinfo").getByText(text).waitFor();

async function comment(page: Page, keys: string, text: string) {
  await page.keyboard.press(keys);
  await page.getByRole("textbox", { name: "Comment" }).fill(text);
  await page.keyboard.press("Control+Enter");
  await page.getByRole("dialog").waitFor({ state: "detached" });
}

test("Ctrl+C copies the row, the field or the bytes, which keep their text at 1280", async (context) => {
  const { path, reported } = lampCapture(3);
  const { page } = await openForTest(context, { args: [path] });
  const tree = await goToFrame(page, reported[0]);
  await listOf(page).focus();
  await (await copied(page)).toMatch(
    new RegExp(`^${reported[0]}\t[\\d.]+\t=<b>Lamp \\(0x1a2b\\)\tcoordinator \\(0x0000\\)\tTemperature.*21.5 °C$`),
  );
  const bytes = page.getByRole("region", { name: "Bytes" });
  await bytes.focus();
  await (await copied(page)).toMatch(/^61 88( \w\w){40,}$/);
  await tree.getByRole("treeitem", { name: "21.5 °C" }).last().click();
  await (await copied(page)).toBe("MeasuredValue: 21.5 °C (2150)");
  await bytes.focus();
  await (await copied(page)).toBe("66 08");
  const letters = await bytes.locator(".byte-text").first().boundingBox();
  expect(letters.x + letters.width).toBeLessThanOrEqual(1280);
});

test("rows are selected in ranges and sets, then copied, marked and exported", async (context) => {
  const { path, count } = lampCapture(3);
  const { page } = await openForTest(context, { args: [path] });
  await cell(page, 2).click();
  await cell(page, 4).click({ modifiers: ["Shift"] });
  await selected(page).toEqual([2, 3, 4]);
  await page.keyboard.press("Shift+ArrowDown");
  await selected(page).toEqual([2, 3, 4, 5]);
  await cell(page, 9).click({ modifiers: ["ControlOrMeta"] });
  await cell(page, 3).click({ modifiers: ["ControlOrMeta"] });
  await selected(page).toEqual([2, 4, 5, 9]);
  await (await copied(page)).toMatch(/^2\t.*\n4\t.*\n5\t.*\n9\t.*$/);
  await cell(page, 4).click({ button: "right" });
  await choose(page, "Mark or unmark them");
  await status(page, "4 marked");
  await page.keyboard.press("Control+Shift+s");
  const { bytes } = await downloadOf(page, () => press(page, "Export 4 frames"));
  const times = ["-e", "frame.time_epoch"];
  expect(zigscope(["decode", "-", ...times], { input: bytes }).lines).toEqual(
    zigscope(["decode", path, "-Y", "frame.number in {2, 4, 5, 9}", ...times]).lines,
  );
  await listOf(page).press("ControlOrMeta+a");
  await page.getByText(`${count} selected`).waitFor();
  await cell(page, 7).click();
  await selected(page).toEqual([7]);
});

test("columns sort, and are added, moved and removed for good", async (context) => {
  const { path, count } = lampCapture(3);
  const { page } = await openForTest(context, { args: [path] });
  await press(page, "Columns");
  await choose(page, "Add a column", /^Length/);
  await press(page, "Columns");
  await choose(page, "Length on the wire", "Move left");
  await press(page, "Columns");
  await choose(page, /^Time/, "Remove this column");
  await press(page, "Columns");
  await choose(page, "Add a column", "Another field…");
  await page.getByRole("combobox", { name: "Field" }).fill("zbee_nwk.radius");
  await press(page, "Add");
  const changed = ["No.", "Source", "Destination", "Length on the wire", "Protocol", "Radius", "Summary"];
  await titles(page).toEqual(changed);

  const byLength = zigscope(["decode", path, "-e", "frame.len"])
    .lines.map((length, index) => [Number(length), index + 1])
    .sort((a, b) => b[0] - a[0])
    .map(([, frame]) => frame);
  const header = listOf(page).getByRole("columnheader", { name: "Length" });
  await header.click();
  await soon(() => header.getAttribute("aria-sort")).toBe("ascending");
  await header.click();
  await soon(async () => (await column(page, 1)).slice(0, 15).map(Number)).toEqual(byLength.slice(0, 15));
  // The keys that step through frames follow the rows.
  await cell(page, byLength[0]).click();
  await page.keyboard.press("F8");
  await selected(page).toEqual([byLength[1]]);
  await header.click();
  await page.keyboard.press("Control+End");
  await selected(page).toEqual([count]);
  await page.reload();
  await titles(page).toEqual(changed);
});

test("rows are coloured by rules that can be edited and are kept, and a switch hides routine frames", async (context) => {
  const { path, count, refusal, toggle } = lampCapture(1, { joins: false });
  const { page, home } = await openForTest(context, { args: [path, "--key", SYNTHETIC_KEY] });
  const colourOf = (frame: number) =>
    soon(async () => /colour-(\w+)/.exec(await rowOf(page, frame).getAttribute("class"))?.[1]);
  await colourOf(refusal).toBe("red");
  await colourOf(toggle).toBeUndefined();
  await cell(page, refusal).click();
  await press(page, "Failure");
  await press(page, "Add a rule");
  const rule = page.getByRole("group", { name: "New rule" });
  await rule.getByRole("textbox", { name: "Filter" }).fill("zcl.on_of");
  await rule.getByText("Did you mean zcl.on_off?").waitFor();
  await rule.getByRole("textbox", { name: "Filter" }).fill("zcl.on_off");
  await rule.getByRole("combobox", { name: "Colour" }).selectOption("Pink");
  expect(await accessibilityFaults(page)).toEqual([]);
  await press(page, "Save");
  await colourOf(toggle).toBe("pink");
  expect(await accessibilityFaults(page)).toEqual([]);

  await press(page, "Hide routine");
  await soon(() => column(page, 5)).toEqual([
    "Basic",
    "On/Off",
    "On/Off",
    "Level Control",
    "Level Control",
    "Temperature Measurement",
  ]);
  await page.getByText(`${count - 6} hidden`).waitFor();
  expect(await filterText(page)).toBe("");
  await goToFrame(page, toggle + 1);
  await page.getByText(`Frame ${toggle + 1} is hidden as routine.`).waitFor();
  const { data } = JSON.parse(readFileSync(join(home, "packet-list.json"), "utf8"));
  expect([data.hidesRoutine, data.rules[0].colour]).toEqual([true, "pink"]);
});

test("marks, comments, the filter and the view come back, and only saving changes the file", async (context) => {
  const { path, toggle, refused } = lampCapture(3);
  const home = scratchFolder();
  const original = readFileSync(path);
  const first = await openForTest(context, { args: [path], home });
  await goToFrame(first.page, toggle);
  await comment(first.page, "Control+Alt+c", "<i>drops</i> here");
  await comment(first.page, "Control+Alt+Shift+c", "kitchen, fw 1.2");
  await goToFrame(first.page, refused);
  await first.page.keyboard.press("Control+m");
  await typeFilter(first.page, 'frame.marked || frame.comment contains "drops"');
  await soon(() => column(first.page, 1)).toEqual([String(toggle), String(refused)]);
  await showTab(first.page, "Devices");
  await first.close();
  expect(readFileSync(path)).toEqual(original);

  const { page } = await openForTest(context, { args: [path], home });
  await page.getByRole("tab", { name: "Devices", selected: true }).waitFor();
  await showTab(page, "Packets");
  await soon(() => column(page, 1)).toEqual([String(toggle), String(refused)]);
  await listOf(page).getByText("<i>drops</i> here").waitFor();
  await page.getByRole("button", { name: "kitchen, fw 1.2" }).waitFor();
  await press(page, "Save 2 comments");
  await page.getByText("Saved 2 comments in the file").waitFor();
  expect(zigscope(["decode", path, "-Y", "pkt_comment", "-e", "frame.number", "-e", "frame.comment"]).lines).toEqual([
    `${toggle}\t<i>drops</i> here`,
  ]);
  await goToFrame(page, refused);
  await page.keyboard.press("Control+m");
  await soon(() => column(page, 1)).toEqual([String(toggle)]);
});

test("a comment on a capture from no file is not lost without a question", async (context) => {
  const { path } = lampCapture(3);
  const { page } = await openForTest(context, { args: ["-"], input: readFileSync(path) });
  await goToFrame(page, 2);
  await comment(page, "Control+Alt+c", "worth keeping");
  await page.getByRole("button", { name: "Save 1 comment" }).waitFor();
  await page.keyboard.press("Alt+w");
  const question = page.getByRole("dialog", { name: "Save the marks and comments?" });
  const { bytes } = await downloadOf(page, () => question.getByRole("button", { name: "Save" }).click());
  expect(bytes.includes("worth keeping")).toBe(true);
  await status(page, "No capture is open");
});

test("the filter box takes an address, a device's name or a command's", async (context) => {
  const { path } = lampCapture(3);
  const { page } = await openForTest(context, { args: [path] });
  for (const [typed, filter] of [
    ["1a2b", "zbee_nwk.addr == 0x1a2b || wpan.addr16 == 0x1a2b"],
    ["lamp", 'device.name == "=<b>Lamp"'],
    ["zcl", "zcl"],
    ["toggle", 'gp.toggle || zcl.command == "Toggle"'],
  ]) {
    await typeFilter(page, typed);
    await soon(() => filterText(page)).toBe(filter);
  }
  await soon(() => column(page, 6)).toEqual(["Toggle"]);
});

test("two tabs hold two captures, and a reload finds its own", async (context) => {
  const { path, count } = lampCapture(3);
  const { page } = await openForTest(context, { args: [path] });
  const [other] = await Promise.all([page.context().waitForEvent("page"), page.keyboard.press("Control+Alt+n")]);
  await status(other, "No capture is open");
  await dropFiles(other, SAMPLE);
  await loaded(other);
  await typeFilter(other, "zcl");
  await other.getByText(/^[\d,]+ of [\d,]+ frames$/).waitFor();
  await other.reload();
  await status(other, "synthetic-home.pcapng");
  await soon(() => filterText(other)).toBe("zcl");
  await page.reload();
  await status(page, `${count} frames`);
  expect([await page.title(), await filterText(page)]).toEqual(["lamp.pcapng · zigscope", ""]);
});
