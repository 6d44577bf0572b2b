import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { busyNetwork } from "../../../captures/samples/busy.ts";
import { bytes } from "../../../captures/samples/bytes.ts";
import { coordinatorProtocol } from "../../../captures/sniffers/coordinator-protocols.ts";
import * as holders from "../../../captures/sniffers/port-holder.ts";
import { describePort, usbStringsAbove } from "../../../captures/sniffers/ports.ts";
import { whyNoSniffer } from "../../../captures/sniffers/probe-advice.ts";
import { SerialLine } from "../../../captures/sniffers/serial-line.ts";
import { scratchFolder } from "../../support/cli.ts";
import { listen, testPort } from "../../support/listening.ts";
import { needs } from "../../support/outside.ts";
import { until } from "../../support/pseudo-port.ts";
import { startProgram } from "../../support/running-cli.ts";
import { EmberStick } from "../../support/simulated-ember.ts";
import { DeadStick, JeromeStick, NrfStick, NxpStick, SensniffStick, TiStick } from "../../support/simulated-sticks.ts";

/** Z-Stack's SYS_RESET_IND. */
const ZNP_MESSAGE = bytes("fe 06 41 80 00 02 01 02 07 01 c0");

const COORDINATOR_PROGRAM = `
  process.title = "z2m";
  const { openSync, readSync, constants: { O_RDWR, O_NOCTTY, O_NONBLOCK } } = require("node:fs");
  const port = openSync(process.argv[1], O_RDWR | O_NOCTTY | O_NONBLOCK);
  const buffer = Buffer.alloc(4096);
  setInterval(() => { try { process.stdout.write(buffer.subarray(0, readSync(port, buffer))); } catch {} }, 10);`;

function spy(object, name) {
  const mock = vi.spyOn(object, name);
  onTestFinished(() => mock.mockRestore());
  return mock;
}

/** As when the other program is another user's, or in a container. */
const blindfold = () => spy(holders, "portUse").mockResolvedValue("unknown");

function chatter(stick, message) {
  const sent = { bytes: 0, stop: () => clearInterval(timer) };
  const timer = setInterval(() => {
    stick.output(message);
    sent.bytes += message.length;
  }, 500);
  onTestFinished(sent.stop);
  return sent;
}

describe("on a pseudo-terminal", () => {
  beforeEach((context) => {
    needs(context, "socat");
    if (process.platform !== "linux") context.skip("it uses Linux's stty");
  });
  const stty = (port, ...args) => execFileSync("stty", ["-F", port.path, ...args], { encoding: "utf8" });

  /** A coordinator's program that takes no lock. */
  async function inOtherHands() {
    const port = testPort();
    const stick = await port.plug(new DeadStick());
    stty(port, "38400", "ixon");
    const program = startProgram(process.execPath, ["-e", COORDINATOR_PROGRAM, port.path]);
    const sent = chatter(stick, ZNP_MESSAGE);
    await until(() => program.bytes.length > 0);
    const settings = stty(port, "-g");
    const expectUnharmed = async () => {
      sent.stop();
      await until(() => program.bytes.length === sent.bytes, 5000);
      expect(stick.received).toHaveLength(0);
      expect(stty(port, "-g")).toBe(settings);
    };
    return { port, program, expectUnharmed };
  }

  test.each([undefined, "nxp", "ember"])(
    "a port in another process's hands gets no byte and no change of settings, with firmware %s",
    async (firmware) => {
      const { port, program, expectUnharmed } = await inOtherHands();
      const { finished } = listen({ kind: "serial", port: port.path, channel: 11, firmware });
      await expect(finished).rejects.toThrow(`is in use by z2m (process ${program.child.pid})`);
      await expectUnharmed();
    },
  );

  test("so does one whose process cannot be seen, as its reading gives it away", async () => {
    const { port, expectUnharmed } = await inOtherHands();
    blindfold();
    const { finished } = listen({ kind: "serial", port: port.path, channel: 11, firmware: "ember" });
    await expect(finished).rejects.toThrow("is in use by another program, which is reading it");
    await expectUnharmed();
  });

  test("where its user cannot be known, a port that speaks a coordinator's protocol is not probed", async () => {
    blindfold();
    const port = testPort();
    const stick = await port.plug(new DeadStick());
    const settings = stty(port, "-g");
    chatter(stick, ZNP_MESSAGE);
    const { finished } = listen({ kind: "serial", port: port.path, channel: 11 });
    await expect(finished).rejects.toThrow(/speaks Z-Stack's coordinator protocol.*nothing was sent/);
    expect(stick.received).toHaveLength(0);
    expect(stty(port, "-g")).toBe(settings);
  });

  test("nor is one whose USB strings name a coordinator, until its firmware is named", async () => {
    blindfold();
    const port = testPort();
    const stick = await port.plug(new EmberStick());
    const byId = join(port.folder, "usb-Nabu_Casa_SkyConnect_v1.0_0123-if00-port0");
    symlinkSync(port.path, byId);
    const { finished } = listen({ kind: "serial", port: byId, channel: 11 });
    await expect(finished).rejects.toThrow(/looks like a coordinator \(Home Assistant SkyConnect.*--firmware ember/);
    expect(stick.received).toHaveLength(0);
    await listen({ kind: "serial", port: byId, channel: 11, firmware: "ember" }).phase("listening");
    expect(stick.receiving).toBe(true);
  });

  test("probing ends as soon as a coordinator is heard, and never advises flashing one in use", async () => {
    spy(holders, "portUse").mockResolvedValue("free");
    const port = testPort();
    const stick = await port.plug(new DeadStick());
    chatter(stick, ZNP_MESSAGE);
    const { finished } = listen({ kind: "serial", port: port.path, channel: 11 });
    await expect(finished).rejects.toThrow(/Z-Stack's.*Leave it as it is if it runs your network/);
    expect(stick.received.toString("latin1")).not.toContain("STA:");
  });

  test.each([
    ["sniffing", NxpStick],
    ["a failed start", DeadStick],
  ])("the port's settings are put back after %s", async (_, Simulator) => {
    const port = testPort();
    await port.plug(new Simulator());
    stty(port, "9600", "icanon", "ixon");
    const settings = stty(port, "-g");
    const { phase, stop } = listen({ kind: "serial", port: port.path, channel: 11, firmware: "nxp" });
    await until(() => stty(port, "speed") === "1000000\n");
    await phase("listening").catch(() => {});
    await stop().catch(() => {});
    expect(stty(port, "-g")).toBe(settings);
  });

  test("DTR and RTS are left alone for a stick that answers", async () => {
    const setLines = spy(SerialLine.prototype, "setControlLines");
    const port = testPort();
    await port.plug(new TiStick());
    await listen({ kind: "serial", port: port.path, channel: 11 }).phase("listening");
    expect(setLines.mock.calls).toEqual([[true]]);
  });

  test("a board that DTR holds in reset is released once, and its boot is waited out", async () => {
    const stick = new NxpStick();
    const input = stick.input;
    stick.input = () => {};
    const { LinuxPortBinding } = await import("@serialport/bindings-cpp");
    const set = spy(LinuxPortBinding.prototype, "set").mockImplementation(async () => {
      setTimeout(() => Object.assign(stick, { input }), 1200);
    });
    const port = testPort();
    await port.plug(stick);
    await listen({ kind: "serial", port: port.path, channel: 11, firmware: "nxp" }).phase("listening");
    expect(stick.receiving).toBe(true);
    expect(set.mock.calls).toEqual([[{ dtr: false, rts: false }]]);
  });
});

test.each([
  ["Z-Stack", ZNP_MESSAGE],
  ["EmberZNet", bytes("1a c1 02 0b 0a 52 7e")],
  ["OpenThread", bytes("7e 80 06 00 70 ee 74 7e")],
  ["ZiGate", bytes("01 80 02 10 02 10 02 14 94 02 10 02 10 02 10 10 03")],
  ["deCONZ", bytes("c0 0e 05 00 07 00 aa 00 3c ff c0")],
])("%s's protocol is known from one message after a cut one, and not with a byte changed", (name, message) => {
  expect(coordinatorProtocol(bytes(message.subarray(3), message))?.title).toContain(name);
  const changed = Buffer.from(message);
  changed[changed.length - 3] ^= 0x40;
  expect(coordinatorProtocol(changed)).toBeUndefined();
});

test.each([NxpStick, JeromeStick, SensniffStick, NrfStick, TiStick])(
  "%o is not taken for a coordinator",
  (Simulator) => {
    const stick = new Simulator();
    const stream = [...busyNetwork({ frames: 2000 })].map(({ buffer }, index) => stick.wrap(buffer, 1777 * index));
    expect(coordinatorProtocol(Buffer.concat(stream))).toBeUndefined();
  },
);

const CP210X = { vendorId: "10C4", productId: "EA60" };

test.each([
  [{ vendorId: "0403", productId: "6001", manufacturer: "NXP" }, /NXP JN516x/, "nxp", false],
  [{ vendorId: "0403", productId: "6001", pnpId: "usb-FTDI_ZiGate_ZIGATE-if00" }, /ZiGate DIN/, "nxp", true],
  [{ vendorId: "1915", productId: "154b" }, /nRF/, "nrf", false],
  [{ vendorId: "303a", productId: "1001" }, /ESP32/, "rcp", false],
  [{ vendorId: "0451", productId: "16a8" }, /CC2531 with a coordinator/, null, true],
  [{ vendorId: "1a86", productId: "55d4", manufacturer: "ITEAD" }, /ZBDongle-E/, "ember", true],
  [{ vendorId: "1cf1", productId: "0030", product: "ConBee II" }, /ZShark/, null, true],
  [{ ...CP210X, manufacturer: "Silicon Labs" }, /^CP210x adapter, which many/, null, false],
  [{ ...CP210X, product: "Sonoff Zigbee 3.0 USB Dongle Plus" }, /ZBDongle-P/, "ti", true],
  [{ ...CP210X, pnpId: "usb-Itead_Sonoff_Zigbee_3.0_USB_Dongle_Plus_V2_12ab-if00" }, /ZBDongle-E/, "ember", true],
  [{ ...CP210X, manufacturer: "Nabu Casa", product: "Home Assistant Connect ZBT-1" }, /ZBT-1/, "ember", true],
  [{ ...CP210X, product: "SMLIGHT SLZB-06M" }, /EmberZNet/, "ember", true],
  [{ ...CP210X, product: "SMLIGHT SLZB-07p7" }, /Z-Stack/, "ti", true],
  [{ ...CP210X, manufacturer: "ITead" }, /coordinator stick/, null, true],
])("the USB strings %o suggest %s", (strings, suggests, firmware, coordinator) => {
  const port = describePort({ path: "COM4", ...strings });
  expect(port).toMatchObject({ suggests: expect.stringMatching(suggests), firmware, coordinator });
});

test.each([
  [{ ...CP210X, product: "SkyConnect v1.0" }, /--firmware ember/],
  [{ ...CP210X, product: "Sonoff Zigbee 3.0 USB Dongle Plus" }, /TI's Packet Sniffer 2/],
  [{ vendorId: "1cf1", productId: "0030", product: "ConBee II" }, /ZShark.*--udp/],
  [{ vendorId: "303a", productId: "1001" }, /ot_rcp/],
  [CP210X, /--firmware ember/],
])("the owner of %o gets advice that fits, and none about an FT232", (strings, advice) => {
  const evidence = { bytes: 0, refusedRates: new Set([1_000_000]) };
  const message = whyNoSniffer({ port: "COM4" }, evidence, true, describePort({ path: "COM4", ...strings }));
  expect(message).toMatch(advice);
  expect(message).not.toContain("FT232");
});

test("Linux's strings are those of the USB device above the port, and not of its hub", () => {
  const hub = join(scratchFolder(), "usb1");
  const port = join(hub, "1-2", "1-2.0", "ttyUSB0", "tty", "ttyUSB0");
  mkdirSync(port, { recursive: true });
  writeFileSync(join(hub, "idVendor"), "1d6b\n");
  for (const [name, text] of Object.entries({ idVendor: "10c4", idProduct: "ea60", product: "SkyConnect v1.0" }))
    writeFileSync(join(hub, "1-2", name), `${text}\n`);
  expect(usbStringsAbove(port)).toEqual({ vendorId: "10c4", productId: "ea60", product: "SkyConnect v1.0" });
});
