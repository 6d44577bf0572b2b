import { ChannelSurvey, type SurveyedChannel } from "../../analysis/results/channel-survey.ts";
import type { Sniffer } from "../../captures/sniffers/sniffer.ts";
import type { SurveySettings } from "../../captures/sniffers/survey.ts";
import { startLiveSurvey } from "./stick-process.ts";

/** A survey of the channels as it goes, for the command line and the window. */
export class LiveSurvey {
  readonly sniffer: Sniffer;
  /** The channel that it is on. */
  channel: number | undefined;
  /** From 0 to 1. */
  done = 0;
  readonly #tally = new ChannelSurvey();

  constructor(settings: SurveySettings, onProgress: () => void) {
    this.sniffer = startLiveSurvey(settings, {
      frame: (frame) => this.#tally.add(frame),
      notice: () => {},
      listened: (channel, seconds, done) => {
        this.#tally.listened(channel, seconds);
        Object.assign(this, { channel, done });
        onProgress();
      },
    });
  }

  get channels(): SurveyedChannel[] {
    return this.#tally.channels;
  }
}
