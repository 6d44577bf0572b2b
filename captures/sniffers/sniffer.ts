import { Intake, type SnifferListener } from "./intake.ts";
import { sniffPipe, sniffReplay } from "./replay.ts";
import { sniffSerial } from "./serial.ts";
import type { SnifferSettings, SnifferStatus } from "./settings.ts";
import { sniffUdp } from "./udp.ts";

export interface Sniffer {
  /** Always up to date. */
  readonly status: SnifferStatus;
  /** Resolves when it was stopped or its source ended, with the radio off and the port closed. */
  readonly finished: Promise<void>;
  /** No frame is delivered after this. */
  stop(): void;
}

/** Starts any source of live frames. A source that cannot start rejects `finished` with a `CaptureError`. */
export function startSniffer(settings: SnifferSettings, listener: SnifferListener): Sniffer {
  const intake = new Intake(listener);
  return { status: intake.status, finished: run(settings, intake), stop: () => intake.stop() };
}

async function run(settings: SnifferSettings, intake: Intake): Promise<void> {
  // The caller has its Sniffer before the listener hears anything.
  await Promise.resolve();
  try {
    if (settings.kind === "serial") await sniffSerial(settings, intake);
    else if (settings.kind === "udp") await sniffUdp(settings, intake);
    else if (settings.kind === "pipe") await sniffPipe(settings.path, intake);
    else await sniffReplay(settings.path, settings.speed, intake);
  } catch (error) {
    if (!intake.signal.aborted) throw error;
  } finally {
    await intake.flush();
    intake.status.phase = "stopped";
  }
  if (intake.failure) throw intake.failure;
}
