import { SearchX } from "lucide-react";
import type { ReactNode } from "react";
import type { TrialRow } from "../../../analysis/user-dissectors/trial.ts";
import { counted } from "../../../dissectors/notation.ts";
import type { TreeNode } from "../../../dissectors/output/tree.ts";
import type { Preview } from "../../../main/api/dissectors/dissectors.ts";
import { EmptyState } from "../../components/empty-state.tsx";
import { SeverityIcon } from "../../components/severity.tsx";
import { Split } from "../../components/split.tsx";
import type { Column } from "../../components/table/column.ts";
import { Table } from "../../components/table/table.tsx";
import { selectFrame, showFrame } from "../../state/selection.ts";

const COLUMNS: Column<TrialRow>[] = [
  { id: "frame", title: "Frame", width: 70, align: "right", value: ({ frame }) => frame },
  {
    id: "summary",
    title: "As it would read",
    width: 200,
    grow: true,
    value: ({ summary }) => summary,
    render: ({ summary, problem }) => (
      <span className="dissector-summary" title={problem?.message}>
        {problem && <SeverityIcon severity={problem.severity} />}
        <bdi className="truncate">{summary}</bdi>
      </span>
    ),
  },
];

/** While the text is wrong, `preview` is of the last version that was right. */
export function DissectorPreview({ preview, isOutdated }: { preview?: Preview; isOutdated: boolean }): ReactNode {
  if (preview === undefined)
    return isOutdated ? (
      <EmptyState title="No preview yet">Mend the error, and the frames appear here.</EmptyState>
    ) : null;
  const { rows, matching, more, shown } = preview;
  if (shown === undefined) {
    return (
      <EmptyState icon={SearchX} title="No frame matches">
        Nothing in this capture has that cluster id and vendor. Check <code>id</code>, <code>codes</code> and{" "}
        <code>models</code>.
      </EmptyState>
    );
  }
  const frames = (
    <Table
      label="Preview"
      columns={COLUMNS}
      rows={rows}
      isSelected={({ frame }) => frame === shown.frame}
      onSelect={({ frame }) => selectFrame(frame)}
      onActivate={({ frame }) => showFrame(frame)}
    />
  );
  const tree = (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <section className="dissector-tree" aria-label={`Preview of frame ${shown.frame}`} tabIndex={0}>
      <Branches nodes={shown.tree} />
    </section>
  );
  return (
    <div className="view">
      <p className="dissector-count muted">
        {more && "Over "}
        {counted(matching, "matching frame")}
        {rows.length < matching && ", a few of each kind"}
        {isOutdated && ", as read before the error"}
      </p>
      <Split id="dissector-preview" orientation="vertical" share={55} first={frames} second={tree} />
    </div>
  );
}

function Branches({ nodes }: { nodes: TreeNode[] }): ReactNode {
  return (
    <ul>
      {nodes.map(({ label, text, field, severity, children }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: labels repeat, and the rows hold no state
        <li key={index}>
          <div>
            {severity ? <SeverityIcon severity={severity} /> : <span className="muted">{label}</span>}
            <bdi>{text}</bdi>
            {field?.startsWith("zcl.") && <code className="muted truncate">{field}</code>}
          </div>
          {children && field !== "zbee_zcl.fcf" && <Branches nodes={children} />}
        </li>
      ))}
    </ul>
  );
}
