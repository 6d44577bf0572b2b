// Chooses the channel for a `sniff` that was given none.
import { ChannelSurvey, type SurveyedChannel } from "../../analysis/results/channel-survey.ts";
import { CHANNELS, type StickSettings, SURVEY_DWELL_S } from "../../captures/sniffers/settings.ts";
import { hex16 } from "../../dissectors/notation.ts";
import { type DecodingOptions, newCapture } from "../decoding-options.ts";
import { runUntilInterrupted } from "../live/interruption.ts";
import { startLiveSurvey } from "../live/stick-process.ts";
import { clearProgress, showProgress, warn } from "./output/diagnostics.ts";

export interface Wanted {
  /** The PAN ids of `--network`. */
  networks: readonly number[];
  /** With a key, the user means the network that it opens, and not the busiest. */
  hasGivenKey: boolean;
}

/** Undefined if the user interrupts the search. */
export async function findChannel(
  stick: StickSettings,
  decoding: DecodingOptions,
  { networks, hasGivenKey }: Wanted,
): Promise<number | undefined> {
  if (decoding.channel) {
    warn(`taking channel ${decoding.channel.number} from ${decoding.channel.origin}`);
    return decoding.channel.number;
  }
  const survey = new ChannelSurvey(newCapture(decoding));
  const zigbeeFrames = ({ networks }: SurveyedChannel): number =>
    networks.reduce((sum, { zigbee, frames }) => sum + (zigbee ? frames : 0), 0);
  const busiestFirst = (): SurveyedChannel[] =>
    survey.channels
      .filter((each) => zigbeeFrames(each) > 0)
      .sort((a, b) => zigbeeFrames(b) / (b.seconds || 1) - zigbeeFrames(a) / (a.seconds || 1));
  const isOwn = (each: SurveyedChannel): boolean =>
    networks.length > 0 ? each.networks.some(({ pan }) => networks.includes(pan)) : survey.isOpened(each.channel);
  const knowsItsOwn = hasGivenKey || networks.length > 0;
  let isDecided = false;

  const sniffer = startLiveSurvey(
    { ...stick, dwell: SURVEY_DWELL_S },
    {
      started: () => warn("no --channel was given, so looking for the network on each"),
      frame: (frame) => survey.add(frame),
      notice: () => {},
      listened(channel, seconds, done): void {
        survey.listened(channel, seconds);
        showProgress(`looking on channel ${channel}`, undefined);
        if (seconds === 0) return;
        const heard = busiestFirst();
        const hasTriedAll = survey.channels.filter((each) => each.seconds > 0).length === CHANNELS.length;
        isDecided ||= done >= 1 || heard.some(isOwn) || (hasTriedAll && !knowsItsOwn && heard.length > 0);
        if (isDecided) sniffer.stop();
      },
    },
  );
  await runUntilInterrupted(sniffer).finally(clearProgress);
  if (!isDecided) return undefined;

  const heard = busiestFirst();
  const own = heard.find(isOwn);
  if (!own && networks.length > 0)
    throw new Error(`PAN ${networks.map(hex16).join(", ")} was not heard on any channel. Move the stick closer`);
  if (heard.length === 0) throw new Error("no Zigbee network was heard on any channel. Move the stick closer");
  const { channel } = own ?? heard[0];
  const others = heard.map((each) => each.channel).filter((other) => other !== channel);
  const ownReason = networks.length > 0 ? "where the network is" : "where the key opens frames";
  const busiestReason = hasGivenKey ? "the busiest, though the key opened no frame there" : "the busiest";
  const besides = others.length > 0 ? `. Zigbee was also heard on ${others.join(", ")}` : "";
  warn(`taking channel ${channel}, ${own ? ownReason : busiestReason}${besides}`);
  return channel;
}
