// biome-ignore-all lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents lint/a11y/noStaticElementInteractions: the tree holds the focus and takes the keys
import { ChevronDown, ChevronRight } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useId } from "react";
import type { FrameDetail } from "../../main/api/packets/frame.ts";
import { openMenu } from "../components/menu.tsx";
import { SeverityIcon } from "../components/severity.tsx";
import { useCopying } from "../components/use-copying.ts";
import { useCommand } from "../state/commands.ts";
import { addColumn, fieldMenu, lineOf } from "./field-menu.ts";
import { ancestorsOf, type TreeRow } from "./tree-rows.ts";

const PAGE_ROWS = 12;

interface DetailTreeProps {
  detail: FrameDetail;
  rows: TreeRow[];
  selected: TreeRow | undefined;
  hovered: TreeRow | undefined;
  isOpen(row: TreeRow): boolean;
  setOpen(rows: TreeRow[], open: boolean): void;
  onSelect(row: TreeRow): void;
  onHover(row: TreeRow | undefined): void;
}

export function DetailTree({
  detail,
  rows,
  selected,
  hovered,
  isOpen,
  setOpen,
  onSelect,
  onHover,
}: DetailTreeProps): ReactNode {
  const id = useId();
  const visible = rows.filter((row) => ancestorsOf(row).every(isOpen));
  const cursor = selected ? visible.indexOf(selected) : -1;
  const cursorId = cursor < 0 ? undefined : `${id}-${cursor}`;
  const lit = hovered && [hovered, ...ancestorsOf(hovered)].find((row) => visible.includes(row));
  const field = selected?.node.field;

  useEffect(() => {
    if (cursorId) document.getElementById(cursorId)?.scrollIntoView({ block: "nearest" });
  }, [cursorId]);
  useCopying(".detail-tree", () => selected && lineOf(selected.node));
  useCommand("addColumn", field ? () => addColumn(field) : undefined);

  const showMenu = async (row: TreeRow, at: { x: number; y: number }): Promise<void> =>
    openMenu(at, [
      ...(await fieldMenu(detail, row.node)),
      "line",
      { label: "Unfold all", run: () => setOpen(rows, true) },
      { label: "Fold all", run: () => setOpen(rows, false) },
    ]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event;
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: PAGE_ROWS,
      PageUp: -PAGE_ROWS,
      End: rows.length,
      Home: -rows.length,
    };
    const row = visible[cursor];
    const sideways = key === "ArrowRight" || key === "ArrowLeft";
    if (event.ctrlKey || event.metaKey || event.altKey) {
      if (!sideways || event.altKey) return;
      setOpen(rows, key === "ArrowRight");
    } else if (key in steps) onSelect(visible[Math.max(0, Math.min(visible.length - 1, cursor + steps[key]))]);
    else if (key === "Escape") document.querySelector<HTMLElement>("[role=grid][aria-label=Packets]")?.focus();
    else if (!row) return;
    else if (key === "Enter" || key === " ") setOpen([row], !isOpen(row));
    else if (sideways && row.node.children?.length && isOpen(row) === (key === "ArrowLeft"))
      setOpen([row], key === "ArrowRight");
    else if (sideways)
      onSelect((key === "ArrowLeft" ? row.parent : row.node.children?.length ? visible[cursor + 1] : row) ?? row);
    else if (key === "ContextMenu" || (key === "F10" && event.shiftKey)) {
      const box = document.getElementById(cursorId ?? "")?.getBoundingClientRect();
      if (box) void showMenu(row, { x: box.left + 40, y: box.bottom });
    } else return;
    event.preventDefault();
  };

  return (
    <div
      className="detail-tree"
      role="tree"
      tabIndex={0}
      aria-label={`Frame ${detail.frame}`}
      aria-activedescendant={cursorId}
      onKeyDown={onKeyDown}
      onPointerLeave={() => onHover(undefined)}
    >
      {visible.map((row, index) => {
        const { label, text, children, severity, derived, field } = row.node;
        const toggle = (): void => setOpen([row], !isOpen(row));
        return (
          <div
            key={row.path}
            id={`${id}-${index}`}
            role="treeitem"
            aria-level={row.level}
            aria-expanded={children?.length ? isOpen(row) : undefined}
            aria-selected={row === selected}
            className={`${row === lit ? "lit" : ""} ${derived ? "derived" : ""} ${row.level === 1 && !severity ? "layer" : ""}`}
            style={{ paddingLeft: row.level * 14 - 10 }}
            title={field && derived ? `${field} (worked out, not in the bytes)` : field}
            onPointerEnter={() => onHover(row)}
            onClick={() => onSelect(row)}
            onDoubleClick={toggle}
            onContextMenu={(event) => {
              event.preventDefault();
              onSelect(row);
              void showMenu(row, { x: event.clientX, y: event.clientY });
            }}
          >
            <span className="tree-twisty" onClick={toggle} onDoubleClick={(event) => event.stopPropagation()}>
              {severity ? (
                <SeverityIcon severity={severity} />
              ) : (
                Boolean(children?.length) && (isOpen(row) ? <ChevronDown /> : <ChevronRight />)
              )}
            </span>
            <span>
              {!severity && <span className="tree-label">{label} </span>}
              <bdi className="tree-text">{text}</bdi>
            </span>
          </div>
        );
      })}
    </div>
  );
}
