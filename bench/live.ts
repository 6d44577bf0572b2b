// Sniffs from a simulated NXP stick at ten times its line rate, on the command line and in the window.
// After `npm run build`, with socat installed: npm run bench:live [SECONDS] [TIMES THE LINE RATE]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "playwright-core";
import { readCapture } from "../captures/read.ts";
import { busyNetwork } from "../captures/samples/busy.ts";
import { projectFile } from "../main/project-files.ts";
import { PseudoPort, until } from "../test/support/pseudo-port.ts";
import { NxpStick } from "../test/support/simulated-sticks.ts";
import { framesInStatusBar, sniffInWindow } from "../test/support/sniff-panel.ts";
import { openInBrowser, openInElectron } from "../test/support/window.ts";

/** 1,000,000 baud, at ten bits a byte. */
const LINE_BYTES_PER_SECOND = 100_000;
/**
 * A pseudo-terminal makes a sender wait, and a radio cannot. So the stick drops what does not fit in its own ring once
 * the system's buffers between it and zigscope are full.
 */
const STICK_BUFFER = 4096;
const TICK_MS = 5;
const RESPONSIVE_MS = 250;
const VIEWS = ["Transactions", "Reporting", "Devices", "Findings", "Packets"];

const [seconds = 20, multiple = 10] = process.argv.slice(2).map(Number);
const rate = LINE_BYTES_PER_SECOND * multiple;

function traffic(): Buffer[] {
  const stick = new NxpStick();
  const messages: Buffer[] = [];
  let bytes = 0;
  for (const { buffer } of busyNetwork({ frames: Number.POSITIVE_INFINITY })) {
    messages.push(stick.wrap(buffer, Math.round((bytes / rate) * 1e6)));
    bytes += messages[messages.length - 1].length;
    if (bytes >= rate * seconds) break;
  }
  return messages;
}

/** Gives the number of frames that the stick had to drop. */
async function transmit(messages: Buffer[], stick: NxpStick, port: PseudoPort): Promise<number> {
  const start = performance.now();
  let dropped = 0;
  for (let next = 0, bytes = 0; next < messages.length; await sleep(TICK_MS)) {
    const first = next;
    const due = ((performance.now() - start) / 1000) * rate;
    while (next < messages.length && bytes < due) bytes += messages[next++].length;
    if (port.backlog > STICK_BUFFER) dropped += next - first;
    else stick.output(Buffer.concat(messages.slice(first, next)));
  }
  return dropped;
}

async function framesIn(path: string): Promise<number> {
  return (await readCapture(path, { frame() {}, warning() {} })).frames;
}

async function onCommandLine(messages: Buffer[], stick: NxpStick, port: PseudoPort): Promise<boolean> {
  const file = join(port.folder, "live.pcapng");
  const args = [projectFile("dist", "cli.cjs"), "sniff", "--port", port.path, "--channel", "15", "-w", file];
  const child = spawn(process.execPath, args, { env: { ...process.env, ZIGSCOPE_HOME: port.folder } });
  let printed = 0;
  child.stdout.on("data", (chunk: Buffer) => {
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) printed++;
  });
  try {
    await until(() => stick.receiving);
    const dropped = await transmit(messages, stick, port);
    await until(() => printed >= messages.length - dropped, 10_000).catch(() => {});
  } finally {
    child.kill("SIGINT");
  }
  await once(child, "close");
  const saved = await framesIn(file);
  console.log(`zigscope sniff: ${printed} printed, ${saved} saved, ${messages.length - saved} lost`);
  return printed === messages.length && saved === messages.length;
}

/** Goes through the views, and gives how long each turn of the page's event loop waited, in order of length. */
async function browseViews(page: Page, done: () => boolean): Promise<number[]> {
  await page.evaluate(`window.waits = [];
    { let last = performance.now(); setInterval(() => { waits.push(performance.now() - last - 10); last = performance.now(); }, 10); }`);
  for (let turn = 0; !done(); turn++) {
    await page.getByRole("tab", { name: VIEWS[turn % VIEWS.length] }).click();
    await sleep(1500);
  }
  return (await page.evaluate<number[]>("waits")).sort((a, b) => a - b);
}

async function inWindow(messages: Buffer[], stick: NxpStick, port: PseudoPort): Promise<boolean> {
  const host = process.env.ELECTRON_BINARY ? "Electron" : "Chromium";
  const { page, close } = await (host === "Electron" ? openInElectron() : openInBrowser());
  try {
    await sniffInWindow(page, port.path, 15);
    let dropped: number | undefined;
    const sending = transmit(messages, stick, port).then((count) => {
      dropped = count;
    });
    const [waits] = await Promise.all([browseViews(page, () => dropped !== undefined), sending]);
    await until(async () => (await framesInStatusBar(page)) >= messages.length - (dropped ?? 0), 10_000).catch(
      () => {},
    );
    const shown = await framesInStatusBar(page);
    const [usual, longest] = [0.99, 1].map((share) => Math.round(waits[Math.ceil(share * waits.length) - 1]));
    console.log(
      `${host}: ${shown} shown, ${messages.length - shown} lost; input waits ${usual} ms at the 99th percentile, ${longest} ms at most`,
    );
    return shown === messages.length && usual < RESPONSIVE_MS;
  } finally {
    await close();
  }
}

const messages = traffic();
console.log(`${messages.length} frames in ${seconds} s, at ${multiple} times the line rate (${rate / 1000} kB/s)`);
for (const measure of [onCommandLine, inWindow]) {
  const port = new PseudoPort();
  try {
    if (!(await measure(messages, await port.plug(new NxpStick()), port))) process.exitCode = 1;
  } finally {
    await port.remove();
  }
}
