// The causes in a live capture, each told once as it arises, in memory that does not grow with the length of the run.

import { Analysis } from "../../analysis/analysis.ts";
import { type Cause, diagnose, durationOf, ownCauses } from "../../analysis/results/diagnosis.ts";
import { causeHeadline } from "../../analysis/results/diagnosis-text.ts";
import type { Capture } from "../../analysis/store/capture.ts";
import { addToGroup } from "../../analysis/store/group-by.ts";
import { hex16 } from "../../dissectors/notation.ts";
import { timeJson } from "../../dissectors/output/json.ts";
import type { Severity } from "../../dissectors/output/json-types.ts";
import { type DecodingOptions, newCapture } from "../decoding-options.ts";

export interface CauseNews {
  /** `ended` follows a `began` that was ongoing; `withdrawn`, one that later frames excuse or explain otherwise. */
  event: "began" | "ended" | "withdrawn";
  /** When it happened, and the frame's number in the whole run. */
  time: number;
  frame: number;
  code: string;
  severity: Severity;
  device: string | null;
  ieee: string | null;
  /** How many occurrences this stands for. */
  count: number;
  ongoing: boolean;
  headline: string;
  message: string;
}

/** About a day of a busy home. At this many, the analysis starts again from the latest tenth. */
const MOST_FRAMES = 500_000;
const KEPT_SHARE = 0.1;
/** Later frames may excuse a finding, or show it to be a symptom: a router's silence takes 40 s to prove. */
export const SETTLING_S = 60;
const ROUND_S = 10;
/** A fault that keeps happening is told again no sooner than this, with its count. */
const REPEAT_S = 300;
/** The diagnosis may take this share of the time. */
const TIME_SHARE = 0.1;

/** Findings get new ids as the capture grows, and devices new addresses. This much stays. */
interface Told {
  code: string;
  time: number;
  toldAt: number;
  address: number | undefined;
  ieee: string | undefined;
  /** The time itself for an event, and infinite for a state that is not over. */
  endTime: number;
  /** What was said of it, and of others along with it. */
  news: CauseNews;
}

function endTimeOf({ capture, findings }: Analysis, id: number): number {
  const end = findings.endFrameOf(id) ?? findings.frameOf(id);
  return Number.isFinite(end) ? capture.timeOf(Math.min(end, capture.count)) : end;
}

export class CauseWatch {
  /** Takes the frames. It is replaced when it is full. */
  capture: Capture;
  readonly #decoding: DecodingOptions;
  readonly #networks: readonly number[];
  readonly #mostFrames: number;
  #analysis: { results: Analysis; revision: number } | undefined;
  /** By code and time. */
  readonly #told = new Map<string, Told[]>();
  /** Those that the last round of this analysis found. */
  #standing = new Set<Told>();
  /** The states that reach into the frames from which the analysis last started again. */
  #carried: Told[] = [];
  /** The number of frames that came before those of `capture`, and the time up to which they were judged. */
  #framesBefore = 0;
  #judgedBefore = Number.NEGATIVE_INFINITY;
  #lastRound = { time: Number.NEGATIVE_INFINITY, restedAt: 0 };

  constructor(decoding: DecodingOptions, networks: readonly number[] = [], mostFrames = MOST_FRAMES) {
    this.capture = newCapture(decoding);
    this.#decoding = decoding;
    this.#networks = networks;
    this.#mostFrames = mostFrames;
  }

  /** What has arisen since the last call. */
  news(): CauseNews[] {
    const { capture } = this;
    const now = capture.count > 0 ? capture.timeOf(capture.count) : Number.NaN;
    const isFull = capture.count >= this.#mostFrames;
    const start = performance.now();
    if (!isFull && !(Math.abs(now - this.#lastRound.time) >= ROUND_S && start >= this.#lastRound.restedAt)) return [];
    const news = this.#newsIn(this.#analysed().advance(), now - SETTLING_S, isFull ? 0 : REPEAT_S);
    if (isFull) this.#startAgain(now - SETTLING_S);
    this.#lastRound = { time: now, restedAt: start + (performance.now() - start) / TIME_SHARE };
    return news;
  }

  /** All that is left, when the capture has ended. */
  lastNews(): CauseNews[] {
    return this.#newsIn(this.#analysed().finish(), Number.POSITIVE_INFINITY, 0);
  }

  #analysed(): Analysis {
    const { capture } = this;
    capture.settle();
    if (this.#analysis?.revision !== capture.revision)
      this.#analysis = { results: new Analysis(capture), revision: capture.revision };
    return this.#analysis.results;
  }

  #newsIn(analysis: Analysis, until: number, repeatS: number): CauseNews[] {
    const { capture, findings } = analysis;
    const now = capture.count > 0 ? capture.timeOf(capture.count) : 0;
    const news: CauseNews[] = [];
    const standing = new Set<Told>();
    for (const cause of ownCauses(diagnose(analysis, { networks: this.#networks }))) {
      if (cause.severity === "note") continue;
      const fresh: number[] = [];
      let lastToldAt = Number.NEGATIVE_INFINITY;
      for (const id of cause.ids) {
        const [time, end] = [capture.timeOf(findings.frameOf(id)), findings.endFrameOf(id)];
        const told = this.#toldOf(cause, time, end !== undefined);
        if (told) standing.add(told);
        lastToldAt = Math.max(lastToldAt, told?.toldAt ?? lastToldAt);
        if (told?.endTime === Number.POSITIVE_INFINITY && Number.isFinite(end)) {
          told.endTime = endTimeOf(analysis, id);
          news.push(this.#describe(analysis, cause, [id], "ended", told.endTime - told.time));
        }
        // A silence may be proven long after it began. An event has had its turn before the analysis started again.
        const isDue = time <= until && (end !== undefined || time > this.#judgedBefore);
        if (!told && isDue) fresh.push(id);
      }
      if (fresh.length === 0 || (Math.abs(now - lastToldAt) < repeatS && !cause.isOngoing)) continue;
      const began = this.#describe(analysis, cause, fresh, "began");
      for (const id of fresh) standing.add(this.#remember(analysis, cause, id, began));
      news.push(began);
    }
    const withdrawn = this.#withdraw(
      [...this.#standing].filter((told) => !standing.has(told)),
      standing,
    );
    this.#standing = standing;
    return [...withdrawn, ...news.sort((a, b) => a.frame - b.frame)];
  }

  /** A line is taken back when none of the occurrences that it stood for is a cause any more. */
  #withdraw(fallen: Told[], standing: Set<Told>): CauseNews[] {
    for (const told of fallen) {
      const key = `${told.code} ${told.time}`;
      const others = this.#told.get(key)?.filter((other) => other !== told) ?? [];
      if (others.length > 0) this.#told.set(key, others);
      else this.#told.delete(key);
    }
    const upheld = new Set(Array.from(standing, ({ news }) => news));
    const message = "Later frames excuse this, or show that it follows from another cause.";
    return [...new Set(fallen.map(({ news }) => news))]
      .filter((news) => !upheld.has(news))
      .map((news) => ({ ...news, event: "withdrawn", ongoing: false, message }));
  }

  #toldOf({ kind, device }: Cause, time: number, lasts: boolean): Told | undefined {
    const isOfDevice = ({ address, ieee }: Told): boolean =>
      address === device?.address || (ieee !== undefined && ieee === device?.ieee);
    const same = this.#told.get(`${kind.code} ${time}`)?.find(isOfDevice);
    if (same || !lasts) return same;
    // A state that began in frames which are gone is found again, with a later start.
    const isEarlier = (told: Told): boolean => told.code === kind.code && told.endTime >= time && isOfDevice(told);
    const earlier = this.#carried.find(isEarlier);
    if (!earlier || time > this.#judgedBefore + SETTLING_S) return undefined;
    addToGroup(this.#told, `${kind.code} ${time}`, earlier);
    return earlier;
  }

  #remember(analysis: Analysis, { kind: { code }, device }: Cause, id: number, news: CauseNews): Told {
    const { capture, findings } = analysis;
    const [time, endTime] = [capture.timeOf(findings.frameOf(id)), endTimeOf(analysis, id)];
    const toldAt = capture.timeOf(capture.count);
    const told = { code, time, toldAt, address: device?.address, ieee: device?.ieee, endTime, news };
    addToGroup(this.#told, `${code} ${time}`, told);
    return told;
  }

  #describe(analysis: Analysis, cause: Cause, ids: number[], event: CauseNews["event"], lasted?: number): CauseNews {
    const { capture, findings } = analysis;
    const { kind, severity, device } = cause;
    const example = ids.includes(cause.example) ? cause.example : ids[0];
    const frame = (event === "ended" && findings.endFrameOf(ids[0])) || findings.frameOf(ids[0]);
    const ongoing = ids.some((id) => findings.endFrameOf(id) === Number.POSITIVE_INFINITY);
    const seconds = ongoing ? undefined : ids.reduce((sum, id) => sum + (durationOf(analysis, id) ?? 0), 0);
    return {
      event,
      time: timeJson(capture.timeOf(frame)),
      frame: this.#framesBefore + frame,
      code: kind.code,
      severity,
      device: device ? hex16(device.address) : null,
      ieee: device?.ieee ?? null,
      count: ids.length,
      ongoing,
      headline: causeHeadline(analysis, { ...cause, ids, seconds: lasted ?? seconds, isOngoing: false }),
      message: findings
        .get(example)
        .message.replace(/(?<=\bframe )\d+\b/g, (number) => String(this.#framesBefore + Number(number))),
    };
  }

  /** The keys stay, and enough frames to know each device's rhythm again. */
  #startAgain(judgedUntil: number): void {
    const full = this.capture;
    const dropped = full.count - Math.ceil(KEPT_SHARE * this.#mostFrames);
    this.capture = newCapture(this.#decoding);
    for (const { entry } of full.knowledge.keyring.keys) this.capture.addKey(entry);
    for (let number = dropped + 1; number <= full.count; number++) this.capture.append(full.frame(number));
    this.#analysis = undefined;
    this.#standing.clear();
    this.#framesBefore += dropped;
    this.#judgedBefore = judgedUntil;
    const keptFrom = this.capture.timeOf(1);
    this.#carried = [...new Set([...this.#told.values()].flat())].filter(({ endTime }) => endTime >= keptFrom);
    for (const [key, [{ time }]] of this.#told) if (time < keptFrom) this.#told.delete(key);
  }
}
