import { rmSync } from "node:fs";
import type { SurveyedChannel } from "../../analysis/results/channel-survey.ts";
import { listPorts } from "../../captures/sniffers/ports.ts";
import { type PortInfo, type SnifferSettings, SURVEY_DWELL_S } from "../../captures/sniffers/settings.ts";
import { CHOICES_FORMAT, type SniffChoices } from "../live/choices.ts";
import { heardKeyWarning } from "../live/heard-keys.ts";
import { copyJournal, Journals, type Leftover } from "../live/journal.ts";
import { asSentence, LiveCapture, type LiveCaptureState } from "../live/live-capture.ts";
import { LiveSurvey } from "../live/live-survey.ts";
import { samplePath } from "../project-files.ts";
import type { ApiContext } from "./context.ts";

export interface SurveyState {
  running: boolean;
  channel: number | undefined;
  done: number;
  channels: SurveyedChannel[];
  /** Why it ended early. */
  trouble: string | undefined;
}

export interface LiveState {
  /** Set while the open capture is a live one, running or stopped. */
  capture: LiveCaptureState | undefined;
  /** The latest. */
  survey: SurveyState | undefined;
}

export interface LiveApi {
  state(): LiveState;
  ports(): Promise<PortInfo[]>;
  choices(): SniffChoices;
  /** Settles once it listens. If it cannot, what is open stays. A replay with no path is of the sample. */
  start(choices: SniffChoices, replayPath?: string): Promise<void>;
  /** Settles when the survey has begun. */
  survey(choices: SniffChoices): Promise<void>;
  /** Stops a sniffer or a survey. */
  stop(): Promise<void>;
  /** Gives the number of frames saved. */
  save(path: string): Promise<number>;
  discard(): Promise<void>;
  leftovers(): Leftover[];
  openLeftover(name: string): Promise<void>;
  saveLeftover(name: string, path: string): Promise<void>;
  discardLeftover(name: string): void;
}

export function liveApi({ workspace, notes, opener, files, storage, onStop }: ApiContext): LiveApi {
  const stored = storage.file(CHOICES_FORMAT);
  const journals = new Journals(storage.folder);
  /** The one in the workspace, and any that is still starting. */
  const captures = new Set<LiveCapture>();
  const shown = (): LiveCapture | undefined => [...captures].find((capture) => capture.isShown);
  let survey: LiveSurvey | undefined;
  let surveyTrouble: string | undefined;

  const stop = async (): Promise<void> => {
    survey?.sniffer.stop();
    await Promise.allSettled([survey?.sniffer.finished, ...[...captures].map((capture) => capture.stop())]);
  };
  const close = async (capture: LiveCapture): Promise<void> => {
    await capture.close();
    captures.delete(capture);
    workspace.changed();
  };
  workspace.onChange(() => {
    for (const capture of captures) if (capture.wasReplaced) void close(capture);
  });
  onStop(() => Promise.all([stop(), ...[...captures].map(close)]));

  const checked = (choices: SniffChoices): SniffChoices => {
    if (!CHOICES_FORMAT.isValid(choices)) throw new Error("Those are not settings that a sniffer can have.");
    return { ...choices, port: choices.port.trim() };
  };
  const settingsOf = (choices: SniffChoices, replayPath: string | undefined): SnifferSettings => {
    const { kind, port, channel, firmware, udpHost, udpPort, speed } = choices;
    if (kind === "serial") return { kind, port, channel, firmware: firmware ?? undefined };
    if (kind === "udp") return { kind, host: udpHost, port: udpPort };
    return { kind, path: replayPath === undefined ? samplePath() : files.readable(replayPath), speed };
  };
  const discardLeftover = (name: string): void => {
    rmSync(journals.pathOf(name));
    workspace.tellNow();
  };

  return {
    state: () => ({
      capture: shown()?.state,
      survey: survey && {
        running: survey.sniffer.status.phase !== "stopped",
        channel: survey.channel,
        done: survey.done,
        channels: survey.channels,
        trouble: surveyTrouble,
      },
    }),
    ports: listPorts,
    choices: () => stored.read(),
    async start(given, replayPath): Promise<void> {
      const choices = checked(given);
      const settings = settingsOf(choices, replayPath);
      await stop();
      surveyTrouble = undefined;
      const capture = new LiveCapture(settings, workspace, journals);
      captures.add(capture);
      try {
        await capture.started;
      } catch (error) {
        throw new Error(asSentence((error as Error).message));
      } finally {
        if (capture.isShown) stored.write(choices);
        else await close(capture);
        workspace.tellNow();
      }
    },
    async survey(given): Promise<void> {
      const { port, firmware } = checked(given);
      await stop();
      surveyTrouble = undefined;
      survey = new LiveSurvey({ port, firmware: firmware ?? undefined, dwell: SURVEY_DWELL_S }, () =>
        workspace.changed(),
      );
      void survey.sniffer.finished
        .catch((error: Error) => {
          surveyTrouble = asSentence(error.message);
        })
        .then(() => workspace.tellNow());
      workspace.tellNow();
    },
    stop,
    async save(path): Promise<number> {
      const capture = shown();
      if (!capture) throw new Error("There is no live capture to save.");
      const ofCapture = notes();
      const frames = await capture.save(files.writable(path));
      await ofCapture.saveInto(path, frames);
      const keyWarning = heardKeyWarning(workspace.capture);
      if (keyWarning) workspace.notify("note", keyWarning);
      workspace.tellNow();
      return frames;
    },
    async discard(): Promise<void> {
      await shown()?.discard();
      notes().discard();
      workspace.tellNow();
    },
    leftovers: () => journals.leftovers(),
    openLeftover: (name) => opener.open([files.allow("read", journals.pathOf(name))]),
    async saveLeftover(name, path): Promise<void> {
      await copyJournal(journals.pathOf(name), files.writable(path));
      discardLeftover(name);
    },
    discardLeftover,
  };
}
