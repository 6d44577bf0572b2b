import { mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { busyNetwork } from "../../captures/samples/busy.ts";
import { bytes } from "../../captures/samples/bytes.ts";
import { join as joinNetwork } from "../../captures/samples/joining.ts";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../captures/samples/network.ts";
import { Recording } from "../../captures/sniffers/recording.ts";
import { Engine } from "../../main/engine.ts";
import { scratchFolder, zigscope } from "../support/cli.ts";
import { testPort } from "../support/listening.ts";
import { needs, SAMPLE } from "../support/outside.ts";
import { until } from "../support/pseudo-port.ts";
import { NxpStick } from "../support/simulated-sticks.ts";

function startEngine(home = scratchFolder()) {
  const engine = new Engine("browser", home);
  onTestFinished(() => engine.stop());
  return { engine, home, live: engine.api.live, workspace: engine.workspace };
}

async function replayed() {
  const app = startEngine();
  await app.live.start({ ...app.live.choices(), kind: "replay", speed: 0 });
  await until(() => app.live.state().capture.status.phase === "stopped");
  return app;
}

describe("with a simulated stick", () => {
  beforeEach((context) => void needs(context, "socat"));

  async function sniffing() {
    const port = testPort();
    const stick = await port.plug(new NxpStick());
    const app = startEngine();
    await app.live.start({ ...app.live.choices(), port: port.path, channel: 20 });
    const hear = async (frames) => {
      const count = app.workspace.capture.count + frames.length;
      for (const { buffer } of frames) stick.hear(buffer);
      await until(() => app.workspace.capture.count === count);
    };
    return { ...app, port, stick, hear };
  }

  test("a key heard midway opens the earlier frames", async () => {
    const { workspace, hear } = await sniffing();
    const net = new SyntheticNetwork();
    net.zcl(net.coordinator, net.router(), 0x0006, "01 2a 02");
    await hear(net.frames.splice(0));
    expect(workspace.capture.packet(1).protocol).toBe("nwk");
    joinNetwork(net, net.router());
    await hear(net.frames);
    await until(() => workspace.capture.packet(1).protocol === "zcl");
  });

  test("so does a key that is pasted midway", async () => {
    const { engine, workspace, hear } = await sniffing();
    await hear([...busyNetwork({ frames: 20, devices: 1, revealKey: false })]);
    expect(workspace.capture.undecrypted.length).toBeGreaterThan(0);
    await engine.api.keys.paste(SYNTHETIC_KEY);
    await until(() => workspace.capture.undecrypted.length === 0);
  });

  test("saving midway keeps sniffing, and only later frames count as unsaved", async () => {
    const { engine, live, hear, port, workspace } = await sniffing();
    const frames = [...busyNetwork({ frames: 30 })];
    await hear(frames.slice(0, 20));
    const path = engine.files.allow("write", join(port.folder, "saved.pcapng"));
    expect(await live.save(path)).toBe(20);
    expect(workspace.state().notices[0].message).toContain("holds a key to your network");
    await hear(frames.slice(20));
    expect(live.state().capture).toMatchObject({ unsaved: 10, status: { phase: "listening", frames: 30 } });
    const other = startEngine();
    await other.engine.launch({ files: [path] });
    await other.engine.loaded();
    expect(other.workspace.capture.count).toBe(20);
  });

  test("closing the capture turns the radio off, and the choices are kept", async () => {
    const { engine, stick, home, port } = await sniffing();
    engine.api.capture.close();
    await until(() => !stick.receiving);
    expect(startEngine(home).live.choices()).toMatchObject({ port: port.path, channel: 20 });
  });

  test("the notice of an unplugging gives way to that of the return", async () => {
    const { workspace, port } = await sniffing();
    const notices = () => workspace.state().notices.map(({ message }) => message);
    await port.unplug();
    await until(() => /was unplugged/.test(notices()));
    await port.plug(new NxpStick());
    await until(() => /is back/.test(notices()));
    expect(notices()).toHaveLength(1);
  });
});

test("a sniffer that cannot start leaves the open capture as it is", async () => {
  const { engine, live, workspace } = startEngine();
  await engine.launch({ files: [SAMPLE] });
  await expect(live.start({ ...live.choices(), port: "no-such-port" })).rejects.toThrow(
    /^There is no port no-such-port\./,
  );
  expect(workspace.state().source.name).toBe("synthetic-home.pcapng");
});

test("paths that the window was not given are refused", async () => {
  const { live, home } = await replayed();
  await expect(live.start({ ...live.choices(), kind: "replay" }, join(home, "other.pcap"))).rejects.toThrow(
    "not given",
  );
  await expect(live.save(join(home, "out.pcapng"))).rejects.toThrow("not chosen");
  expect(() => live.discardLeftover("../sniffing.json")).toThrow("gone");
});

test("frames that nobody saved or discarded are offered at the next start, in a private file", async () => {
  const { engine, home, workspace, live } = await replayed();
  expect(live.leftovers()).toEqual([]);
  await engine.stop();
  const next = startEngine(home);
  const [{ name }] = next.live.leftovers();
  if (process.platform !== "win32") expect(statSync(join(home, "unsaved", name)).mode & 0o777).toBe(0o600);
  await next.live.openLeftover(name);
  await next.engine.loaded();
  expect(next.workspace.capture.count).toBe(workspace.capture.count);
  await next.live.saveLeftover(name, next.engine.files.allow("write", join(home, "rescued.pcapng")));
  expect(next.live.leftovers()).toEqual([]);
});

test("when the disk fills up, sniffing goes on, and all that is shown is saved", async () => {
  const { flush } = Recording.prototype;
  let flushes = 0;
  const full = vi.spyOn(Recording.prototype, "flush").mockImplementation(function () {
    if (++flushes > 3) throw new Error("cannot write", { cause: { code: "ENOSPC" } });
    flush.call(this);
  });
  onTestFinished(() => full.mockRestore());
  const { engine, live, workspace, home } = await replayed();
  expect(workspace.state().notices).toMatchObject([{ message: expect.stringMatching(/the disk is full.*goes on/) }]);
  expect(live.state().capture.unsaved).toBe(workspace.capture.count);
  const path = engine.files.allow("write", join(home, "saved.pcapng"));
  expect(await live.save(path)).toBe(workspace.capture.count);
  expect(zigscope(["decode", path]).lines).toEqual(zigscope(["decode", SAMPLE]).lines);
});

test("a home that cannot be written to is named, and does not keep it from sniffing and saving", async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "file"), "");
  const { engine, live, workspace } = startEngine(join(folder, "file", "home"));
  await live.start({ ...live.choices(), kind: "replay", speed: 0 });
  await until(() => live.state().capture.status.phase === "stopped");
  expect(workspace.state().notices.map(({ message }) => message)).toContainEqual(
    expect.stringMatching(/^Cannot write to .*unsaved: .*Sniffing goes on/),
  );
  expect(await live.save(engine.files.allow("write", join(folder, "saved.pcapng")))).toBe(workspace.capture.count);
});

test("discarded frames leave nothing behind", async () => {
  const { engine, live, home } = await replayed();
  await live.discard();
  await engine.stop();
  expect(readdirSync(join(home, "unsaved"))).toEqual([]);
});

test("the journal of another zigscope that is still running is not offered", () => {
  const { live, home } = startEngine();
  mkdirSync(join(home, "unsaved"));
  writeFileSync(join(home, "unsaved", `live-1750000000000-${process.ppid}.pcapng`), bytes("0a0d0d0a"));
  expect(live.leftovers()).toEqual([]);
});
