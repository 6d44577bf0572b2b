import { type ReactNode, useState } from "react";
import type {
  CauseChange,
  CauseSide,
  DeviceChange,
  Figure,
  MeasureChange,
} from "../../../analysis/results/comparison.ts";
import {
  CHANGE_WORDS,
  isNotable,
  MATCH_WORDS,
  notableCauses,
  STATE_WORDS,
} from "../../../analysis/results/comparison-words.ts";
import { counted, grouped } from "../../../dissectors/notation.ts";
import type { Side } from "../../../main/api/compare/compare.ts";
import { FrameLink } from "../../components/frame-link.tsx";
import { SeverityBadge, SeverityIcon, type Tone } from "../../components/severity.tsx";

const TONES: Partial<Record<MeasureChange["change"] | CauseChange["state"], Tone>> = {
  worse: "error",
  new: "error",
  more: "error",
  better: "success",
  gone: "success",
  fewer: "success",
  changed: "note",
};
/** So many are drawn at a time, so that a large network does not hold up the window. */
const CAUSES_AT_A_TIME = 30;
const DEVICES_AT_A_TIME = 15;

function useFirst<Item>(items: Item[], step: number, noun: string): [Item[], ReactNode] {
  const [most, setMost] = useState(step);
  const more = items.length > most && (
    <button type="button" className="link" onClick={() => setMost(most + step)}>
      Show more {noun} ({grouped(items.length - most)} left)
    </button>
  );
  return [items.slice(0, most), more];
}

function Word({ tone, children }: { tone: Tone | undefined; children: string }): ReactNode {
  return tone ? <SeverityBadge severity={tone}>{children}</SeverityBadge> : <span className="muted">{children}</span>;
}

function Heads({ subject }: { subject: string }): ReactNode {
  return (
    <thead>
      <tr>
        <th>Change</th>
        <th>{subject}</th>
        <th>Before</th>
        <th>After</th>
      </tr>
    </thead>
  );
}

function Occurrences({ side, isLinked }: { side: CauseSide | null; isLinked: boolean }): ReactNode {
  if (side === null) return <span className="muted">none</span>;
  const frame = `frame ${side.frame}`;
  return (
    <>
      {side.text}{" "}
      {isLinked ? <FrameLink frame={side.frame}>{frame}</FrameLink> : <span className="muted">{frame}</span>}
    </>
  );
}

/** `linked` is the side whose frames are open. */
export function CauseChanges({
  causes,
  all,
  linked,
}: {
  causes: CauseChange[];
  all: boolean;
  linked: Side | undefined;
}): ReactNode {
  const [shown, more] = useFirst(all ? causes : notableCauses(causes), CAUSES_AT_A_TIME, "causes");
  return (
    <>
      <h3>Causes</h3>
      {shown.length === 0 ? (
        <p className="muted">Neither capture has an error or a warning.</p>
      ) : (
        <table aria-label="Causes">
          <Heads subject="Cause" />
          <tbody>
            {shown.map(({ code, device, state, severity, headline, doubt, before, after }) => (
              <tr key={`${code} ${device} ${before?.frame} ${after?.frame}`}>
                <td>
                  <Word
                    tone={doubt || severity === "note" ? undefined : TONES[state]}
                  >{`${STATE_WORDS[state]}${doubt ? "?" : ""}`}</Word>
                </td>
                <td>
                  <div className="compare-cause">
                    <SeverityIcon severity={severity} />
                    <span>
                      {headline}
                      {doubt && <span className="muted"> (but {doubt})</span>}
                    </span>
                  </div>
                </td>
                <td>
                  <Occurrences side={before} isLinked={linked === "before"} />
                </td>
                <td>
                  <Occurrences side={after} isLinked={linked === "after"} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {more ||
        (causes.length > shown.length && (
          <p className="muted">
            Everything also lists{" "}
            {counted(causes.length - shown.length, "lasting cause or note", "lasting causes and notes")}.
          </p>
        ))}
    </>
  );
}

/** The bar is its share of the larger of the two. */
function FigureCell({ figure, other }: { figure: Figure | null; other: Figure | null }): ReactNode {
  if (figure === null) return <td className="muted">not heard</td>;
  const { value, text, samples } = figure;
  const hasBar = typeof value === "number" && typeof other?.value === "number";
  return (
    <td>
      {text} {samples !== null && <span className="muted">(n = {grouped(samples)})</span>}
      {hasBar && (
        <div
          className="compare-bar"
          style={{ width: `${100 * (value / Math.max(value, Number(other.value)) || 0)}%` }}
        />
      )}
    </td>
  );
}

export function DeviceChanges({ devices, all }: { devices: DeviceChange[]; all: boolean }): ReactNode {
  const matched = devices.filter(({ heardIn }) => heardIn === "both");
  const listed = matched
    .map((device) => ({ ...device, measures: device.measures.filter((measure) => all || isNotable(measure, device)) }))
    .filter(({ measures }) => measures.length > 0);
  const [shown, more] = useFirst(listed, DEVICES_AT_A_TIME, "devices");
  return (
    <>
      <h3>Devices</h3>
      {matched.length > 0 && shown.length === 0 && (
        <p className="muted">
          {all ? "Too little was heard of them to measure." : "No figure moved by more than chance."}
        </p>
      )}
      {shown.length > 0 && (
        <table aria-label="Figures">
          <Heads subject="Figure" />
          {shown.map(({ label, ieee, matchedBy, measures }) => (
            <tbody key={`${label} ${ieee}`}>
              <tr>
                <th colSpan={4} scope="rowgroup">
                  <bdi>{label}</bdi> <span className="muted">{matchedBy && MATCH_WORDS[matchedBy]}</span>
                </th>
              </tr>
              {measures.map(({ name, change, before, after }, index) => (
                // biome-ignore lint/suspicious/noArrayIndexKey: rows hold no state, and two attributes may share a name
                <tr key={index}>
                  <td>
                    <Word tone={TONES[change]}>{CHANGE_WORDS[change]}</Word>
                  </td>
                  <td>{name}</td>
                  <FigureCell figure={before} other={after} />
                  <FigureCell figure={after} other={before} />
                </tr>
              ))}
            </tbody>
          ))}
        </table>
      )}
      {more}
      {["before", "after"].map((when) => {
        const lone = devices.flatMap(({ heardIn, label }) => (heardIn === when ? label : []));
        return (
          lone.length > 0 && (
            <p key={when}>
              <span className="muted">Only {when}:</span> {lone.join(", ")}
            </p>
          )
        );
      })}
    </>
  );
}
