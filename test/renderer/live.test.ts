import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { busyNetwork } from "../../captures/samples/busy.ts";
import { scratchFolder, zigscope } from "../support/cli.ts";
import { testPort } from "../support/listening.ts";
import { needs } from "../support/outside.ts";
import { until } from "../support/pseudo-port.ts";
import { EmberStick } from "../support/simulated-ember.ts";
import { NxpStick } from "../support/simulated-sticks.ts";
import { choosePort, framesInStatusBar, sniffInWindow } from "../support/sniff-panel.ts";
import { TcpPort } from "../support/tcp-port.ts";
import {
  accessibilityFaults,
  downloadOf,
  needsChromium,
  needsElectron,
  openInBrowser,
  openInElectron,
  showTab,
} from "../support/window.ts";

/** A stick, and a way to play it the next frames of a small network until the window has them. */
async function stickOnAir(context, options = {}) {
  needs(context, "socat");
  const port = testPort();
  const stick = await port.plug(new NxpStick());
  const frames = [...busyNetwork({ frames: 1500, devices: 3, ...options })];
  let played = 0;
  const play = async (page, upTo) => {
    for (const { buffer, time } of frames.slice(played, upTo))
      stick.hear(buffer, Math.round((time - frames[0].time) * 1e6));
    played = upTo;
    await until(async () => (await framesInStatusBar(page)) === upTo);
  };
  return { port, stick, play };
}

const rowOf = (page, frame) =>
  page.getByRole("grid", { name: "Packets" }).getByRole("gridcell", { name: String(frame), exact: true });

test("in Electron, rows and charts grow from a stick, and closing asks about the unsaved frames", async (context) => {
  needsElectron(context);
  const { port, stick, play } = await stickOnAir(context);
  const home = scratchFolder();
  const { page, app, errors, close } = await openInElectron({ home });
  onTestFinished(close);
  await sniffInWindow(page, port.path, 20);
  expect(stick.channel).toBe(20);

  const strip = page.getByRole("region", { name: "Traffic over time" }).locator(".strip-passing");
  const bars = async () => ((await strip.getAttribute("d")) ?? "").split("M").length - 1;
  await play(page, 20);
  await rowOf(page, 20).waitFor();
  await until(async () => (await bars()) > 0);
  await play(page, 800);
  await rowOf(page, 800).waitFor();
  await until(async () => (await bars()) > 20);

  const temperature = (await showTab(page, "Reporting")).getByRole("treeitem", { name: /^Temperature.* °C;/ });
  const corners = async () => (await temperature.locator(".series-line").getAttribute("d")).split("L").length;
  const before = await corners();
  await play(page, 1500);
  await until(async () => (await corners()) > before);
  expect(errors).toEqual([]);

  const exited = once(app.process(), "exit");
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await page.getByText("1,500 frames have not been saved.").waitFor();
  await page
    .getByRole("button", { name: "Discard" })
    .click()
    .catch(() => {});
  await exited;
  expect(stick.receiving).toBe(false);
  expect(readdirSync(join(home, "unsaved"))).toEqual([]);
});

test("the list follows the tail until it is scrolled back, and Save gives the frames", async (context) => {
  needsChromium(context);
  const { port, stick, play } = await stickOnAir(context);
  const { page, errors, close } = await openInBrowser();
  onTestFinished(close);
  await sniffInWindow(page, port.path, 15);
  await play(page, 200);
  await rowOf(page, 200).waitFor();
  const list = page.getByRole("grid", { name: "Packets" });
  await list.press("Home");
  await play(page, 400);
  await rowOf(page, 1).waitFor();
  await list.press("End");
  await rowOf(page, 400).waitFor();
  await play(page, 600);
  await rowOf(page, 600).waitFor();

  stick.output(Buffer.from("noise"));
  await page.getByRole("contentinfo").getByText("5 bytes skipped").waitFor();
  await page.getByRole("button", { name: "Stop" }).click();
  await page.getByText("stopped, not saved").waitFor();
  const saved = await downloadOf(page, () => page.getByRole("button", { name: "Save", exact: true }).click());
  expect(saved.name).toMatch(/^zigbee-\d{4}-\d\d-\d\d-\d{4}\.pcapng$/);
  expect(zigscope(["decode", "-"], { input: saved.bytes }).lines).toHaveLength(600);

  await page.getByRole("button", { name: "Export" }).click();
  await page.getByText("Decrypted and anonymised").click();
  const shared = await downloadOf(page, () => page.getByRole("button", { name: "Export 600 frames" }).click());
  expect(shared.name).toMatch(/^zigbee-[\d-]+-anonymised\.pcapng$/);
  expect(zigscope(["keys", "-"], { input: shared.bytes }).lines).toEqual([
    "This is a decrypted export: 334 frames that had been encrypted need no key.",
  ]);
  expect(errors).toEqual([]);
});

test("after kill -9 the next start offers the frames", async (context) => {
  needsChromium(context);
  const { port, play } = await stickOnAir(context);
  const home = scratchFolder();
  const first = await openInBrowser({ home });
  onTestFinished(first.close);
  await sniffInWindow(first.page, port.path, 15);
  await play(first.page, 300);
  first.server.kill("SIGKILL");
  await once(first.server, "exit");

  const { page, close } = await openInBrowser({ home });
  onTestFinished(close);
  await page.getByRole("region", { name: "Recovered captures" }).getByRole("button", { name: "Open" }).click();
  await until(async () => (await framesInStatusBar(page)) === 300);
  await page.getByRole("button", { name: "a recovered capture is not saved" }).waitFor();
});

test("an EmberZNet stick on the network is started only once it is named, and its losses show", async (context) => {
  needsChromium(context);
  const port = testPort(new TcpPort());
  const stick = await port.plug(Object.assign(new EmberStick(), { room: 2 }));
  const { page, close } = await openInBrowser();
  onTestFinished(close);
  await page.getByRole("button", { name: "Sniff", exact: true }).click();
  await choosePort(page, port.path);
  await page.getByRole("button", { name: "Start", exact: true }).click();
  await page.getByRole("alert").getByText("name its firmware: “EmberZNet” under Firmware").waitFor();
  await page.getByLabel("Firmware").selectOption("EmberZNet");
  await page.getByText("Starting restarts the stick's chip").waitFor();
  await page.getByRole("button", { name: "Start", exact: true }).click();
  await page.getByRole("contentinfo").getByText("listening").waitFor();
  const ack = Buffer.from("02000b6b0b", "hex");
  for (let count = 0; count < 20; count++) stick.hear(ack);
  await until(async () => (await framesInStatusBar(page)) === 20 - stick.dropped);
  stick.hear(ack);
  await page.getByRole("contentinfo").getByText("frames lost in 1 place").waitFor();
});

test("the panel names a fault, and its survey finds the channel", async (context) => {
  needsChromium(context);
  const { port, stick } = await stickOnAir(context);
  const traffic = [...busyNetwork({ frames: 20 })];
  const timer = setInterval(() => stick.channel === 15 && traffic.map(({ buffer }) => stick.hear(buffer)), 50);
  onTestFinished(() => clearInterval(timer));
  const { page, close } = await openInBrowser();
  onTestFinished(close);
  await page.keyboard.press("Control+e");
  await choosePort(page, join(port.folder, "missing"));
  await page.keyboard.press("Enter");
  await page
    .getByRole("alert")
    .getByText(/There is no port/)
    .waitFor();

  await choosePort(page, port.path);
  await page.getByRole("button", { name: "Find my network" }).click();
  await page.getByRole("button", { name: /Channel 15.*PAN 0x1a62/ }).click();
  expect(await page.getByRole("radio", { name: "15" }).isChecked()).toBe(true);
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.getByRole("button", { name: "Cancel" }).click();
  await until(() => !stick.receiving);
});
