import { setTimeout as sleep } from "node:timers/promises";
import type { Firmware } from "./firmware.ts";
import { jerome } from "./firmwares/jerome.ts";
import { nrf } from "./firmwares/nrf.ts";
import { nxp } from "./firmwares/nxp.ts";
import { sensniff } from "./firmwares/sensniff.ts";
import { ti } from "./firmwares/ti.ts";
import { type Intake, SnifferError } from "./intake.ts";
import { SLOW_ADAPTER_CURE } from "./port-faults.ts";
import { CP2102 } from "./ports.ts";
import { SerialLine } from "./serial-line.ts";
import { FIRMWARE_TITLES, type PortInfo, type StickSettings } from "./settings.ts";
import { Stick } from "./stick.ts";

/** In the order of probing. */
export const FIRMWARES: Firmware[] = [nxp, sensniff, jerome, nrf, ti];

/** ZiGate's coordinator image: Get Version, which stays off the air, and how its Status or Version reply starts. */
const ZIGATE_GET_VERSION = Buffer.from("01021010021002101003", "hex");
const ZIGATE_REPLY = /^(..)*?0180(0210|10)0210/;

interface Evidence {
  bytes: number;
  refusedRates: Set<number>;
}

/** Opens the one port that was asked for, finds its firmware by trying to start each, and leaves it listening. */
export async function connectStick(
  settings: StickSettings & { channel: number },
  intake: Intake,
  usb?: PortInfo,
): Promise<{ stick: Stick; baudRate: number }> {
  const line = await SerialLine.open(settings.port);
  try {
    const evidence: Evidence = { bytes: 0, refusedRates: new Set() };
    for (const { firmware, baudRate } of candidates(settings, usb)) {
      if (!(await line.setBaudRate(baudRate))) {
        evidence.refusedRates.add(baudRate);
        continue;
      }
      const stick = new Stick(line, firmware, intake);
      const expected = firmware.name === (settings.firmware ?? usb?.firmware);
      if (await starts(stick, settings.channel, expected)) return { stick, baudRate };
      evidence.bytes += stick.bytesHeard;
    }
    throw new SnifferError(await diagnose(line, settings, evidence, usb));
  } catch (error) {
    await line.close();
    throw error;
  }
}

/** Every firmware at its usual rate, and then at its others. */
function candidates(settings: StickSettings, usb: PortInfo | undefined): { firmware: Firmware; baudRate: number }[] {
  return FIRMWARES.filter(({ name }) => name === (settings.firmware ?? name))
    .flatMap((firmware) =>
      (settings.baudRate ? [settings.baudRate] : firmware.baudRates).map((baudRate, index) => {
        return { firmware, baudRate, rank: firmware.name === usb?.firmware ? -1 : index };
      }),
    )
    .sort((a, b) => a.rank - b.rank);
}

async function starts(stick: Stick, channel: number, expected: boolean): Promise<boolean> {
  let started = false;
  try {
    await stick.line.setControlLines(stick.firmware.controlLines === "asserted");
    started = await stick.firmware.start(stick, channel);
    // Frames that a start without an answer has set going take a moment.
    if (!started && stick.channel >= 0) await sleep(200);
    // Versions of a shell word their replies differently, so where the firmware is known any reply will do.
    started ||= stick.heardFrames || (expected && stick.channel >= 0 && stick.bytesHeard > 0);
    return started;
  } finally {
    if (!started) stick.release();
  }
}

async function diagnose(
  line: SerialLine,
  settings: StickSettings,
  evidence: Evidence,
  usb?: PortInfo,
): Promise<string> {
  const { port } = settings;
  if (!line.isOpen) return `${port} went away while it was being started. Check the cable, and plug the stick in again`;
  if (await isZigateCoordinator(line))
    return (
      `${port} runs ZiGate's coordinator firmware, which cannot sniff. Flash the sniffer image (JennicSniffer) on a ` +
      "spare stick: flashing the one that runs your network takes the network down"
    );
  const wanted = settings.baudRate ?? (settings.firmware === "ti" ? 3_000_000 : 1_000_000);
  if (evidence.refusedRates.has(wanted))
    return `the adapter on ${port} cannot run at ${wanted.toLocaleString("en-US")} baud. ${SLOW_ADAPTER_CURE}`;

  const chosen = FIRMWARES.find(({ name }) => name === settings.firmware);
  const sought = chosen
    ? FIRMWARE_TITLES[chosen.name]
    : `any sniffer firmware (${FIRMWARES.map(({ name }) => name).join(", ")})`;
  const symptom =
    evidence.bytes === 0
      ? `${port} is silent: no answer from ${sought}. Check that it is the right port, that a sniffer image is ` +
        "flashed, and that the stick was plugged in again after flashing"
      : `${port} sent ${evidence.bytes.toLocaleString("en-US")} bytes, but not as ${sought} would. ` +
        "It runs other firmware, or at another baud rate: flash a sniffer image";
  const probing = chosen ? ". With no firmware named, zigscope tries them all" : "";
  const doubt = usb?.usbId === CP2102 ? "This CP210x adapter may be the cause" : "NXP's firmware needs 1,000,000 baud";
  const mayNeedMegabaud = (chosen ?? nxp).baudRates[0] === 1_000_000 && !settings.baudRate;
  return `${symptom}${probing}${mayNeedMegabaud ? `. ${doubt}. ${SLOW_ADAPTER_CURE}` : ""}`;
}

async function isZigateCoordinator(line: SerialLine): Promise<boolean> {
  await line.setBaudRate(115_200);
  await line.setControlLines(false);
  let heard = "";
  line.onData = (chunk) => {
    heard += chunk.toString("hex");
  };
  for (let attempt = 0; attempt < 2 && !ZIGATE_REPLY.test(heard); attempt++) {
    await line.write(ZIGATE_GET_VERSION);
    await sleep(200);
  }
  return ZIGATE_REPLY.test(heard);
}
