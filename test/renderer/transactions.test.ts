import type { Locator } from "playwright-core";
import { expect, test } from "vitest";
import { exchangesCapture } from "../support/exchanges-capture.ts";
import { typeFilter } from "../support/filter-box.ts";
import { lampCapture } from "../support/lamp-capture.ts";
import { testPort } from "../support/listening.ts";
import { needs, SAMPLE } from "../support/outside.ts";
import { NxpStick } from "../support/simulated-sticks.ts";
import { sniffInWindow } from "../support/sniff-panel.ts";
import { accessibilityFaults, downloadOf, goToFrame, openForTest, showTab } from "../support/window.ts";

async function open(context, args: string[], theme = "light") {
  const { page } = await openForTest(context, { args, theme });
  return {
    page,
    diagram: page.getByRole("tree", { name: "Sequence diagram" }),
    table: page.getByRole("grid", { name: "Transactions" }),
    detail: page.getByRole("region", { name: "Selected transaction" }),
    tallies: page.getByRole("listbox", { name: "Statuses by device and cluster" }),
    answers: page.getByRole("grid", { name: "Default Responses" }),
    detailOf: (frame: number) => page.getByRole("tree", { name: `Frame ${frame}`, exact: true }).waitFor(),
    async saved(button: Locator, item?: string) {
      const { bytes } = await downloadOf(page, async () => {
        await button.click();
        if (item) await page.getByRole("menuitem", { name: item }).click();
      });
      return bytes;
    },
  };
}

const PATIENT = { timeout: 30_000 };
const framesIn = (grid: Locator) =>
  expect.poll(async () => (await grid.locator("[role=gridcell]:first-child").allInnerTexts()).map(Number), PATIENT);
const first = (...sent) => sent.map(({ frame }) => frame);

test("an arrow leads to its frame and a frame leads back, and the keyboard unfolds the hops", async (context) => {
  const { args, toggle, toggled, readInPart, read, lost, listed } = exchangesCapture();
  const { page, diagram, table, detail, detailOf } = await open(context, args);
  const selected = (name: RegExp) => diagram.getByRole("treeitem", { selected: true, name }).waitFor();
  await showTab(page, "Transactions");
  await diagram.getByRole("treeitem", { name: "Read Response" }).click();
  await detailOf(readInPart.frame);
  await table.getByRole("row", { selected: true, name: new RegExp(`^${read.frame} Partial`) }).waitFor();
  await detail.getByRole("row", { name: "failure SWBuildID Unsupported attribute (0x86)" }).waitFor();

  await diagram.press("Home");
  await detail.getByText(`Answered by the Default Response in frame ${toggled.frame}`).waitFor();
  await diagram.press("ArrowRight");
  await diagram.getByRole("treeitem", { name: "MAC retry (MAC ack in frame 5)" }).waitFor();
  for (let step = 0; step < 3; step++) await diagram.press("ArrowDown");
  await detailOf(toggle.frames[2]);
  expect(await accessibilityFaults(page)).toEqual([]);
  await diagram.press("ArrowLeft");
  await selected(/Toggle.*Success$/);

  await diagram.getByRole("treeitem", { name: "No reply heard" }).click();
  await detailOf(lost.frame);
  await detail.getByText("MAC ack not heard").waitFor();
  await selected(/No reply heard/);

  // The way back undoes the choices that would hide the transaction.
  await page.getByRole("button", { name: "1 unanswered" }).click();
  await framesIn(table).toEqual([lost.frame]);
  await goToFrame(page, listed.frame);
  await showTab(page, "Transactions");
  await selected(/Active Endpoints? Response/);
  expect(await page.getByRole("checkbox", { name: "ZDP" }).isChecked()).toBe(true);
});

test("transactions sort, narrow, and are saved with a device's name as text", async (context) => {
  const { args, toggle, read, dim, lost, toGroup, last } = exchangesCapture();
  const { page, table, saved } = await open(context, args, "dark");
  const view = await showTab(page, "Transactions");
  await table.getByRole("button", { name: "Outcome" }).click();
  await framesIn(table).toEqual(first(dim, lost, read, last, toggle, toGroup));

  const csv = String(await saved(view.getByRole("button", { name: "Save as CSV" }).first())).split("\r\n");
  expect(csv[0]).toBe(
    "\ufeffFrame,Time,From,To,Cluster,Request,Outcome,Result,Reply,Latency (ms),Request frames,Response frames",
  );
  expect(csv[1]).toContain(
    ",'=<b>Plug (0x4c71),Level Control,Move to Level 50 % in 0.3 s,failure,Unsupported cluster,",
  );
  const chart = view.getByRole("button", { name: "Save the chart" });
  expect(String(await saved(chart, "Save as SVG"))).toContain(">=&lt;b&gt;Plug</text>");
  expect((await saved(chart, "Save as PNG")).toString("latin1", 1, 4)).toBe("PNG");

  await view
    .getByRole("grid", { name: "by device" })
    .getByRole("row", { name: /^0x1a2b 2 50 %/ })
    .click();
  await framesIn(table).toEqual(first(lost, toggle));
  expect(await accessibilityFaults(page)).toEqual([]);
  await typeFilter(page, "zbee_aps.cluster == 8");
  await view.getByRole("button", { name: "Show all outcomes and devices" }).click();
  await framesIn(table).toEqual(first(dim));
  await typeFilter(page, "zbee_zdp");
  await view.getByRole("button", { name: "Show ZDP requests" }).waitFor();
  await typeFilter(page, "zbee_aps.cluster == 9");
  await view.getByRole("button", { name: "Show everything" }).click();
  await framesIn(table).toHaveLength(6);
});

test("a tally narrows the Default Responses, and a row says why and leads to its transaction", async (context) => {
  const { args, toggled, dim, refusal, lost } = exchangesCapture();
  const { page, tallies, answers, detail, detailOf, saved } = await open(context, args);
  const view = await showTab(page, "Default responses");
  await framesIn(answers).toEqual(first(toggled, refusal, lost));
  await tallies.press("End");
  await tallies.getByRole("option", { selected: true, name: "0x1a2b, On/Off: 1 not heard, 1 success" }).waitFor();
  await framesIn(answers).toEqual(first(toggled, lost));
  await view.getByRole("button", { name: "1 not heard" }).click();
  await framesIn(answers).toEqual(first(lost));
  await answers.getByText("Not heard: no MAC ack").click();
  await detailOf(lost.frame);
  expect(await accessibilityFaults(page)).toEqual([]);

  await goToFrame(page, dim.frame);
  await showTab(page, "Default responses");
  await answers.getByRole("row", { selected: true, name: "Unsupported cluster (0xc3)" }).waitFor();
  await view.getByRole("note").getByText("refused Move to Level").waitFor();
  expect(
    String(await saved(view.getByRole("button", { name: "Save as CSV" }).first()))
      .split("\r\n")
      .slice(1),
  ).toEqual(["'=<b>Plug (0x4c71),Level Control,1,0,0,Unsupported cluster (0xc3)", "0x1a2b,On/Off,0,1,1,", ""]);
  expect(String(await saved(view.getByRole("button", { name: "Save the chart" }), "Save as SVG"))).toContain(
    ">Level Control</text>",
  );
  await answers.press("Enter");
  await detail.getByRole("heading", { name: "Move to Level" }).waitFor();
});

test("a saved diagram has every arrow with its frame number, and no word is cut", async (context) => {
  const { page, diagram, saved } = await open(context, [SAMPLE]);
  const view = await showTab(page, "Transactions");
  await diagram.getByRole("treeitem").first().waitFor();
  const svg = String(await saved(view.getByRole("button", { name: "Save the chart" }), "Save as SVG"));
  const csv = String(await saved(view.getByRole("button", { name: "Save as CSV" }).first()));
  const requests = csv
    .trim()
    .split("\r\n")
    .slice(1)
    .map((line) => line.split(",")[0]);
  expect(requests.length).toBeGreaterThan(3 * (await diagram.getByRole("treeitem").count()));

  const viewer = await page.context().browser().newPage();
  await viewer.setContent(`<body style="margin: 0">${svg}`);
  const { texts, outside } = await viewer.evaluate(() => {
    const edge = document.querySelector("svg").getBoundingClientRect();
    const all = [...document.querySelectorAll("text")];
    const isOutside = ({ right, bottom }: DOMRect) => right > edge.right || bottom > edge.bottom;
    return {
      texts: all.map((text) => text.textContent),
      outside: all.filter((text) => isOutside(text.getBoundingClientRect())).length,
    };
  });
  expect(texts).toEqual(expect.arrayContaining(["Frame", ...requests]));
  expect(texts.filter((text) => text.includes("…"))).toEqual([]);
  expect(outside).toBe(0);
});

test("without the key, both views ask for it", async (context) => {
  const { page } = await open(context, [exchangesCapture().path]);
  await (await showTab(page, "Transactions")).getByRole("button", { name: "Add a key" }).waitFor();
  await (await showTab(page, "Default responses")).getByRole("button", { name: "Add a key" }).click();
  await page.getByRole("dialog", { name: "Keys" }).waitFor();
});

test("the diagram draws only the arrows in sight, and reaches the last", async (context) => {
  const { page, diagram, table } = await open(context, [SAMPLE]);
  await showTab(page, "Transactions");
  await diagram.press("End");
  const selected = table.getByRole("row", { selected: true });
  await expect
    .poll(() => selected.getAttribute("aria-rowindex"), PATIENT)
    .toBe(await table.getAttribute("aria-rowcount"));
  expect(await diagram.getByRole("treeitem").count()).toBeLessThan(25);
});

test("both views grow with a live capture, and follow its tail", async (context) => {
  needs(context, "socat");
  const { frames, answer, refusal, reported } = lampCapture(60);
  const port = testPort();
  const stick = await port.plug(new NxpStick());
  const play = (from: number, to: number) => {
    for (const { buffer, start, end, time } of frames.slice(from, to))
      stick.hear(buffer.subarray(start, end + 2), Math.round((time - frames[0].time) * 1e6));
  };
  const { page, diagram, answers } = await open(context, []);
  await sniffInWindow(page, port.path, 15);
  await (await showTab(page, "Default responses")).getByText("Work a switch or a lamp").waitFor();
  play(0, answer);
  await framesIn(answers).toEqual([answer]);
  play(answer, refusal);
  await framesIn(answers).toEqual([answer, refusal]);

  await showTab(page, "Transactions");
  await diagram.getByRole("treeitem", { name: `Frame ${refusal},` }).waitFor();
  play(refusal, frames.length);
  await diagram.getByRole("treeitem", { name: `Frame ${reported.at(-1)},` }).waitFor();
});
