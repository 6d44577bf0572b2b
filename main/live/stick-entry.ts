// The process that drives a stick. It decodes nothing, so it is always free to read, to note the time and to ack.
import type { SnifferListener } from "../../captures/sniffers/intake.ts";
import { type Sniffer, startSniffer, startSurvey } from "../../captures/sniffers/sniffer.ts";
import type { SurveyProgress } from "../../captures/sniffers/survey.ts";
import { STOP_SIGNALS } from "./interruption.ts";
import { packFrame, type StickEvent, type StickOrder, type StickReport } from "./stick-messages.ts";

/** Frames are gathered this long, so that a busy channel does not wake zigscope for each. */
const GATHER_MS = 25;
/** Bytes that make no frame still show in the counts. */
const COUNTS_MS = 250;
/** Over half an hour of the busiest channel. Past this, zigscope has stalled, and frames are dropped. */
const MOST_UNREAD_BYTES = 64 * 2 ** 20;

let sniffer: Sniffer | undefined;
let frames: Buffer[] = [];
let timer: NodeJS.Timeout | undefined;
let unreadBytes = 0;
let gatheredBytes = 0;
let dropping = false;

function report(event?: StickEvent, onSent?: () => void): void {
  clearTimeout(timer);
  timer = undefined;
  const events: StickEvent[] = frames.length > 0 ? [{ event: "frames", packed: Buffer.concat(frames) }] : [];
  if (event) events.push(event);
  if (!sniffer) return;
  const message: StickReport = { status: sniffer.status, events };
  const bytes = gatheredBytes;
  frames = [];
  gatheredBytes = 0;
  unreadBytes += bytes;
  process.send?.(message, undefined, undefined, () => {
    unreadBytes -= bytes;
    onSent?.();
  });
}

const listener: SnifferListener & SurveyProgress = {
  started: () => report(),
  frame(frame) {
    const full = unreadBytes > MOST_UNREAD_BYTES;
    const followsDrop = dropping;
    dropping = full;
    if (sniffer && full && !followsDrop) sniffer.status.losses++;
    if (full) return;
    const packed = packFrame(followsDrop ? { ...frame, droppedBefore: 1 } : frame);
    frames.push(packed);
    gatheredBytes += packed.length;
    timer ??= setTimeout(report, GATHER_MS);
  },
  notice: (severity, message) => report({ event: "notice", severity, message }),
  listened: (channel, seconds, done) => report({ event: "listened", channel, seconds, done }),
};

async function run(started: Sniffer): Promise<void> {
  sniffer = started;
  setInterval(() => unreadBytes === 0 && report(), COUNTS_MS);
  const failure = await started.finished.then(
    () => undefined,
    (error: Error) => error.message,
  );
  report({ event: "ended", failure }, () => process.exit());
}

process.title = "zigscope-stick";
process.on("message", (message: StickOrder) => {
  if (message.order === "sniff") void run(startSniffer(message.settings, listener));
  else if (message.order === "survey") void run(startSurvey(message.settings, listener));
  else if (message.order === "tune") sniffer?.tune(message.channel);
  else sniffer?.stop();
});
// However zigscope ends, even by kill -9, the radio is turned off and the port put back.
for (const event of ["disconnect", ...STOP_SIGNALS]) process.on(event, () => sniffer?.stop());
