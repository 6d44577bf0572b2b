import { ArrowDown, ArrowUp, Plus, Trash2 } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import type { Colour, ColouringRule } from "../../../main/storage/packet-list.ts";
import { ask, Dialog } from "../../components/dialog.tsx";
import { engine, useWorkspace } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { useListState } from "./list-state.ts";

const COLOURS: Record<Colour, string> = {
  red: "Red",
  orange: "Orange",
  green: "Green",
  teal: "Teal",
  blue: "Blue",
  violet: "Violet",
  pink: "Pink",
  grey: "Grey",
};

/** With a key that stays the same while it is edited and moved. */
type Draft = ColouringRule & { key: number };
let lastKey = 0;
const draftOf = (rule: ColouringRule): Draft => ({ ...rule, key: ++lastKey });

export function ColouringDialog({ onClose }: { onClose(): void }): ReactNode {
  const defaults = useQuery(engine.list.defaultRules).data;
  const kept = useListState((state) => state.layout?.rules) ?? defaults;
  const [drafts, setDrafts] = useState<Draft[]>();
  useEffect(() => setDrafts((old) => old ?? kept?.map(draftOf)), [kept]);
  if (!drafts) return null;

  const rules = drafts.map(({ name, filter, colour, on }) => ({ name, filter, colour, on }));
  const isSameAs = (others: ColouringRule[] | undefined): boolean => JSON.stringify(rules) === JSON.stringify(others);
  const save = async (): Promise<void> => {
    await engine.list.change({ rules: isSameAs(defaults) ? null : rules, isColoured: true });
    onClose();
  };
  const leave = async (): Promise<void> => {
    const answer = isSameAs(kept)
      ? "Discard"
      : await ask("Keep the rules?", "They have been changed.", ["Discard", "Keep"]);
    if (answer === "Keep") await save();
    else if (answer === "Discard") onClose();
  };
  const add = (): void => {
    const { filter } = useWorkspace.getState();
    setDrafts([draftOf({ name: "New rule", filter, colour: "green", on: true }), ...drafts]);
  };
  const footer = (
    <>
      <button type="button" className="button" onClick={add}>
        <Plus />
        Add a rule
      </button>
      <button type="button" className="button" onClick={() => setDrafts(defaults?.map(draftOf))}>
        Restore the defaults
      </button>
      <span className="spacer" />
      <button type="button" className="button" onClick={onClose}>
        Cancel
      </button>
      <button type="button" className="button primary" onClick={save}>
        Save
      </button>
    </>
  );
  return (
    <Dialog title="Colouring rules" width={860} onClose={leave} footer={footer}>
      <p className="muted">A row takes the colour of the first rule whose filter matches its frame.</p>
      {drafts.map((draft, at) => (
        <RuleRow
          key={draft.key}
          rule={draft}
          onChange={(change) => setDrafts(drafts.with(at, { ...draft, ...change }))}
          onMove={(step) => setDrafts(drafts.toSpliced(at, 1).toSpliced(Math.max(0, at + step), 0, draft))}
          onRemove={() => setDrafts(drafts.toSpliced(at, 1))}
        />
      ))}
    </Dialog>
  );
}

interface RuleRowProps {
  rule: ColouringRule;
  onChange(change: Partial<ColouringRule>): void;
  onMove(step: number): void;
  onRemove(): void;
}

function RuleRow({ rule: { name, filter, colour, on }, onChange, onMove, onRemove }: RuleRowProps): ReactNode {
  const fault = useQuery(engine.filters.check, filter).data;
  const button = (label: string, icon: ReactNode, run: () => void): ReactNode => (
    <button type="button" className="button quiet icon" aria-label={label} title={label} onClick={run}>
      {icon}
    </button>
  );
  return (
    <fieldset className={`colouring-rule colour-${colour}`} aria-label={name}>
      <input type="checkbox" aria-label="In force" checked={on} onChange={() => onChange({ on: !on })} />
      <input
        className="input"
        aria-label="Name"
        value={name}
        onChange={({ target }) => onChange({ name: target.value })}
      />
      <input
        className="input mono"
        aria-label="Filter"
        aria-invalid={fault !== undefined}
        spellCheck={false}
        value={filter}
        onChange={({ target }) => onChange({ filter: target.value })}
      />
      <select
        className="input"
        aria-label="Colour"
        value={colour}
        onChange={({ target }) => onChange({ colour: target.value as Colour })}
      >
        {Object.entries(COLOURS).map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      {button("Move up", <ArrowUp />, () => onMove(-1))}
      {button("Move down", <ArrowDown />, () => onMove(1))}
      {button("Remove", <Trash2 />, onRemove)}
      {fault && (
        <p className="tone-error">
          This colours nothing. Column {fault.column}: {fault.reason}.
          {fault.nearest && ` Did you mean ${fault.nearest}?`}
        </p>
      )}
    </fieldset>
  );
}
