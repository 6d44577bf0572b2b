import { setTimeout as sleep } from "node:timers/promises";
import { type Intake, SnifferError } from "./intake.ts";
import { findPort } from "./ports.ts";
import { connectStick } from "./probe.ts";
import { CHANNELS, FIRMWARE_TITLES, type StickSettings } from "./settings.ts";
import type { Stick } from "./stick.ts";

export interface SurveySettings extends StickSettings {
  /** Seconds on each channel. */
  dwell: number;
}

export interface SurveyProgress {
  /** Called as time passes on a channel. `done` runs from 0 to 1 over the whole survey. */
  listened(channel: number, seconds: number, done: number): void;
}

/** Where Zigbee2MQTT, ZHA and Light Link networks usually are. */
const LIKELIEST = [11, 15, 20, 25];
const ORDER = [...LIKELIEST, ...CHANNELS.filter((channel) => !LIKELIEST.includes(channel))];
const GLANCE_S = 1;
/** Frames that the stick queued before it was tuned still come after its reply. */
const SETTLE_MS = 25;

/**
 * Only listens: a glance at every channel, which finds a busy network within seconds, and then the full time on each.
 * Frames that may be of the previous channel carry none.
 */
export async function surveyChannels(
  settings: SurveySettings,
  intake: Intake,
  progress: SurveyProgress,
): Promise<void> {
  const usb = await findPort(settings.port);
  const { stick } = await connectStick({ ...settings, channel: ORDER[0] }, intake, usb);
  const passes = settings.dwell > 2 * GLANCE_S ? [GLANCE_S, settings.dwell] : [settings.dwell];
  const total = ORDER.length * passes.reduce((sum, seconds) => sum + seconds);
  let elapsed = 0;
  try {
    intake.listening(`${FIRMWARE_TITLES[stick.firmware.name]} on ${settings.port}`);
    stick.adopt();
    for (const dwell of passes)
      for (const channel of ORDER) {
        await tune(stick, channel, settings.port);
        progress.listened(channel, 0, elapsed / total);
        for (let left = dwell; left > 0; left -= GLANCE_S) {
          const seconds = Math.min(left, GLANCE_S);
          await sleep(seconds * 1000, undefined, { signal: intake.signal });
          elapsed += seconds;
          progress.listened(channel, seconds, elapsed / total);
        }
      }
  } finally {
    await stick.shutDown();
  }
}

async function tune(stick: Stick, channel: number, port: string): Promise<void> {
  stick.tuned(-1);
  stick.settling = true;
  await stick.firmware.start(stick, channel);
  if (stick.channel !== channel || !stick.line.isOpen)
    throw new SnifferError(
      `${port} ${stick.line.isOpen ? "has stopped answering" : "was unplugged"}, so the survey is incomplete`,
    );
  await sleep(SETTLE_MS);
  stick.settling = false;
}
