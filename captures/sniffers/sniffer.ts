import { Intake, type SnifferListener } from "./intake.ts";
import { sniffPipe, sniffReplay } from "./replay.ts";
import { sniffSerial } from "./serial.ts";
import type { SnifferSettings, SnifferStatus } from "./settings.ts";
import { type SurveyProgress, type SurveySettings, surveyChannels } from "./survey.ts";
import { sniffUdp } from "./udp.ts";

export interface Sniffer {
  /** Always up to date. */
  readonly status: SnifferStatus;
  /** Resolves when it was stopped or its source ended, with the radio off and the port closed. */
  readonly finished: Promise<void>;
  /** No frame is delivered after this. */
  stop(): void;
  /** Moves a stick to another channel. Other sources have none to change. */
  tune(channel: number): void;
}

/** Starts any source of live frames. A source that cannot start rejects `finished` with a `CaptureError`. */
export function startSniffer(settings: SnifferSettings, listener: SnifferListener): Sniffer {
  return startSource(listener, (intake) => {
    if (settings.kind === "serial") return sniffSerial(settings, intake);
    if (settings.kind === "udp") return sniffUdp(settings, intake);
    if (settings.kind === "pipe") return sniffPipe(settings.path, intake);
    return sniffReplay(settings.path, settings.speed, intake);
  });
}

/** A sniffer that visits every channel and then stops. */
export function startSurvey(settings: SurveySettings, listener: SnifferListener & SurveyProgress): Sniffer {
  return startSource(listener, (intake) => surveyChannels(settings, intake, listener));
}

/** Runs any source that feeds an intake. */
export function startSource(listener: SnifferListener, source: (intake: Intake) => Promise<void>): Sniffer {
  const intake = new Intake(listener);
  // The caller has its Sniffer before the listener hears anything.
  const finished = Promise.resolve(intake)
    .then(source)
    .catch((error: unknown) => {
      if (!intake.signal.aborted) intake.fail(error);
    })
    .then(() => intake.flush())
    .then(() => {
      intake.status.phase = "stopped";
      if (intake.failure) throw intake.failure;
    });
  return { status: intake.status, finished, stop: () => intake.stop(), tune: (channel) => intake.onTune(channel) };
}
