// Sniffs from each simulated stick at ten times its line rate on the command line, and from the first in the window too.
// After `npm run build`, with socat installed: npm run bench:live [SECONDS] [TIMES THE LINE RATE] [FIRMWARE...]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "playwright-core";
import { readCapture } from "../captures/read.ts";
import { busyNetwork } from "../captures/samples/busy.ts";
import { projectFile } from "../main/project-files.ts";
import { PseudoPort, until } from "../test/support/pseudo-port.ts";
import { Cc2531Stick, UsbPort } from "../test/support/simulated-cc2531.ts";
import { EmberStick } from "../test/support/simulated-ember.ts";
import { RcpStick } from "../test/support/simulated-rcp.ts";
import {
  JeromeStick,
  NrfStick,
  NxpStick,
  SensniffStick,
  type SimulatedStick,
  TiStick,
} from "../test/support/simulated-sticks.ts";
import { TcpPort } from "../test/support/tcp-port.ts";

type Port = PseudoPort | TcpPort;

interface Setup {
  firmware: string;
  Stick: new () => SimulatedStick;
  Port: new () => Port;
  lineBytesPerSecond: number;
  /** The rate rises steadily for this long before the full rate begins. What is lost meanwhile counts too. */
  risingSeconds?: number;
}

/** A stick that is USB all the way has no line rate, so the air's 250 kbit/s stands for it. The nRF prints hex. */
const AIR_BYTES_PER_SECOND = 31_250;
const atBaud = (baud: number): number => baud / 10;
const SETUPS: Setup[] = [
  { firmware: "nxp", Stick: NxpStick, Port: PseudoPort, lineBytesPerSecond: atBaud(1_000_000) },
  { firmware: "jerome", Stick: JeromeStick, Port: PseudoPort, lineBytesPerSecond: atBaud(1_000_000) },
  { firmware: "sensniff", Stick: SensniffStick, Port: PseudoPort, lineBytesPerSecond: atBaud(1_000_000) },
  { firmware: "nrf", Stick: NrfStick, Port: PseudoPort, lineBytesPerSecond: 3 * AIR_BYTES_PER_SECOND },
  { firmware: "ti", Stick: TiStick, Port: PseudoPort, lineBytesPerSecond: atBaud(3_000_000) },
  { firmware: "ember", Stick: EmberStick, Port: PseudoPort, lineBytesPerSecond: atBaud(115_200) },
  // Each five frames wait for an ack, which at this rate must be back in 0.44 ms: less than a USB frame, and less than
  // the simulator and the driver take until V8 has optimised them.
  { firmware: "ember", Stick: EmberStick, Port: PseudoPort, lineBytesPerSecond: atBaud(460_800), risingSeconds: 5 },
  { firmware: "ember", Stick: EmberStick, Port: TcpPort, lineBytesPerSecond: atBaud(115_200) },
  { firmware: "rcp", Stick: RcpStick, Port: PseudoPort, lineBytesPerSecond: atBaud(460_800) },
  { firmware: "cc2531", Stick: Cc2531Stick, Port: UsbPort, lineBytesPerSecond: AIR_BYTES_PER_SECOND },
];

/**
 * A pseudo-terminal makes a sender wait, and a radio cannot. So the stick drops what does not fit in its own ring once
 * the system's buffers between it and zigscope are full.
 */
const STICK_BUFFER = 4096;
const TICK_MS = 5;
const RESPONSIVE_MS = 250;
const VIEWS = ["Transactions", "Reporting", "Devices", "Findings", "Packets"];

const [seconds = 20, multiple = 10] = process.argv.slice(2, 4).map(Number);
const only = process.argv.slice(4);

/** Many pieces in one buffer. To collect garbage among a buffer for each would take a core from what is measured. */
class Pieces {
  readonly #bytes: Buffer;
  readonly #starts: Uint32Array;

  constructor(pieces: Uint8Array[]) {
    this.#bytes = Buffer.concat(pieces);
    this.#starts = new Uint32Array(pieces.length + 1);
    for (const [index, { length }] of pieces.entries()) this.#starts[index + 1] = this.#starts[index] + length;
  }

  get length(): number {
    return this.#starts.length - 1;
  }

  bytesBefore(index: number): number {
    return this.#starts[index];
  }

  joined(from: number, to: number): Buffer {
    return this.#bytes.subarray(this.#starts[from], this.#starts[to]);
  }
}

interface Traffic {
  /** With their FCS. */
  frames: Pieces;
  /** As the stick would send them. */
  messages: Pieces;
  /** How many bytes it has sent after so many seconds. */
  bytesAfter(time: number): number;
}

function trafficFor({ Stick, lineBytesPerSecond, risingSeconds: rising = 0 }: Setup): Traffic {
  const stick = new Stick();
  const bytesPerSecond = lineBytesPerSecond * multiple;
  const bytesAfter = (time: number): number =>
    bytesPerSecond * (time < rising ? time ** 2 / (2 * rising) : time - rising / 2);
  const frames: Uint8Array[] = [];
  const messages: Buffer[] = [];
  let bytes = 0;
  for (const { buffer } of busyNetwork({ frames: Number.POSITIVE_INFINITY })) {
    const message = stick.wrap(buffer, Math.round((bytes / bytesPerSecond) * 1e6));
    frames.push(buffer);
    messages.push(message);
    bytes += message.length;
    if (bytes >= bytesAfter(rising + seconds)) break;
  }
  return { frames: new Pieces(frames), messages: new Pieces(messages), bytesAfter };
}

/** Gives the number of frames that the stick had to drop. */
async function transmit({ frames, messages, bytesAfter }: Traffic, stick: SimulatedStick, port: Port): Promise<number> {
  const start = performance.now();
  let dropped = 0;
  // It sends no more than five frames ahead of the acks, so all the rest wait in its own memory. That is scaled with
  // the rate: it then lasts as many milliseconds as a real one's.
  if (stick instanceof EmberStick) stick.room *= multiple;
  for (let next = 0; next < messages.length; await sleep(TICK_MS)) {
    const first = next;
    const due = bytesAfter((performance.now() - start) / 1000);
    while (next < messages.length && messages.bytesBefore(next) < due) next++;
    if (stick instanceof EmberStick) for (let at = first; at < next; at++) stick.hear(frames.joined(at, at + 1));
    else if (port.backlog > STICK_BUFFER) dropped += next - first;
    else stick.output(messages.joined(first, next));
  }
  return stick instanceof EmberStick ? stick.dropped : dropped;
}

async function framesIn(path: string): Promise<number> {
  return (await readCapture(path, { frame() {}, warning() {} })).frames;
}

async function onCommandLine(traffic: Traffic, stick: SimulatedStick, port: Port, firmware: string): Promise<boolean> {
  const { messages } = traffic;
  const file = join(port.folder, "live.pcapng");
  const args = [
    projectFile("dist", "cli.cjs"),
    "sniff",
    "--port",
    port.path,
    "--channel",
    "15",
    "-w",
    file,
    "--firmware",
    firmware,
  ];
  const child = spawn(process.execPath, args, {
    env: { ...process.env, ...(port instanceof UsbPort && port.env), ZIGSCOPE_HOME: port.folder },
  });
  let printed = 0;
  child.stdout.on("data", (chunk: Buffer) => {
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) printed++;
  });
  try {
    await once(child.stderr, "data");
    await until(() => stick.receiving, 10_000);
    const dropped = await transmit(traffic, stick, port);
    await until(() => printed >= messages.length - dropped, 10_000).catch(() => {});
  } finally {
    child.kill("SIGINT");
  }
  await once(child, "close");
  const saved = await framesIn(file);
  console.log(`  zigscope sniff: ${printed} printed, ${saved} saved, ${messages.length - saved} lost`);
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

async function inWindow(traffic: Traffic, stick: SimulatedStick, port: Port): Promise<boolean> {
  const { messages } = traffic;
  // Loaded last, as Playwright would triple the heap that the simulators share.
  const { framesInStatusBar, sniffInWindow } = await import("../test/support/sniff-panel.ts");
  const { openInBrowser, openInElectron } = await import("../test/support/window.ts");
  const host = process.env.ELECTRON_BINARY ? "Electron" : "Chromium";
  const { page, close } = await (host === "Electron" ? openInElectron() : openInBrowser());
  try {
    await sniffInWindow(page, port.path, 15);
    let dropped: number | undefined;
    const sending = transmit(traffic, stick, port).then((count) => {
      dropped = count;
    });
    const [waits] = await Promise.all([browseViews(page, () => dropped !== undefined), sending]);
    await until(async () => (await framesInStatusBar(page)) >= messages.length - (dropped ?? 0), 10_000).catch(
      () => {},
    );
    const shown = await framesInStatusBar(page);
    const [usual, longest] = [0.99, 1].map((share) => Math.round(waits[Math.ceil(share * waits.length) - 1]));
    console.log(
      `  ${host}: ${shown} shown, ${messages.length - shown} lost; input waits ${usual} ms at the 99th percentile, ${longest} ms at most`,
    );
    return shown === messages.length && usual < RESPONSIVE_MS;
  } finally {
    await close();
  }
}

async function run(setup: Setup, measure: typeof onCommandLine): Promise<void> {
  const traffic = trafficFor(setup);
  const pace = `${multiple} times the line rate (${(multiple * setup.lineBytesPerSecond) / 1000} kB/s)`;
  const span = `${setup.risingSeconds ? `${setup.risingSeconds} s of rising and ` : ""}${seconds} s`;
  console.log(`${setup.firmware} on a ${setup.Port.name}: ${traffic.frames.length} frames in ${span} at ${pace}`);
  const port = new setup.Port();
  try {
    if (!(await measure(traffic, await port.plug(new setup.Stick()), port, setup.firmware))) process.exitCode = 1;
  } finally {
    await port.remove();
  }
}

const chosen = SETUPS.filter(({ firmware }) => only.length === 0 || only.includes(firmware));
for (const setup of chosen) await run(setup, onCommandLine);
if (chosen.includes(SETUPS[0])) await run(SETUPS[0], inWindow);
