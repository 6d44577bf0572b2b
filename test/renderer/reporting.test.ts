import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bytes, u16 } from "../../captures/samples/bytes.ts";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../captures/samples/network.ts";
import { scratchFolder } from "../support/cli.ts";
import { typeFilter } from "../support/filter-box.ts";
import { lampCapture } from "../support/lamp-capture.ts";
import { sensorCapture } from "../support/sensor-capture.ts";
import { accessibilityFaults, downloadOf, goToFrame, openForTest, showTab } from "../support/window.ts";

async function open(context, ...args: string[]) {
  const { page } = await openForTest(context, { args });
  const view = await showTab(page, "Reporting");
  const row = (name: string | RegExp) => view.getByRole("treeitem", { name });
  const detailOf = (frame: number) => page.getByRole("tree", { name: `Frame ${frame}`, exact: true }).waitFor();
  return { page, view, row, detailOf, chart: view.getByRole("tree") };
}

const eventually = (read) => expect.poll(read, { timeout: 30_000 });

/** Where on the page a row's reports are drawn. */
const dotsIn = (row) =>
  row.locator(".series-dots:not(.read, .hollow)").evaluate((path) =>
    [...path.getAttribute("d").matchAll(/M(\S+) (\S+?)h/g)].map(([, x, y]) => {
      const point = new DOMPoint(Number(x), Number(y)).matrixTransform(path.getScreenCTM());
      return { x: point.x, y: point.y };
    }),
  );

test("a series is drawn with its configuration, and a point leads to its frame and back", async (context) => {
  const { path, reports, switched } = sensorCapture();
  const { page, view, row, detailOf } = await open(context, path);
  const temperature = row(/^Temperature/);
  for (const text of ["every 10 s to 1 min, or on a change of 0.5 °C", "20 °C", "10 s", "1 min", "report overdue"])
    await temperature.getByText(text, { exact: true }).waitFor();
  expect(await temperature.locator(".series-mark").count()).toBe(3);
  expect(
    await row(/^Relative Humidity/)
      .locator(".series-mark.refused")
      .count(),
  ).toBe(1);
  // The report with no value cuts the line in two.
  expect((await temperature.locator(".series-line").getAttribute("d")).match(/M/g)).toHaveLength(2);
  expect(
    (
      await row(/^OnOff/)
        .locator(".series-line")
        .first()
        .getAttribute("d")
    ).match(/L/g),
  ).toHaveLength(4);

  const [, second] = await dotsIn(temperature);
  await page.mouse.move(second.x + 5, second.y + 10);
  await eventually(() => view.getByRole("tooltip").innerText()).toMatch(/^21 °C\s+report, 30 s after the one before/);
  await page.mouse.click(second.x + 5, second.y + 10);
  await detailOf(reports[1]);
  expect(await accessibilityFaults(page)).toEqual([]);

  await showTab(page, "Packets");
  await goToFrame(page, switched[1]);
  await page.getByRole("button", { name: "Chart of OnOff" }).click();
  await view
    .getByRole("treeitem", { name: /^OnOff/, selected: true })
    .locator(".series-ring")
    .waitFor();
});

test("the keyboard folds, steps and zooms, and a zoom is the time span of every view", async (context) => {
  const { path, accepted, reports } = sensorCapture();
  const { page, view, row, chart, detailOf } = await open(context, path);
  const press = async (...keys: string[]) => {
    for (const key of keys) await chart.press(key);
  };
  await row(/^Temperature/).waitFor();
  await press("ArrowDown", "ArrowLeft");
  await row(/^Temperature/).waitFor({ state: "detached" });
  await press("Enter", "ArrowDown", "ArrowRight", "ArrowRight", "ArrowRight");
  await detailOf(accepted);
  await press("ArrowRight");
  await view.getByRole("status").getByText(`20 °C; report; frame ${reports[0]}`).waitFor();

  const narrowed = page.getByRole("contentinfo").getByText(/^\d+ of \d+ frames$/);
  await press("+", "+");
  await narrowed.waitFor();
  await row(/^Temperature.*; 22 °C;/).waitFor();
  await press("Escape");
  await narrowed.waitFor({ state: "detached" });

  await row(/^Temperature.*; 23 °C;/).waitFor();
  const [first, second] = await dotsIn(row(/^Temperature/));
  await page.mouse.move(first.x - 8, first.y);
  await page.mouse.down();
  await page.mouse.move(second.x + 8, first.y, { steps: 3 });
  await page.mouse.up();
  await row(/^Temperature.*; 21 °C;/).waitFor();
  await view.getByRole("button", { name: "Show the whole capture" }).click();
  await narrowed.waitFor({ state: "detached" });
  await press("Enter");
  await page.getByRole("tab", { name: "Packets", selected: true }).waitFor();
});

test("the chart is saved as SVG and PNG, and its values as CSV", async (context) => {
  const { path, reports } = sensorCapture();
  const { page, view, row } = await open(context, path);
  await row(/^Temperature/).waitFor();
  const saveAs = async (kind: string) => {
    await view.getByRole("button", { name: "Save the chart" }).click();
    return downloadOf(page, () => page.getByRole("menuitem", { name: `Save as ${kind}` }).click());
  };
  const svg = await saveAs("SVG");
  expect(svg.name).toBe("sensor-reporting.svg");
  expect(svg.bytes.toString()).toContain("&lt;b&gt;T1&amp;");
  expect(svg.bytes.toString()).toContain(">23 °C<");
  const png = await saveAs("PNG");
  expect([png.bytes.toString("latin1", 1, 4), png.bytes.readUInt32BE(16)]).toEqual(["PNG", 2560]);

  const csv = await downloadOf(page, () => view.getByRole("button", { name: "Save as CSV" }).click());
  const lines = csv.bytes.toString().trim().split("\r\n");
  expect(lines[0]).toBe("device,name,endpoint,cluster,attribute,frame,time,source,value,unit,text");
  expect(lines[1].replace(/\d{10}\.\d{6}/, "TIME")).toBe(
    `0x52d4,<b>T1&,1,Temperature Measurement,MeasuredValue,${reports[0]},TIME,report,20,°C,20 °C`,
  );
  expect(lines).toHaveLength(9);
});

test("of three thousand series only those in sight are drawn, and the last can be reached or searched for", async (context) => {
  const net = new SyntheticNetwork();
  for (let address = 0x1001; address <= 0x1000 + 300; address++) {
    const records = Array.from({ length: 10 }, (_, id) => bytes(u16(id), 0x20, id));
    net.wait(1).zcl(net.router({ address }), net.coordinator, 0xfc42, bytes("18 01 0a", ...records));
  }
  const path = join(scratchFolder(), "many.pcapng");
  writeFileSync(path, net.pcapng());
  const { page, view, row, chart } = await open(context, path, "--key", SYNTHETIC_KEY);
  await view.getByRole("button", { name: "Reported 3,000" }).waitFor();
  await chart.press("End");
  await view.getByRole("treeitem", { name: /^attribute 0x0009/, selected: true }).waitFor();
  await row("0x112c").waitFor();
  expect(await view.getByRole("treeitem").count()).toBeLessThan(20);

  const search = view.getByRole("searchbox", { name: "Find a series" });
  await search.fill("0x1080 0x0007");
  await eventually(() => view.getByRole("treeitem").count()).toBe(2);
  await row(/^attribute 0x0007 \(cluster 0xfc42\); 7;/).waitFor();
  await search.fill("kettle");
  await view.getByRole("button", { name: "Clear the search" }).click();
  await typeFilter(page, "zbee_aps.cluster == 6");
  await view.getByRole("button", { name: "Show everything" }).click();
  await chart.waitFor();
});

test("with no key, Reporting and Findings ask for one", async (context) => {
  const { page, view } = await open(context, lampCapture(3, { joins: false }).path);
  await view.getByText("The values are encrypted").waitFor();
  const findings = await showTab(page, "Findings");
  await findings.getByText("8 frames could not be decrypted").waitFor();
  await findings.getByRole("button", { name: "Add a key" }).click();
  await page.getByRole("dialog", { name: "Keys" }).waitFor();
});
