// How the window bears a long capture: its longest main-thread task in each activity, and the page's memory.
// After `npm run build`: npm run bench:window [FRAMES]. It uses Electron if ELECTRON_BINARY is set, else Chromium.
import { setTimeout as sleep } from "node:timers/promises";
import type { CDPSession, Page } from "playwright-core";
import { loaded, openInBrowser, openInElectron, showTab } from "../test/support/window.ts";
import { generated } from "./inputs.ts";
import { describeMachine, keyOptions, printHeading, printRow } from "./measure.ts";

const LONG_TASK_MS = 50;
const LONGEST_SORT_S = 2;
const VIEWS = [
  "Overview",
  "Transactions",
  "Default responses",
  "Reporting",
  "Devices",
  "Procedures",
  "Firmware",
  "Findings",
];
const host = process.env.ELECTRON_BINARY ? "Electron" : "Chromium";

async function repeat(times: number, action: (turn: number) => Promise<unknown>): Promise<void> {
  for (let turn = 0; turn < times; turn++) {
    await action(turn);
    await sleep(30);
  }
}

async function scrollList(page: Page, frames: number): Promise<void> {
  const list = page.getByRole("grid", { name: "Packets" });
  await list.hover();
  await repeat(40, () => page.mouse.wheel(0, 400));
  await repeat(41, (turn) =>
    list.evaluate((element, share) => element.scrollTo(0, share * element.scrollHeight), turn / 40),
  );
  await list.getByRole("gridcell", { name: String(frames), exact: true }).waitFor();
}

/** Gives the seconds that the slowest column took, from the click to the rows in their new order. */
async function sortList(page: Page): Promise<number> {
  const list = page.getByRole("grid", { name: "Packets" });
  let slowest = 0;
  // The third click on a column gives the frames their own order again.
  for (const name of ["Time", "Source", "Destination", "Protocol", "Summary", "Summary", "Summary"]) {
    const header = list.getByRole("columnheader", { name });
    const before = await header.getAttribute("aria-sort");
    const cell = await header.elementHandle();
    const started = performance.now();
    await header.getByRole("button").click();
    // Polling with a locator would search the whole page each time, in the tasks that are being measured.
    await page.waitForFunction(
      ([cell, order]) => cell.getAttribute("aria-sort") !== order && !document.body.textContent.includes("Arranging…"),
      [cell, before] as const,
      { polling: 10 },
    );
    slowest = Math.max(slowest, (performance.now() - started) / 1000);
  }
  return slowest;
}

async function zoomStrip(page: Page): Promise<void> {
  await page.getByRole("region", { name: "Traffic over time" }).getByRole("application").focus();
  for (const key of ["+", "+", "+", "ArrowRight", "ArrowLeft", "-", "Escape"]) {
    await page.keyboard.press(key);
    await sleep(400);
  }
}

async function zoomReporting(page: Page): Promise<void> {
  const box = await (await showTab(page, "Reporting")).boundingBox();
  if (box) await page.mouse.move(box.x + 0.7 * box.width, box.y + box.height / 2);
  await page.keyboard.down("Control");
  await repeat(30, (turn) => page.mouse.wheel(0, turn < 15 ? -120 : 120));
  await page.keyboard.up("Control");
}

async function visitViews(page: Page): Promise<void> {
  for (const view of [...VIEWS, "Packets"]) {
    await showTab(page, view);
    await sleep(1500);
  }
}

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** Microseconds by the clock, and on the processor. */
  dur?: number;
  tdur?: number;
  args?: { name?: string };
}

/** The page's longest task in milliseconds: by the clock, and less the time that other processes had the processor. */
async function longestTask(devTools: CDPSession, act: () => Promise<void>): Promise<number[]> {
  const events: TraceEvent[] = [];
  const collect = ({ value }: { value: unknown[] }): void => {
    for (const event of value as TraceEvent[])
      if (event.name === "RunTask" || event.name === "thread_name") events.push(event);
  };
  devTools.on("Tracing.dataCollected", collect);
  await devTools.send("Tracing.start", { categories: "-*,disabled-by-default-devtools.timeline" });
  await act();
  await sleep(500);
  await Promise.all([
    new Promise((resolve) => devTools.once("Tracing.tracingComplete", resolve)),
    devTools.send("Tracing.end"),
  ]);
  devTools.off("Tracing.dataCollected", collect);
  const threadOf = ({ pid, tid }: TraceEvent): string => `${pid} ${tid}`;
  const pages = events.filter(({ args }) => args?.name === "CrRendererMain").map(threadOf);
  const tasks = events.filter((event) => event.name === "RunTask" && pages.includes(threadOf(event)));
  if (tasks.length === 0) throw new Error("The trace holds no task of the page.");
  return (["dur", "tdur"] as const).map((kind) =>
    Math.round(tasks.reduce((most, task) => Math.max(most, task[kind] ?? 0), 0) / 1000),
  );
}

async function measure(frames: number): Promise<{ figures: Record<string, string>; smooth: boolean }> {
  const input = generated(frames);
  const started = performance.now();
  const secondsSoFar = (): string => `${((performance.now() - started) / 1000).toFixed(1)} s`;
  const { page, close } = await (host === "Electron" ? openInElectron : openInBrowser)({
    args: [input.path, ...keyOptions(input)],
  });
  try {
    page.setDefaultTimeout(600_000);
    const figures: Record<string, string> = {};
    await page.getByRole("gridcell", { name: "1", exact: true }).waitFor();
    figures["start to first rows"] = secondsSoFar();
    await loaded(page);
    figures["start to analysed"] = secondsSoFar();

    const devTools = await page.context().newCDPSession(page);
    let sortSeconds = 0;
    const activities = {
      scrolling: () => scrollList(page, frames),
      "stepping through frames": async () => {
        await page.getByRole("grid", { name: "Packets" }).focus();
        await repeat(40, () => page.keyboard.press("ArrowDown"));
      },
      sorting: async () => {
        sortSeconds = await sortList(page);
        figures["the slowest column to sort"] = `${sortSeconds.toFixed(1)} s`;
      },
      "narrowing the time span": () => zoomStrip(page),
      "opening each view": () => visitViews(page),
      "changing views": () => visitViews(page),
      "zooming the reporting timeline": () => zoomReporting(page),
    };
    let smooth = true;
    for (const [name, act] of Object.entries(activities)) {
      const [clock, processor] = await longestTask(devTools, act);
      smooth &&= clock <= LONG_TASK_MS;
      figures[`longest task, ${name}`] = `${clock} ms (${processor} ms of processor time)`;
    }

    await devTools.send("HeapProfiler.collectGarbage");
    const { usedSize } = await devTools.send("Runtime.getHeapUsage");
    figures["the page's heap at the end"] = `${(usedSize / 2 ** 20).toFixed(1)} MB`;
    return { figures, smooth: smooth && sortSeconds <= LONGEST_SORT_S };
  } finally {
    await close();
  }
}

const frames = Number(process.argv[2] ?? 1_000_000);
const sizes = [Math.round(frames / 10), frames];
const results = [await measure(sizes[0]), await measure(sizes[1])];
printHeading(
  `The window in ${host}, on ${describeMachine()}`,
  "",
  ...sizes.map((size) => `${size.toLocaleString("en")} frames`),
);
for (const name of Object.keys(results[0].figures)) printRow(name, ...results.map(({ figures }) => figures[name]));
if (!results[1].smooth) process.exitCode = 1;
