// Starts sniffers for every front. A stick is driven by a process of its own, because a radio cannot wait for the
// analysis, and an EmberZNet stick gives up if its acks are late. A thread would not do: serialport's native part uses
// the main thread's event loop.
import { fork } from "node:child_process";
import { blankFrame } from "../../captures/frame.ts";
import { type Intake, SnifferError, type SnifferListener } from "../../captures/sniffers/intake.ts";
import type { SnifferSettings } from "../../captures/sniffers/settings.ts";
import { type Sniffer, startSniffer, startSource } from "../../captures/sniffers/sniffer.ts";
import type { SurveyProgress, SurveySettings } from "../../captures/sniffers/survey.ts";
import { projectFile } from "../project-files.ts";
import { type StickEvent, type StickOrder, type StickReport, unpackFrames } from "./stick-messages.ts";

/** For turning the radio off. A port that hangs for longer is left to the system. */
const STOP_MS = 10_000;
const KEPT_ERROR_CHARACTERS = 2000;

export function startLiveSniffer(settings: SnifferSettings, listener: SnifferListener): Sniffer {
  if (settings.kind !== "serial") return startSniffer(settings, listener);
  return startSource(listener, (intake) => relay({ order: "sniff", settings }, intake));
}

export function startLiveSurvey(settings: SurveySettings, listener: SnifferListener & SurveyProgress): Sniffer {
  return startSource(listener, (intake) => relay({ order: "survey", settings }, intake, listener));
}

async function relay(first: StickOrder, intake: Intake, progress?: SurveyProgress): Promise<void> {
  const child = fork(projectFile("dist", "stick.cjs"), {
    // Node reads extra certificates before it runs anything.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: "1", NODE_EXTRA_CA_CERTS: undefined },
    execArgv: [],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  const tell = (order: StickOrder): void => void child.send(order, () => {});
  const frame = blankFrame();
  let end: { failure?: string } | undefined;
  let errors = "";
  let flushIsDue = false;

  const take = (event: StickEvent): void => {
    if (event.event === "frames") unpackFrames(event.packed, frame, () => intake.frame(frame));
    else if (event.event === "notice") intake.listener.notice(event.severity, event.message);
    else if (event.event === "listened") progress?.listened(event.channel, event.seconds, event.done);
    else end = event;
  };
  child.on("message", ({ status, events }: StickReport) => {
    const { phase, description, bytes, skippedBytes, losses } = status;
    Object.assign(intake.status, { bytes, skippedBytes, losses });
    if (description !== "" && !intake.signal.aborted) intake.listening(description);
    if (phase === "unplugged") intake.status.phase = phase;
    for (const event of events) take(event);
    // Reports that queued up while we were busy are flushed as one.
    if (flushIsDue) return;
    flushIsDue = true;
    setImmediate(() => {
      flushIsDue = false;
      void intake.flush();
    });
  });
  child.stderr?.on("data", (text) => {
    errors = `${errors}${text}`.slice(-KEPT_ERROR_CHARACTERS);
  });

  tell(first);
  intake.onTune = (channel) => tell({ order: "tune", channel });
  void intake.stopped().then(() => {
    tell({ order: "stop" });
    setTimeout(() => child.kill("SIGKILL"), STOP_MS).unref();
  });
  const exit = await new Promise<string>((resolve) => {
    child.on("error", (error) => resolve(error.message));
    child.on("close", (status, signal) => resolve(signal ?? `status ${status}`));
  });
  if (end?.failure) throw new SnifferError(end.failure);
  const cause = /^\w*Error\b.*/m.exec(errors)?.[0] ?? exit;
  if (!end) throw new SnifferError(`the process that drives the stick has ended (${cause}). Sniffing has stopped`);
}
