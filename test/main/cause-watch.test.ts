import { expect, onTestFinished, test, vi } from "vitest";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { loadDecodingOptions } from "../../main/decoding-options.ts";
import { CauseWatch } from "../../main/live/cause-watch.ts";
import { Cluster, settledHome } from "../support/scenario.ts";

/** What is said, each with the number of frames heard by then. */
async function watched(frames, mostFrames?: number) {
  // With a clock that stands still, the diagnosis takes no time and never rests.
  const clock = vi.spyOn(performance, "now").mockReturnValue(0);
  onTestFinished(() => clock.mockRestore());
  const watch = new CauseWatch(await loadDecodingOptions({ keys: [SYNTHETIC_KEY] }, () => {}), [], mostFrames);
  const said = [];
  let mostHeld = 0;
  for (const frame of frames) {
    watch.capture.append(frame);
    mostHeld = Math.max(mostHeld, watch.capture.count);
    said.push(...watch.news().map((news) => ({ ...news, delay: frame.time - news.time })));
  }
  return { said: [...said, ...watch.lastNews()], mostHeld };
}

function refuse({ net, hub, lamp }, sequence = "2a") {
  net.zcl(hub, lamp, Cluster.onOff, `01 ${sequence} 01`);
  return net.zcl(lamp, hub, Cluster.onOff, `18 ${sequence} 0b 01 c3`).frame;
}

/** The lamp sends nothing and acks nothing, while the hub goes on calling it. */
function outage({ net, well, hub, plug, farLamp, lamp }, periods: number) {
  for (let period = 0; period < periods; period++) {
    net.wait(15);
    for (const router of [hub, plug, farLamp]) well.linkStatus(router);
    net.zcl(hub, lamp, Cluster.onOff, [0x01, period & 0xff, 0x01], { noMacAck: true });
  }
}

test("a healthy network is passed over in silence", async () => {
  const { scenario, net } = settledHome();
  scenario.idle(600);
  expect((await watched(net.frames)).said).toEqual([]);
});

test("a cause is told once, about a minute after it arose", async () => {
  const home = settledHome();
  refuse(home);
  home.scenario.idle(600);
  const { said } = await watched(home.net.frames);
  expect(said).toMatchObject([{ event: "began", code: "default-response-error", device: "0x1a2b", count: 1 }]);
  expect(said[0].delay).toBeGreaterThanOrEqual(60);
  expect(said[0].delay).toBeLessThan(90);
});

test("one that keeps happening is told every five minutes, and none is left out of the counts", async () => {
  const home = settledHome();
  for (let count = 10; count < 40; count++) {
    refuse(home, String(count));
    home.scenario.idle(30);
  }
  const { said } = await watched(home.net.frames);
  expect(said.length).toBeLessThanOrEqual(5);
  expect(said.reduce((sum, { count }) => sum + count, 0)).toBe(30);
});

test("an outage is told as one cause while it lasts, and again when it ends", async () => {
  const home = settledHome();
  home.scenario.idle(120);
  outage(home, 20);
  home.scenario.idle(120);
  expect((await watched(home.net.frames)).said).toMatchObject([
    { event: "began", code: "device-silent", device: "0x1a2b", ongoing: true },
    { event: "ended", code: "device-silent", ongoing: false, headline: expect.stringContaining("for 5 min") },
  ]);
});

test("what later frames explain otherwise is withdrawn", async () => {
  const home = settledHome();
  const { net, well, hub, plug, farLamp, lamp, scenario } = home;
  scenario.idle(120);
  net.zcl(hub, lamp, Cluster.onOff, "01 f0 01", { noMacAck: true });
  // One frame that fails proves no outage.
  for (let count = 0; count < 10; count++) {
    net.wait(12);
    for (const router of [hub, plug, farLamp]) well.linkStatus(router);
  }
  outage(home, 10);
  const { said } = await watched(net.frames);
  expect(said.map(({ event, code }) => `${event} ${code}`)).toEqual([
    "began default-response-missing",
    "withdrawn default-response-missing",
    "began device-silent",
  ]);
});

test("over a long run few frames are held, frames keep their numbers, and nothing is told twice", async () => {
  const home = settledHome();
  const frames = [];
  for (let count = 10; count < 14; count++) {
    home.scenario.idle(1700);
    frames.push(refuse(home, String(count)));
  }
  home.scenario.idle(120);
  outage(home, 200);
  home.scenario.idle(120);
  const { said, mostHeld } = await watched(home.net.frames, 600);
  expect(home.net.frames.length).toBeGreaterThan(3000);
  expect(mostHeld).toBe(600);
  expect(said).toMatchObject([
    ...frames.map((frame) => ({ event: "began", code: "default-response-error", frame })),
    { event: "began", code: "device-silent" },
    { event: "ended", code: "device-silent", headline: expect.stringContaining("for 50 min") },
  ]);
});
