import { type ReactNode, useEffect, useId, useRef, useState } from "react";
import { FIRMWARE_NAMES, FIRMWARE_TITLES, type PortInfo } from "../../captures/sniffers/settings.ts";
import type { SurveyState } from "../../main/api/live.ts";
import type { SniffChoices } from "../../main/live/choices.ts";
import { engine } from "../engine/engine.ts";
import { ChannelPicker, SurveyedNetworks } from "./channel-picker.tsx";

export interface FieldsProps {
  choices: SniffChoices;
  change(part: Partial<SniffChoices>): void;
}

const LOOK_AGAIN_MS = 2000;
const OTHER = "";

/** Looks again and again, so that a stick shows up when it is plugged in. */
function usePorts(): PortInfo[] | undefined {
  const [ports, setPorts] = useState<PortInfo[]>();
  useEffect(() => {
    let shown = true;
    const look = async (): Promise<void> => {
      if (!shown) return;
      setPorts(await engine.live.ports().catch(() => []));
      setTimeout(look, LOOK_AGAIN_MS);
    };
    void look();
    return () => {
      shown = false;
    };
  }, []);
  return ports;
}

export function StickFields({ choices, change, survey }: FieldsProps & { survey: SurveyState | undefined }): ReactNode {
  const id = useId();
  const ports = usePorts();
  const [typing, setTyping] = useState(false);
  const listed = !typing && ports?.some(({ path }) => path === choices.port);

  // With nothing chosen yet, offer the likeliest USB port. It is opened only on Start.
  const likeliest =
    choices.port === "" && !typing ? ports?.find((port) => port.usbId && !port.coordinator)?.path : undefined;
  const latestChange = useRef(change);
  latestChange.current = change;
  useEffect(() => {
    if (likeliest) latestChange.current({ port: likeliest });
  }, [likeliest]);

  const choosePort = (port: string): void => {
    setTyping(port === OTHER);
    // The firmware that was named for one stick vouches for no other.
    change({ port, firmware: null });
  };
  const chosen = ports?.find(({ path }) => path === choices.port);
  return (
    <>
      <label htmlFor={`${id}-port`}>Port</label>
      <div className="sniff-row">
        {ports && ports.length > 0 && (
          <select
            {...(listed ? { id: `${id}-port` } : { "aria-label": "Ports found" })}
            className="input"
            value={listed ? choices.port : OTHER}
            onChange={({ target }) => choosePort(target.value)}
          >
            {ports.map(({ path, suggests, product, manufacturer }) => (
              <option key={path} value={path}>
                {[path, suggests ?? product ?? manufacturer].filter(Boolean).join(" · ")}
              </option>
            ))}
            <option value={OTHER}>Another port…</option>
          </select>
        )}
        {!listed && (
          <input
            id={`${id}-port`}
            className="input"
            required
            spellCheck={false}
            placeholder="/dev/ttyUSB0, COM4 or tcp://HOST:PORT"
            value={choices.port}
            onChange={({ target }) => {
              setTyping(true);
              change({ port: target.value });
            }}
          />
        )}
      </div>
      {ports && !ports.some((port) => port.usbId) && (
        <p className="muted">No USB stick is connected. Plug one in, or type its port.</p>
      )}
      {chosen?.coordinator && (
        <p className="muted">This may be the stick that runs your network, which cannot also sniff. Use a spare one.</p>
      )}

      <label htmlFor={`${id}-firmware`}>Firmware</label>
      <select
        id={`${id}-firmware`}
        className="input"
        value={choices.firmware ?? ""}
        onChange={({ target }) => change({ firmware: FIRMWARE_NAMES.find((name) => name === target.value) ?? null })}
      >
        <option value="">Find out by asking the stick</option>
        {FIRMWARE_NAMES.map((name) => (
          <option key={name} value={name}>
            {FIRMWARE_TITLES[name]}
          </option>
        ))}
      </select>
      {choices.firmware === "ember" && (
        <p className="muted">Starting restarts the stick's chip, which would interrupt a network that it runs.</p>
      )}

      <span className="sniff-top">Channel</span>
      <ChannelPicker value={choices.channel} onChange={(channel) => change({ channel })} survey={survey} />
      <span />
      <div className="sniff-row">
        <button
          type="button"
          className="button"
          disabled={choices.port === ""}
          onClick={() => (survey?.running ? engine.live.stop() : engine.live.survey(choices))}
        >
          {survey?.running ? "Stop looking" : "Find my network"}
        </button>
        {survey?.running && <progress aria-label="Survey" value={survey.done || undefined} />}
        <span className="muted">{surveyText(survey)}</span>
      </div>
      {survey && <SurveyedNetworks survey={survey} onChoose={(channel) => change({ channel })} />}
    </>
  );
}

function surveyText(survey: SurveyState | undefined): string {
  if (survey?.running) return survey.channel ? `On ${survey.channel}. Using a lamp speeds this up.` : "";
  if (!survey || survey.trouble) return "Listens on each channel in turn, and never transmits.";
  return survey.channels.some(({ networks }) => networks.length > 0)
    ? ""
    : "No network was heard. Move the stick closer.";
}
