import { Radio } from "lucide-react";
import type { ReactNode } from "react";
import type { Verdict } from "../../../analysis/results/diagnosis.ts";
import { counted } from "../../../captures/counts.ts";
import type { Overview } from "../../../main/api/overview/overview.ts";
import { DeviceLink } from "../../components/device-link.tsx";
import { EmptyState } from "../../components/empty-state.tsx";
import type { Tone } from "../../components/severity.tsx";
import { SeverityIcon } from "../../components/severity.tsx";
import { engine, useWorkspace } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { runCommand } from "../../state/commands.ts";
import { useIsNarrowed } from "../../state/narrowing.ts";
import { showView } from "../../state/selection.ts";
import { CauseList } from "./cause-list.tsx";
import { Lanes } from "./lanes.tsx";
import "./overview.css";

const TONES: Record<Verdict, Tone> = { failing: "error", degraded: "warning", unknown: "note", healthy: "success" };

/** Is it well, and if not, why? */
export function OverviewView(): ReactNode {
  const overview = useQuery(engine.overview.overview).data;
  const isNarrowed = useIsNarrowed();
  const live = useWorkspace((state) => state.source?.live);
  if (!overview) return null;
  const { verdicts, nothing, causes, moreCauses, notes } = overview;
  if (nothing !== undefined && causes.length === 0) {
    return (
      <EmptyState
        icon={Radio}
        title={live ? "No Zigbee network heard yet" : "No Zigbee network to judge"}
        action={{ label: "See the packets", run: () => showView("packets") }}
      >
        {live
          ? "If none appears within a minute, try another channel."
          : `${nothing} Check the channel that it was made on.`}
      </EmptyState>
    );
  }
  if (verdicts.length === 0 && causes.length === 0) return null;
  const rest = [moreCauses > 0 && counted(moreCauses, "more cause"), notes > 0 && counted(notes, "note")].filter(
    Boolean,
  );
  return (
    <div className="overview">
      <div className="overview-verdicts">
        {verdicts.map(({ verdict, sentences: [first, ...grounds] }) => (
          <div key={first} className={`overview-verdict tone-${TONES[verdict]}`}>
            <SeverityIcon severity={TONES[verdict]} />
            <p>
              <strong>{first}</strong> {grounds.join(" ")}
              {isNarrowed && " This counts only what passes the filter and the time span."}
            </p>
          </div>
        ))}
      </div>
      <section className="overview-causes" aria-labelledby="overview-causes">
        <h2 id="overview-causes">Causes, worst first</h2>
        {causes.length > 0 ? (
          <CauseList causes={causes} />
        ) : (
          <p className="muted">
            No error or warning
            {live
              ? " so far. Make the fault happen while the sniffer runs."
              : ". If a fault remains, capture while it happens, near the device."}
          </p>
        )}
        {rest.length > 0 && (
          <button type="button" className="link" onClick={() => showView("findings")}>
            {rest.join(" and ")} in Findings
          </button>
        )}
      </section>
      <SideFacts overview={overview} />
      <section className="overview-lanes" aria-label="Devices over time">
        <Lanes />
      </section>
    </div>
  );
}

const READABLE_SHARE = 0.5;

function SideFacts({ overview: { troubled, readableShare, scope, neighbours } }: { overview: Overview }): ReactNode {
  return (
    <div className="overview-side">
      {troubled.length > 0 && (
        <section aria-labelledby="overview-troubled">
          <h2 id="overview-troubled">In most trouble</h2>
          <ul>
            {troubled.map(({ device, severity, text }) => (
              <li key={device.id} title={text}>
                <SeverityIcon severity={severity} />
                <DeviceLink device={device} />
                <span className="muted truncate">{text}</span>
              </li>
            ))}
          </ul>
        </section>
      )}
      <section aria-labelledby="overview-heard">
        <h2 id="overview-heard">What was heard</h2>
        {readableShare !== undefined && (
          <p>
            {Math.floor(100 * readableShare)} % of its traffic could be read.{" "}
            {readableShare < READABLE_SHARE && (
              <button type="button" className="link" onClick={() => runCommand("keys")}>
                Add the network key
              </button>
            )}
          </p>
        )}
        <p className="muted">
          {scope.join("; ")}. {neighbours}
        </p>
      </section>
    </div>
  );
}
