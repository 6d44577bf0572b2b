// Captures as live sources: one that another program is writing to a pipe, and a file played back at its own pace.
import { constants, openSync } from "node:fs";
import { stat } from "node:fs/promises";
import { Socket } from "node:net";
import { basename } from "node:path";
import { setImmediate as breathe, setTimeout as sleep } from "node:timers/promises";
import { fileError } from "../capture-error.ts";
import type { CapturedFrame } from "../frame.ts";
import { readCapture } from "../read.ts";
import type { CaptureInput } from "../receiver.ts";
import type { Intake } from "./intake.ts";

/** Frames that are due at once go out in batches, between which the program can do its other work. */
const BATCH_FRAMES = 500;
const LONGEST_SLEEP_MS = 60_000;

export async function sniffPipe(path: string, intake: Intake): Promise<void> {
  const name = path === "-" ? "standard input" : path;
  const stream = path === "-" ? process.stdin : await openNamedPipe(path);
  try {
    await read(stream ? { name, stream } : path, name, intake, {
      frame: (frame) => intake.frame(frame),
      afterChunk: () => intake.flush(),
    });
  } finally {
    stream?.destroy();
  }
}

/** As a socket, because a file's read that waits on a quiet pipe cannot be given up, and would keep the program alive. */
async function openNamedPipe(path: string): Promise<Socket | undefined> {
  try {
    if (!(await stat(path)).isFIFO()) return undefined;
    return new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false });
  } catch (error) {
    throw fileError("read", path, error);
  }
}

/** Frames keep their own times at any speed, so that intervals and latencies stay true. */
export function sniffReplay(path: string, speed: number, intake: Intake): Promise<void> {
  const queue: CapturedFrame[] = [];
  let previous: number | undefined;
  let due = 0;

  const play = async (): Promise<void> => {
    for (const [index, frame] of queue.splice(0).entries()) {
      if (previous === undefined) due = performance.now();
      else if (speed > 0 && frame.time > previous) due += ((frame.time - previous) * 1000) / speed;
      previous = frame.time;
      if (index % BATCH_FRAMES === 0 || due > performance.now()) {
        await intake.flush();
        await breathe();
        for (let wait = due - performance.now(); wait > 0; wait = due - performance.now())
          await sleep(Math.min(wait, LONGEST_SLEEP_MS), undefined, { signal: intake.signal });
      }
      intake.frame(frame);
    }
    await intake.flush();
  };
  const pace = speed > 0 ? `${speed}×` : "full speed";
  return read(path, `replay of ${basename(path)} at ${pace}`, intake, {
    frame: (frame) => {
      const end = frame.end + (frame.trailer === "none" ? 0 : 2);
      const buffer = Buffer.from(frame.buffer.subarray(frame.start, end));
      queue.push({ ...frame, buffer, wrappers: 0, start: 0, end: frame.end - frame.start });
    },
    afterChunk: play,
  });
}

async function read(
  input: CaptureInput,
  description: string,
  intake: Intake,
  sink: { frame(frame: CapturedFrame): void; afterChunk(): Promise<void> },
): Promise<void> {
  // Only a frame, a key or a clean end shows that the input is a capture at all.
  const begin = (): void => {
    if (intake.status.phase === "connecting") intake.listening(description);
  };
  await readCapture(
    input,
    {
      frame(frame) {
        begin();
        if (frame.kind !== "other") sink.frame(frame);
      },
      key(key) {
        begin();
        intake.listener.key?.(key);
      },
      warning: (message) => intake.listener.notice("warning", message),
      afterChunk({ bytesRead }) {
        intake.status.bytes = bytesRead;
        return sink.afterChunk();
      },
    },
    intake.signal,
  );
  begin();
}
