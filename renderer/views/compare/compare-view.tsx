import { ArrowLeftRight, GitCompareArrows } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { CaptureSide, Comparison } from "../../../analysis/results/comparison.ts";
import { counted, describeDuration } from "../../../dissectors/notation.ts";
import type { Side } from "../../../main/api/compare/compare.ts";
import { Segmented } from "../../components/segmented.tsx";
import { SeverityBadge, SeverityIcon, type Tone } from "../../components/severity.tsx";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { chooseFiles } from "../../files/choose-files.ts";
import { CauseChanges, DeviceChanges } from "./change-tables.tsx";
import "../../components/empty-state.css";
import "./compare.css";

const OUTCOME_TONES: Record<Comparison["outcome"], Tone> = {
  worse: "error",
  mixed: "warning",
  better: "success",
  same: "note",
};
const VERDICT_TONES: Record<CaptureSide["verdict"], Tone> = {
  failing: "error",
  degraded: "warning",
  healthy: "success",
  unknown: "note",
};

export function CompareView(): ReactNode {
  const [open, setOpen] = useState<Side>("after");
  const [listed, setListed] = useState<"changes" | "all">("changes");
  const [isReading, setReading] = useState(false);
  const [failure, setFailure] = useState<string>();
  const { data, error, stale } = useQuery(engine.compare.view, open);

  async function hold(take: () => Promise<void>): Promise<void> {
    setFailure(undefined);
    setReading(true);
    await take().catch((error: Error) => setFailure(error.message));
    setReading(false);
  }
  async function choose(): Promise<void> {
    const [path] = await chooseFiles({ title: "Choose the capture to compare with" });
    if (path !== undefined) await hold(() => engine.compare.choose(path));
  }
  const alert = (failure ?? error) && (
    <p className="compare-alert" role="alert">
      <SeverityIcon severity="error" />
      {failure ?? error}
    </p>
  );

  if (data === undefined) {
    return (
      <div className="empty-state">
        <GitCompareArrows aria-hidden />
        <h2>Compare with another capture</h2>
        <p className="muted">
          See which causes came and went, and how failures, latency, retries, reporting, polling and joins changed, as
          between two firmware builds. Or keep this capture as the earlier one, and then open or sniff the next.
        </p>
        <div className="compare-actions">
          <button type="button" className="button primary" disabled={isReading} onClick={choose}>
            {isReading ? "Reading…" : "Choose a capture…"}
          </button>
          <button
            type="button"
            className="button"
            disabled={isReading}
            onClick={() => hold(engine.compare.keepOpenCapture)}
          >
            Keep this one
          </button>
        </div>
        {alert}
      </div>
    );
  }

  const [outcome, ...grounds] = data.sentences;
  // While the sides are being swapped, the frames shown are still those of the other.
  const linked = stale ? undefined : open;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <section className="compare" aria-label="Comparison" tabIndex={0}>
      <div className="compare-sides">
        <CaptureCard title="Before" side={data.before} isOpen={linked === "before"} />
        <button
          type="button"
          className="button quiet icon"
          aria-label="Swap before and after"
          title="Swap before and after"
          onClick={() => setOpen(open === "after" ? "before" : "after")}
        >
          <ArrowLeftRight />
        </button>
        <CaptureCard title="After" side={data.after} isOpen={linked === "after"} />
      </div>
      {alert}
      <div className={`compare-outcome compare-${OUTCOME_TONES[data.outcome]}`}>
        <h2>{outcome}</h2>
        <p>{grounds.join(" ")}</p>
      </div>
      <div className="compare-actions">
        <Segmented
          label="What to list"
          choices={{ changes: "Changes", all: "Everything" }}
          value={listed}
          onChange={setListed}
        />
        <button type="button" className="button" disabled={isReading} onClick={choose}>
          {isReading ? "Reading…" : "Compare with another…"}
        </button>
        <button type="button" className="button" onClick={() => engine.compare.forget()}>
          Stop comparing
        </button>
      </div>
      <CauseChanges causes={data.causes} all={listed === "all"} linked={linked} />
      <DeviceChanges devices={data.devices} all={listed === "all"} />
    </section>
  );
}

function CaptureCard({ title, side, isOpen }: { title: string; side: CaptureSide; isOpen: boolean }): ReactNode {
  const { name, verdict, devices, frames, seconds } = side;
  return (
    <div className="compare-side">
      <span className="muted">
        {title}
        {isOpen && ", open now"}
      </span>
      <SeverityBadge severity={VERDICT_TONES[verdict]}>{verdict}</SeverityBadge>
      <strong className="truncate" title={name}>
        {name}
      </strong>
      <span className="muted">
        {counted(devices, "device")}, {counted(frames, "frame")}
        {seconds > 0 && ` in ${describeDuration(seconds)}`}
      </span>
    </div>
  );
}
