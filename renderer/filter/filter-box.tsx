import { CornerDownLeft, Funnel, X } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useLayoutEffect, useRef, useState } from "react";
import type { FilterFault } from "../../main/api/filters.ts";
import { SeverityIcon } from "../components/severity.tsx";
import { engine, useWorkspace } from "../engine/engine.ts";
import { useCommand } from "../state/commands.ts";
import { applyFilter } from "../state/narrowing.ts";
import type { FilterEditor, FilterEvents } from "./filter-editor.ts";
import { KeptFilters } from "./kept-filters.tsx";
import "./filter-box.css";

const CHECK_DELAY_MS = 200;
const PLACEHOLDER = 'An address, a device, a command, or a filter such as transaction.outcome == "unanswered"';

/** A plain input until the user comes near it or a filter is set, and Monaco from then on. */
export function FilterBox(): ReactNode {
  const applied = useWorkspace((state) => state.filter);
  const [text, setText] = useState(applied);
  const [fault, setFault] = useState<FilterFault & { text: string; refused?: boolean }>();
  const [wanted, setWanted] = useState(false);
  const [editor, setEditor] = useState<FilterEditor>();
  const input = useRef<HTMLInputElement>(null);
  const host = useRef<HTMLDivElement>(null);
  /** Ahead of `text` between a key press and the render that follows it. */
  const typed = useRef(text);
  const recalled = useRef(-1);

  const change = (changed: string): void => {
    typed.current = changed;
    setText(changed);
  };
  const replace = (replacement: string): void => {
    change(replacement);
    editor?.setText(replacement);
  };
  const select = (from: number, to: number): void => {
    editor?.focus(from, to);
    input.current?.focus();
    input.current?.setSelectionRange(from, to);
  };
  const apply = async (filter: string): Promise<void> => {
    replace(filter);
    recalled.current = -1;
    const found = await engine.filters.check(filter);
    // The filter takes the search's place in the box, where it can be read and changed.
    const searching = found && (await engine.filters.forSearch(filter));
    if (searching && searching !== filter) return apply(searching);
    setFault(found && { ...found, text: filter, refused: true });
    if (!found) await applyFilter(filter);
  };
  const events: FilterEvents = {
    change,
    submit: () => apply(typed.current),
    cancel: () => replace(applied),
    async recall(step): Promise<void> {
      const earlier = (await engine.filters.kept()).history.filter((filter) => filter !== applied);
      const index = Math.max(-1, Math.min(earlier.length - 1, recalled.current + step));
      if (index !== recalled.current) replace(earlier[index] ?? applied);
      recalled.current = index;
    },
  };
  const latest = useRef({ events, replace });
  latest.current = { events, replace };

  useCommand("focusFilter", () => select(0, text.length));
  useLayoutEffect(() => {
    if (applied !== typed.current.trim()) latest.current.replace(applied);
    if (applied !== "") setWanted(true);
  }, [applied]);

  useEffect(() => {
    const timer = setTimeout(async () => {
      const wrong = await engine.filters.check(text).catch(() => undefined);
      const found = wrong && (await engine.filters.forSearch(text).catch(() => undefined)) ? undefined : wrong;
      if (typed.current === text)
        setFault((known) => (found && known?.text === text ? known : found && { ...found, text }));
    }, CHECK_DELAY_MS);
    return () => clearTimeout(timer);
  }, [text]);
  const current = fault?.text === text ? fault : undefined;
  useEffect(() => editor?.underline(current), [editor, current]);

  useEffect(() => {
    if (!wanted) return;
    const made = import("./filter-editor.ts").then(({ createFilterEditor }) => {
      const plain = input.current;
      const created = createFilterEditor(host.current as HTMLElement, typed.current, {
        change: (changed) => latest.current.events.change(changed),
        submit: () => latest.current.events.submit(),
        cancel: () => latest.current.events.cancel(),
        recall: (step) => latest.current.events.recall(step),
      });
      if (plain === document.activeElement) created.focus(plain?.selectionStart ?? 0, plain?.selectionEnd ?? 0);
      setEditor(created);
      return created;
    });
    return () => void made.then((created) => created.dispose());
  }, [wanted]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Enter") events.submit();
    else if (event.key === "Escape") events.cancel();
    else if (event.key === "ArrowUp" || event.key === "ArrowDown") events.recall(event.key === "ArrowUp" ? 1 : -1);
  };
  const isPending = text.trim() !== applied;
  const state = current?.refused ? "refused" : applied !== "" && !isPending ? "applied" : "";

  return (
    <div className={`filter-box ${state}`} onPointerEnter={() => setWanted(true)}>
      <Funnel aria-hidden />
      <div className="filter-line">
        <div ref={host} className="filter-editor" />
        {editor ? (
          text === "" && <span className="filter-placeholder truncate">{PLACEHOLDER}</span>
        ) : (
          <input
            ref={input}
            aria-label="Filter"
            placeholder={PLACEHOLDER}
            spellCheck={false}
            value={text}
            onFocus={() => setWanted(true)}
            onChange={(event) => change(event.target.value)}
            onKeyDown={onKeyDown}
          />
        )}
      </div>
      {isPending && (
        <button type="button" aria-label="Apply the filter" title="Apply (Enter)" onClick={events.submit}>
          <CornerDownLeft />
        </button>
      )}
      {text !== "" && (
        <button type="button" aria-label="Clear the filter" title="Clear the filter" onClick={() => apply("")}>
          <X />
        </button>
      )}
      <KeptFilters text={current ? "" : text.trim()} onChoose={apply} />
      {current?.refused && <Refusal fault={current} text={text} onMend={apply} />}
    </div>
  );
}

interface RefusalProps {
  fault: FilterFault;
  text: string;
  onMend(text: string): void;
}

function Refusal({ fault: { column, length, reason, nearest }, text, onMend }: RefusalProps): ReactNode {
  const mended = `${text.slice(0, column - 1)}${nearest}${text.slice(column - 1 + length)}`;
  return (
    <div className="filter-refusal" role="alert">
      <SeverityIcon severity="error" />
      <span>
        Column {column}: {reason}.{" "}
        {nearest && (
          <button type="button" className="link" onClick={() => onMend(mended)}>
            Did you mean <code>{nearest}</code>?
          </button>
        )}
      </span>
    </div>
  );
}
