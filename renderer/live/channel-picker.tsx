import { type ReactNode, useId } from "react";
import { CHANNELS } from "../../captures/sniffers/settings.ts";
import { counted, hex16 } from "../../dissectors/notation.ts";
import type { SurveyState } from "../../main/api/live.ts";

interface ChannelPickerProps {
  value: number;
  onChange(channel: number): void;
  survey: SurveyState | undefined;
}

const LEAST_BAR = 8;
const MOST_NETWORKS = 8;

/** The sixteen channels, with a bar of traffic over each once a survey has begun. */
export function ChannelPicker({ value, onChange, survey }: ChannelPickerProps): ReactNode {
  const name = useId();
  const heard = survey?.channels ?? [];
  const busiest = Math.max(...heard.map(({ framesPerMinute }) => framesPerMinute));
  return (
    <fieldset className="channel-picker" aria-label="Channel">
      {CHANNELS.map((channel) => {
        const traffic = heard.find((each) => each.channel === channel);
        const height = traffic?.frames ? Math.max(LEAST_BAR, (100 * traffic.framesPerMinute) / busiest) : 0;
        return (
          <label
            key={channel}
            className={survey?.running && survey.channel === channel ? "visited-now" : undefined}
            title={traffic && `${counted(traffic.frames, "frame")} in ${Math.round(traffic.seconds)} s`}
          >
            <input type="radio" name={name} checked={channel === value} onChange={() => onChange(channel)} />
            {heard.length > 0 && (
              <span className="channel-bar">
                <span style={{ height: `${height}%` }} />
              </span>
            )}
            {channel}
          </label>
        );
      })}
    </fieldset>
  );
}

/** The loudest first, since that is most likely the user's own. */
export function SurveyedNetworks({
  survey,
  onChoose,
}: {
  survey: SurveyState;
  onChoose(channel: number): void;
}): ReactNode {
  const networks = survey.channels
    .flatMap(({ channel, networks }) => networks.map((network) => ({ channel, ...network })))
    .sort((a, b) => (b.rssi ?? -999) - (a.rssi ?? -999) || b.frames - a.frames)
    .slice(0, MOST_NETWORKS);
  if (networks.length === 0) return null;
  return (
    <section className="survey-networks" aria-label="Networks heard">
      {networks.map(({ channel, pan, zigbee, devices, frames, rssi }) => (
        <button key={`${channel} ${pan}`} type="button" onClick={() => onChoose(channel)}>
          <span className="link">Channel {channel}</span>
          <span>PAN {hex16(pan)}</span>
          <span className="muted">
            {counted(devices, "device")}, {counted(frames, "frame")}
            {!zigbee && ", no Zigbee heard"}
          </span>
          <span className="muted">{rssi !== null && `${rssi} dBm`}</span>
        </button>
      ))}
    </section>
  );
}
