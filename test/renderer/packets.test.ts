import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { scratchFolder } from "../support/cli.ts";
import { lampCapture } from "../support/lamp-capture.ts";
import { downloadOf, dropFiles, goToFrame, loaded, needsChromium, openInBrowser, showTab } from "../support/window.ts";

async function open(context, options = {}) {
  needsChromium(context);
  const capture = lampCapture();
  const window = await openInBrowser({ args: [capture.path], ...options });
  onTestFinished(async () => {
    await window.close();
    expect(window.errors).toEqual([]);
  });
  const { page } = window;
  return {
    ...window,
    ...capture,
    list: page.getByRole("grid", { name: "Packets" }),
    status: page.getByRole("contentinfo"),
  };
}

const PATIENT = { timeout: 30_000 };
const selectedRow = (page: Page) => page.getByRole("grid", { name: "Packets" }).getByRole("row", { selected: true });
const selectedCell = (page: Page, index: number) =>
  expect.poll(() => selectedRow(page).getByRole("gridcell").nth(index).innerText(), PATIENT);
const clipboard = (page: Page) => expect.poll(() => page.evaluate(() => navigator.clipboard.readText()), PATIENT);
const choose = async (page: Page, ...labels: (string | RegExp)[]) => {
  for (const name of labels) await page.getByRole("menuitem", { name }).first().click();
};

test("a field and its bytes highlight each other, and a key stays masked until asked for", async (context) => {
  const { page, reported } = await open(context);
  await loaded(page);
  const tree = await goToFrame(page, reported[0]);
  const bytes = page.getByRole("region", { name: "Bytes" });
  const lit = bytes.locator(".byte-hex .selected");
  await tree.getByRole("treeitem", { name: "21.5 °C" }).last().click();
  expect(await lit.allInnerTexts()).toEqual(["66", "08"]);
  await page.getByRole("button", { name: "Raw" }).click();
  expect(await lit.count()).toBe(2);
  expect(await lit.allInnerTexts()).not.toEqual(["66", "08"]);
  await bytes.locator('.byte-hex [data-offset="7"]').click();
  expect(await tree.getByRole("treeitem", { selected: true }).innerText()).toMatch(/Source.*0x1a2b/s);

  await page.keyboard.press("Control+f");
  await page.getByRole("textbox", { name: "Find" }).fill("transport key");
  await page.keyboard.press("Enter");
  await page.getByRole("treeitem", { name: "Key ••••••" }).first().waitFor();
  await page.getByRole("button", { name: "Decrypted", exact: true }).click();
  const key = SYNTHETIC_KEY;
  const shownHex = async () => (await bytes.locator(".byte-hex span").allInnerTexts()).join("");
  expect(await shownHex()).toContain("••".repeat(16));
  expect(await page.content()).not.toContain(key);
  await page.getByRole("button", { name: "Show keys and PINs" }).click();
  await expect.poll(shownHex, PATIENT).toContain(key);
});

test("the keyboard moves through the list, marks, finds and goes back", async (context) => {
  const { page, list, status, count, toggle, refused } = await open(context);
  await loaded(page);
  await list.focus();
  for (const key of ["ArrowDown", "ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
  await page.getByRole("tree", { name: "Frame 3" }).waitFor();
  await page.keyboard.press("Control+m");
  await status.getByText("1 marked").waitFor();
  await page.keyboard.press("End");
  await page.getByRole("tree", { name: `Frame ${count}` }).waitFor();
  await selectedCell(page, 0).toBe(String(count));
  await page.keyboard.press("F2");
  await selectedCell(page, 0).toBe("3");

  await page.keyboard.press("Control+f");
  await page.keyboard.type("toggle\n");
  await selectedCell(page, 0).toBe(String(toggle));
  await page.getByRole("button", { name: "Bytes" }).click();
  await page.getByRole("textbox", { name: "Find" }).fill("01 2b 00 7f");
  await page.keyboard.press("F3");
  await selectedCell(page, 0).toBe(String(refused));
  await page.getByRole("textbox", { name: "Find" }).fill("01 2");
  await page.keyboard.press("Enter");
  await page.getByText("Give whole bytes in hex").waitFor();
  await page.keyboard.press("Escape");
  await page.keyboard.press("Alt+ArrowLeft");
  await selectedCell(page, 0).toBe(String(toggle));
});

test("time is shown from the start, from a chosen frame, by the clock or as a delta", async (context) => {
  const { page, frames, toggle, answer } = await open(context);
  await loaded(page);
  const timeOf = (frame: number) => frames[frame - 1].time;
  const seconds = () =>
    expect.poll(async () => Number(await selectedRow(page).getByRole("gridcell").nth(1).innerText()), PATIENT);
  await goToFrame(page, toggle);
  await seconds().toBeCloseTo(timeOf(toggle) - timeOf(1), 5);
  await page.keyboard.press("Alt+t");
  await selectedCell(page, 1).toBe("reference");
  await goToFrame(page, answer);
  await seconds().toBeCloseTo(timeOf(answer) - timeOf(toggle), 5);
  await page.keyboard.press("Control+Alt+5");
  await seconds().toBeCloseTo(timeOf(answer) - timeOf(answer - 1), 5);
  await page.keyboard.press("Control+Alt+7");
  await selectedCell(page, 1).toContain(new Date(timeOf(answer) * 1000).toISOString().slice(0, 19).replace("T", " "));
});

test("a field becomes a column that is remembered, and a frame is copied or saved as text", async (context) => {
  const { page, list, reported, count, toggle } = await open(context);
  await loaded(page);
  const tree = await goToFrame(page, reported[0]);
  await tree.getByRole("treeitem", { name: "21.5 °C" }).last().click({ button: "right" });
  await choose(page, "Add as a column");
  await selectedCell(page, 5).toBe("21.5 °C");
  await page.reload();
  await list.getByRole("columnheader", { name: "MeasuredValue" }).waitFor();

  await goToFrame(page, toggle);
  for (const [form, expected] of [
    ["As hex, decrypted", "012a02"],
    ["As JSON", '"name": "Toggle"'],
    ["As text", "  Command: Toggle (0x02)"],
  ]) {
    await selectedRow(page).click({ button: "right" });
    await choose(page, "Copy the frame", form);
    await clipboard(page).toContain(expected);
  }

  expect(await selectedRow(page).innerText()).toContain("=<b>Lamp");
  await list.getByRole("columnheader", { name: "No." }).click({ button: "right" });
  const { name, bytes } = await downloadOf(page, () => choose(page, "Save the list as CSV"));
  const lines = bytes.toString().trim().split("\r\n");
  expect([name, lines.length]).toEqual(["lamp-packets.csv", count + 1]);
  expect(lines[toggle]).toContain(",coordinator (0x0000),'=<b>Lamp (0x1a2b),On/Off,,Toggle");
});

test("dragging on the strip narrows the list, and clearing widens it", async (context) => {
  const { page, list, status, count, frames } = await open(context);
  await loaded(page);
  await page.locator(".strip-passing").waitFor();
  await page.mouse.move(640, 75);
  await page.mouse.down();
  await page.mouse.move(954, 75, { steps: 3 });
  await page.mouse.up();
  const [first, last] = [frames[0].time, frames[count - 1].time];
  const inside = frames.filter(({ time }) => time >= (first + last) / 2 && time <= first + 0.75 * (last - first));
  await status.getByText(`${inside.length} of ${count} frames`).waitFor();
  await expect
    .poll(() => list.getByRole("gridcell").first().innerText(), PATIENT)
    .toBe(String(frames.indexOf(inside[0]) + 1));
  await goToFrame(page, 1);
  await page.getByRole("button", { name: "Show everything" }).click();
  await selectedCell(page, 0).toBe("1");
});

test("a dropped capture opens; a dropped picture is named and leaves it open", async (context) => {
  const { page, path, count, status } = await open(context, { args: [] });
  await page.getByText("Try the sample").waitFor();
  await dropFiles(page, path);
  await status.getByText(`${count} frames`).waitFor();
  const picture = join(scratchFolder(), "photo.pcap");
  writeFileSync(picture, Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"));
  await dropFiles(page, picture);
  expect(await page.getByRole("alert").innerText()).toMatch(/^photo\.pcap.*PNG/);
  expect(await status.innerText()).toContain("lamp.pcapng");
});

test("the list is where it was left after a visit to another view, and still scrolls", async (context) => {
  const { page, list } = await open(context);
  await loaded(page);
  const position = () => list.evaluate((element) => element.scrollTop);
  const firstRow = () => expect.poll(() => list.getByRole("row").nth(1).getAttribute("aria-rowindex"), PATIENT);
  await list.evaluate((element) => element.scrollTo(0, 220));
  await firstRow().toBe("12");
  await showTab(page, "Devices");
  await showTab(page, "Packets");
  await list.getByRole("gridcell", { name: "11", exact: true }).click();
  expect(await position()).toBe(220);
  await list.evaluate((element) => element.scrollTo(0, 0));
  await firstRow().toBe("2");
});

test("says so when the server has gone", async (context) => {
  const { page, server } = await open(context);
  await loaded(page);
  server.kill();
  expect(await page.getByRole("dialog").innerText()).toContain("The connection to zigscope is lost");
});

test("the wheel moves by rows, and the bar reaches the last, in a list taller than a browser allows", async (context) => {
  const ack = Buffer.from("00f15365000000000300000003000000020007", "hex");
  const path = join(scratchFolder(), "acks.pcap");
  const header = Buffer.from("d4c3b2a1020004000000000000000000ffff0000e6000000", "hex");
  writeFileSync(path, Buffer.concat([header, Buffer.alloc(2_000_000 * ack.length, ack)]));
  const { page, list } = await open(context, { args: [path] });
  await loaded(page);
  const numberIn = (row) => expect.poll(() => row.getByRole("gridcell").first().innerText(), PATIENT);
  await list.hover();
  await page.mouse.wheel(0, 220);
  await numberIn(list.getByRole("row").nth(1)).toBe("11");
  await list.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await numberIn(list.getByRole("row").last()).toBe("2000000");
  const [row, box] = [await list.getByRole("row").last().boundingBox(), await list.boundingBox()];
  expect(row.y + row.height).toBeLessThanOrEqual(box.y + box.height + 1);
  await goToFrame(page, 1_234_567);
  await selectedCell(page, 0).toBe("1234567");
  expect(await list.getByRole("row").count()).toBeLessThan(40);
});
