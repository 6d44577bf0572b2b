import { setTimeout as sleep } from "node:timers/promises";
import type { Intake } from "./intake.ts";
import { findPort, listPorts } from "./ports.ts";
import { connectStick } from "./probe.ts";
import { FIRMWARE_TITLES, type PortInfo, type StickSettings } from "./settings.ts";
import type { Stick } from "./stick.ts";

type Settings = StickSettings & { channel: number };

/** Every router sends a Link Status about every 15 s, so a channel that is quiet for longer has no network in reach. */
const SILENCE_MS = 20_000;
const RETRY_MS = 500;

export const silenceAdvice = (channel: number): string =>
  `nothing heard on channel ${channel}, though the stick answers. Survey the channels to find your network's, ` +
  "and move the stick closer";

/** Listens until stopped, through any number of unpluggings. */
export async function sniffSerial(settings: Settings, intake: Intake): Promise<void> {
  const ports = await listPorts().catch(() => []);
  const usb = await findPort(ports, settings.port);
  let { stick, baudRate } = await connectStick(settings, intake, usb);
  let port = settings.port;
  const known = { ...settings, firmware: stick.firmware.name, baudRate };
  // Cheap adapters share one serial number, and another stick must never be taken for ours.
  const identity = usb?.serialNumber && ports.filter((other) => isSame(other, usb)).length === 1 ? usb : undefined;

  for (;;) {
    await listen(stick, port, settings.channel, intake);
    if (intake.signal.aborted) return;
    intake.status.phase = "unplugged";
    intake.listener.notice("warning", `${port} was unplugged. Everything heard is kept; waiting for it to return`);
    const lostAt = Date.now();
    ({ stick, port } = await awaitReturn(known, identity, intake));
    const gap = Math.round((Date.now() - lostAt) / 1000);
    intake.listener.notice("note", `${port} is back, after ${gap} s in which nothing was heard`);
  }
}

const isSame = (a: PortInfo, b: PortInfo): boolean => a.usbId === b.usbId && a.serialNumber === b.serialNumber;

async function listen(stick: Stick, port: string, channel: number, intake: Intake): Promise<void> {
  const { firmware, line } = stick;
  const tuned = stick.channel >= 0;
  intake.listening(`${FIRMWARE_TITLES[firmware.name]} on ${port}, channel ${tuned ? channel : "unknown"}`);
  if (!tuned)
    intake.listener.notice(
      "warning",
      `${port} sends frames but answers no command, so it may be on another channel than ${channel}. ` +
        "Check the wire to the stick's RX pin",
    );
  stick.adopt();

  const { status } = intake;
  let framesBefore = status.frames;
  let warned = false;
  let restart: Promise<void> | undefined;
  const watch = setInterval(() => {
    const silent = status.frames === framesBefore;
    framesBefore = status.frames;
    if (!silent || !tuned) return;
    // A stick that was reset, while its USB adapter was not, has its receiver off.
    restart = firmware
      .start(stick, channel)
      .catch(() => false)
      .then((answers) => {
        if (warned || intake.signal.aborted || !line.isOpen || (answers && status.frames > 0)) return;
        warned = true;
        intake.listener.notice(
          "warning",
          answers ? silenceAdvice(channel) : `${port} has stopped answering. Unplug it and plug it in again`,
        );
      });
  }, SILENCE_MS);

  await Promise.race([line.lost, intake.stopped()]);
  clearInterval(watch);
  await restart;
  await stick.shutDown();
}

/** A stick with a serial number of its own is found again under whatever name the system now gives it. */
async function awaitReturn(
  settings: Settings,
  identity: PortInfo | undefined,
  intake: Intake,
): Promise<{ stick: Stick; port: string }> {
  for (;;) {
    await sleep(RETRY_MS, undefined, { signal: intake.signal });
    const ports = identity && (await listPorts().catch(() => []));
    const port = identity ? ports?.find((other) => isSame(other, identity))?.path : settings.port;
    if (!port) continue;
    const connection = await connectStick({ ...settings, port }, intake).catch(() => undefined);
    if (connection) return { stick: connection.stick, port };
  }
}
