// Which columns the packet list has, in what order, and the menus that change that.
import { type FormEvent, type ReactNode, useId, useState } from "react";
import { create } from "zustand";
import type { ListLayout } from "../../../main/storage/packet-list.ts";
import { Dialog } from "../../components/dialog.tsx";
import type { MenuItem } from "../../components/menu.tsx";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { changeSettings, useSettings } from "../../state/settings.ts";

export const FIELD_COLUMN = "field:";

const STANDARD_COLUMNS: Record<string, string> = {
  frame: "No.",
  time: "Time",
  source: "Source",
  destination: "Destination",
  subject: "Protocol",
  summary: "Summary",
};

const USUAL_FIELDS = {
  "frame.len": "Length",
  "wpan-tap.ch_num": "Channel",
  "wpan-tap.rss": "Signal strength",
  "wpan-tap.lqi": "Link quality",
  "wpan.dst_pan": "PAN id",
  "wpan.src16": "This hop's sender",
  "wpan.dst16": "This hop's receiver",
  "zbee_nwk.seqno": "NWK sequence number",
  "zbee_zcl.cmd.tsn": "ZCL sequence number",
  "transaction.latency": "Latency",
  "frame.comment": "Comment",
};

/** The ids of the columns, from left to right. */
export function columnOrder({ order, hidden }: ListLayout, fields: string[]): string[] {
  const standard = Object.keys(STANDARD_COLUMNS).filter((id) => !hidden.includes(id));
  const present = [...standard, ...fields.map((field) => FIELD_COLUMN + field)];
  const ids = [...new Set(order.length > 0 ? order : standard)].filter((id) => present.includes(id));
  const place = ids.includes("summary") ? ids.indexOf("summary") : ids.length;
  ids.splice(place, 0, ...present.filter((id) => !ids.includes(id)));
  return ids.length > 0 ? ids : ["summary"];
}

export function addField(field: string): void {
  changeSettings({ columns: [...new Set([...useSettings.getState().columns, field])] });
}

interface Shown {
  id: string;
  title: string;
}

export function columnItems(id: string, columns: Shown[], layout: ListLayout): MenuItem[] {
  const ids = columns.map((column) => column.id);
  const at = ids.indexOf(id);
  const move = (step: number) => () => engine.list.change({ order: ids.toSpliced(at, 1).toSpliced(at + step, 0, id) });
  const remove = (): void => {
    const isField = id.startsWith(FIELD_COLUMN);
    const fields = useSettings.getState().columns;
    if (isField) changeSettings({ columns: fields.filter((field) => FIELD_COLUMN + field !== id) });
    else void engine.list.change({ hidden: [...layout.hidden, id] });
  };
  return [
    { label: "Move left", disabled: at === 0, run: move(-1) },
    { label: "Move right", disabled: at === ids.length - 1, run: move(1) },
    { label: "Remove this column", disabled: ids.length === 1, run: remove },
  ];
}

const useAsking = create(() => false);

export function columnsMenu(columns: Shown[], layout: ListLayout): MenuItem[] {
  const fields = useSettings.getState().columns;
  const restore = (id: string) => () => engine.list.change({ hidden: layout.hidden.filter((other) => other !== id) });
  const additions: MenuItem[] = [
    ...layout.hidden.map((id) => id in STANDARD_COLUMNS && { label: STANDARD_COLUMNS[id], run: restore(id) }),
    "line",
    ...Object.entries(USUAL_FIELDS).map(
      ([field, label]) => !fields.includes(field) && { label, shortcut: field, run: () => addField(field) },
    ),
    "line",
    { label: "Another field…", run: () => useAsking.setState(true, true) },
  ];
  return [
    ...columns.map(({ id, title }) => ({ label: title, submenu: columnItems(id, columns, layout) })),
    "line",
    { label: "Add a column", submenu: additions },
    { label: "Restore the standard order", run: () => engine.list.change({ order: [], hidden: [] }) },
  ];
}

export const FieldColumnDialog = (): ReactNode => useAsking() && <FieldQuestion />;

const MOST_SUGGESTIONS = 30;

function FieldQuestion(): ReactNode {
  const [text, setText] = useState("");
  const id = useId();
  const name = text.trim();
  const described = useQuery(engine.filters.describe, name);
  const suggestions = useQuery(engine.filters.complete, name, name.length).data?.suggestions ?? [];
  const close = (): void => useAsking.setState(false, true);
  const add = async (event: FormEvent): Promise<void> => {
    event.preventDefault();
    if (!(await engine.filters.describe(name))) return;
    close();
    addField(name);
  };
  const button = (
    <button type="submit" form={id} className="button primary">
      Add
    </button>
  );
  return (
    <Dialog title="Add a column" width={440} onClose={close} footer={button}>
      <form id={id} className="view" onSubmit={add}>
        <input
          className="input"
          aria-label="Field"
          list={`${id}-fields`}
          spellCheck={false}
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
        <datalist id={`${id}-fields`}>
          {suggestions.slice(0, MOST_SUGGESTIONS).map((each) => (
            <option key={each.text} value={each.text} label={each.description} />
          ))}
        </datalist>
      </form>
      <p className="muted">
        {described.data ??
          (name ? "No field has this name." : "Any field that a filter takes, such as zbee_nwk.radius.")}
      </p>
    </Dialog>
  );
}
