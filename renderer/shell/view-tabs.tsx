import { Hourglass, PanelRightClose, PanelRightOpen } from "lucide-react";
import {
  Activity,
  type ComponentType,
  type KeyboardEvent,
  lazy,
  type ReactNode,
  Suspense,
  useDeferredValue,
  useState,
} from "react";
import { COMMANDS } from "../../main/desktop/commands.ts";
import type { WorkspaceState } from "../../main/workspace/state.ts";
import { EmptyState } from "../components/empty-state.tsx";
import { engine, useWorkspace } from "../engine/engine.ts";
import { useQuery } from "../engine/use-query.ts";
import { describeCommand, useCommands } from "../state/commands.ts";
import { showView, useSelection, type ViewId } from "../state/selection.ts";
import { changeSettings, useSettings } from "../state/settings.ts";
import { OverviewView } from "../views/overview/overview-view.tsx";
import { PacketList } from "../views/packets/packet-list.tsx";
import { Contained } from "./contained.tsx";

const later = (load: () => Promise<ComponentType>): ComponentType => lazy(async () => ({ default: await load() }));

const VIEWS: Record<ViewId, ComponentType> = {
  overview: OverviewView,
  packets: PacketList,
  transactions: later(async () => (await import("../views/transactions/transactions-view.tsx")).TransactionsView),
  defaultResponses: later(
    async () => (await import("../views/default-responses/default-responses-view.tsx")).DefaultResponsesView,
  ),
  reporting: later(async () => (await import("../views/reporting/reporting-view.tsx")).ReportingView),
  devices: later(async () => (await import("../views/devices/devices-view.tsx")).DevicesView),
  procedures: later(async () => (await import("../views/procedures/procedures-view.tsx")).ProceduresView),
  firmware: later(async () => (await import("../views/firmware/firmware-view.tsx")).FirmwareView),
  findings: later(async () => (await import("../views/findings/findings-view.tsx")).FindingsView),
  compare: later(async () => (await import("../views/compare/compare-view.tsx")).CompareView),
  dissectors: later(async () => (await import("../views/dissectors/dissectors-view.tsx")).DissectorsView),
};
const VIEW_IDS = Object.keys(VIEWS) as ViewId[];

export function ViewTabs({ detailShown }: { detailShown: boolean }): ReactNode {
  const { view, frame } = useSelection();
  const findings = useQuery(useWorkspace(awaitsAnalysis) ? undefined : engine.findings.tally).data;
  const canShowDetail = view === "packets" || (view !== "dissectors" && frame !== undefined);
  const toggleDetail = (): void => {
    // Beside another view, closing the detail only lets go of the frame, so that the next click brings it back.
    if (detailShown && view !== "packets") useSelection.setState({ frame: undefined });
    else changeSettings({ detailShown: !useSettings.getState().detailShown });
  };
  useCommands({
    ...Object.fromEntries(VIEW_IDS.map((id) => [id, () => showView(id)])),
    keepFirstView: () => changeSettings({ firstView: view }),
    toggleDetail: canShowDetail ? toggleDetail : undefined,
  });

  const onKeyDown = (event: KeyboardEvent): void => {
    const index = VIEW_IDS.indexOf(view);
    const moves: Record<string, number> = { ArrowRight: index + 1, ArrowLeft: index - 1, Home: 0, End: -1 };
    const next =
      event.key in moves && !event.altKey && !event.ctrlKey && VIEW_IDS.at(moves[event.key] % VIEW_IDS.length);
    if (!next) return;
    showView(next);
    document.getElementById(`tab-${next}`)?.focus();
  };

  return (
    <div className="view-tabs">
      <div role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
        {VIEW_IDS.map((id) => (
          <button
            key={id}
            id={`tab-${id}`}
            type="button"
            role="tab"
            title={describeCommand(id)}
            aria-selected={id === view}
            tabIndex={id === view ? 0 : -1}
            onClick={() => showView(id)}
          >
            {COMMANDS[id].label}
            {id === "findings" && findings?.worst && (
              <span className={`count tone-${findings.worst}`}>{findings.count}</span>
            )}
          </button>
        ))}
      </div>
      <button
        type="button"
        className="button quiet icon"
        aria-label={detailShown ? "Hide the frame's detail" : "Show the frame's detail"}
        title={describeCommand("toggleDetail")}
        disabled={!canShowDetail}
        onClick={toggleDetail}
      >
        {detailShown ? <PanelRightClose /> : <PanelRightOpen />}
      </button>
    </div>
  );
}

const LONG_ANALYSIS_FRAMES = 20_000;

/** Half an analysis would show "no findings" where there are some, and asking for it slows the rest. */
function awaitsAnalysis({ progress, source, frames }: WorkspaceState): boolean {
  return (
    progress?.done !== undefined && progress.task !== "filtering" && !source?.live && frames > LONG_ANALYSIS_FRAMES
  );
}

/** A view that is left keeps its state, while its effects, and so its queries, stop. */
export function ViewPanels(): ReactNode {
  // The tab answers the click at once, and the view is drawn in tasks of its own.
  const view = useDeferredValue(useSelection((selection) => selection.view));
  const [visited, setVisited] = useState([view]);
  if (!visited.includes(view)) setVisited([...visited, view]);
  const waits = useWorkspace(awaitsAnalysis) && view !== "packets" && view !== "dissectors";
  const panels = visited.map((id) => {
    const View = VIEWS[id];
    return (
      <Activity key={id} mode={id === view && !waits ? "visible" : "hidden"}>
        <div className="view" role="tabpanel" aria-labelledby={`tab-${id}`}>
          <Contained>
            <Suspense>
              <View />
            </Suspense>
          </Contained>
        </div>
      </Activity>
    );
  });
  return (
    <>
      {panels}
      {waits && (
        <EmptyState icon={Hourglass} title="The capture is being analysed">
          This view follows in a moment. The packets can be read meanwhile.
        </EmptyState>
      )}
    </>
  );
}
