import { MousePointerClick } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { create } from "zustand";
import type { FrameDetail as Detail } from "../../main/api/packets/frame.ts";
import { EmptyState } from "../components/empty-state.tsx";
import { Split } from "../components/split.tsx";
import { engine } from "../engine/engine.ts";
import { useQuery } from "../engine/use-query.ts";
import { useSelection } from "../state/selection.ts";
import { ByteView } from "./byte-view.tsx";
import { DetailTree } from "./detail-tree.tsx";
import { FrameLinks } from "./frame-links.tsx";
import { ancestorsOf, rowAtByte, rowsOf, type TreeRow } from "./tree-rows.ts";
import "./frame-detail.css";

/** The branches that the user has opened or closed, by path. They hold from frame to frame. */
const useFolds = create<Record<string, boolean>>(() => ({}));

const setOpen = (rows: TreeRow[], open: boolean): void =>
  useFolds.setState(Object.fromEntries(rows.map(({ path }) => [path, open])));

export function FrameDetail(): ReactNode {
  const { frame, secretsShown } = useSelection();
  const { data, error } = useQuery(frame ? engine.frame.detail : undefined, frame ?? 0, secretsShown);
  if (error) return <EmptyState title={`Frame ${frame} could not be read`}>{error}</EmptyState>;
  if (frame) return data && <TreeAndBytes detail={data} />;
  return (
    <EmptyState icon={MousePointerClick} title="No frame is selected">
      Click a row to see its fields and bytes. Right-click one to filter on it, or to follow its device.
    </EmptyState>
  );
}

function TreeAndBytes({ detail }: { detail: Detail }): ReactNode {
  const rows = useMemo(() => rowsOf(detail.tree), [detail.tree]);
  const folds = useFolds();
  const [selectedPath, setSelectedPath] = useState<string>();
  const [hoveredPath, setHoveredPath] = useState<string>();
  const selected = rows.find(({ path }) => path === selectedPath);
  const hovered = rows.find(({ path }) => path === hoveredPath);

  return (
    <aside className="view" aria-label="Frame detail">
      <FrameLinks detail={detail} />
      <Split
        id="bytes"
        orientation="vertical"
        share={29}
        first={
          <DetailTree
            detail={detail}
            rows={rows}
            selected={selected}
            hovered={hovered}
            isOpen={(row) => folds[row.path] ?? row.openAtFirst}
            setOpen={setOpen}
            onSelect={(row) => setSelectedPath(row.path)}
            onHover={(row) => setHoveredPath(row?.path)}
          />
        }
        second={
          <ByteView
            bytes={detail.bytes}
            hasSecrets={rows.some(({ node }) => node.secret)}
            selected={selected?.node}
            hovered={hovered?.node}
            onHover={(offset, reassembled) => setHoveredPath(rowAtByte(rows, offset, reassembled)?.path)}
            onSelect={(offset, reassembled) => {
              const row = rowAtByte(rows, offset, reassembled);
              if (row) setOpen(ancestorsOf(row), true);
              setSelectedPath(row?.path);
            }}
          />
        }
      />
    </aside>
  );
}
