import { ArrowLeft, EllipsisVertical } from "lucide-react";
import { lazy, type ReactNode, Suspense, useEffect, useRef, useState } from "react";
import type { Preview, Remark } from "../../../main/api/dissectors/dissectors.ts";
import type { UserDissector } from "../../../main/workspace/user-dissectors.ts";
import { ask } from "../../components/dialog.tsx";
import { MenuButton, type MenuItem } from "../../components/menu.tsx";
import { NameDialog } from "../../components/name-dialog.tsx";
import { SeverityIcon } from "../../components/severity.tsx";
import { Split } from "../../components/split.tsx";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { saveFile } from "../../files/save-file.ts";
import { useSelection } from "../../state/selection.ts";
import { DissectorPreview } from "./dissector-preview.tsx";
import { DissectorState } from "./dissector-state.tsx";
import { openDissector } from "./open-dissector.ts";

const DissectorEditor = lazy(() => import("./dissector-editor.tsx"));

const KEEP_DRAFT_MS = 700;

/** One dissector: its text, and the capture as it would read. */
export function DissectorWorkbench({ dissector }: { dissector: UserDissector }): ReactNode {
  const { name, applied, draft, off, path } = dissector;
  const [typed, setTyped] = useState(draft);
  const [goTo, setGoTo] = useState<Remark>();
  const [isRenaming, setRenaming] = useState(false);
  const source = typed ?? applied ?? "";
  const edited = source !== applied;
  // Once it is saved, the text follows the file again.
  if (typed !== undefined && !edited && draft === undefined) setTyped(undefined);

  const frame = useSelection((selection) => selection.frame);
  const { data: preview } = useQuery(engine.dissectors.preview, name, source, frame);
  const lastGood = useRef<Preview>(undefined);
  if (preview && !preview.error) lastGood.current = preview;

  const unkept = useRef<{ text: string | undefined; timer: number }>(undefined);
  const keepDraft = useRef(async (): Promise<void> => {
    const waiting = unkept.current;
    unkept.current = undefined;
    clearTimeout(waiting?.timer);
    if (waiting) await engine.dissectors.keepDraft(name, waiting.text);
  }).current;
  useEffect(() => () => void keepDraft(), [keepDraft]);

  const change = (text: string): void => {
    setTyped(text);
    clearTimeout(unkept.current?.timer);
    unkept.current = { text: text === applied ? undefined : text, timer: window.setTimeout(keepDraft, KEEP_DRAFT_MS) };
  };
  const save = async (): Promise<void> => {
    const text = unkept.current?.text ?? source;
    await keepDraft();
    await engine.dissectors.apply(name, text);
  };
  const remove = async (): Promise<void> => {
    if (await ask(`Delete ${name}?`, "It cannot be brought back, unless you have saved it as a file.", ["Delete"]))
      await engine.dissectors.remove(name);
  };
  const rename = async (wanted: string): Promise<void> => {
    await keepDraft();
    openDissector(await engine.dissectors.rename(name, wanted));
  };
  const items = (): MenuItem[] => [
    { label: "Save as a file…", run: () => saveFile(name, source) },
    { label: "Rename…", disabled: path !== undefined, run: () => setRenaming(true) },
    {
      label: "Go back to the saved version",
      disabled: !edited || applied === undefined,
      run: () => change(applied ?? ""),
    },
    "line",
    {
      label: off ? "Turn on" : "Turn off",
      disabled: applied === undefined,
      run: () => engine.dissectors.setOff(name, !off),
    },
    { label: "Delete…", disabled: path !== undefined, run: remove },
  ];

  const remarks = preview?.error ? [preview.error] : (preview?.clashes ?? []);
  const editor = (
    <div className="view">
      <Suspense fallback={<pre className="dissector-editor mono muted">{source}</pre>}>
        <DissectorEditor
          name={name}
          source={source}
          error={preview?.error}
          clashes={preview?.clashes}
          goTo={goTo}
          onChange={change}
          onSave={save}
        />
      </Suspense>
      <div className="dissector-remarks" role="status" aria-label="Problems">
        {remarks.map((remark) => (
          <button key={`${remark.place.line} ${remark.message}`} type="button" onClick={() => setGoTo({ ...remark })}>
            <SeverityIcon severity={preview?.error ? "error" : "note"} />
            Line {remark.place.line}: {remark.message}
          </button>
        ))}
      </div>
    </div>
  );

  return (
    <>
      <div className="view-bar dissector-bar">
        <button type="button" className="button quiet" onClick={() => openDissector(undefined)}>
          <ArrowLeft />
          All dissectors
        </button>
        <h2 className="truncate">{path ?? name}</h2>
        <DissectorState dissector={dissector} edited={edited} />
        <span className="spacer" />
        <button type="button" className="button primary" title="Ctrl+S" disabled={!edited && !off} onClick={save}>
          Save and apply
        </button>
        <MenuButton label="More for this dissector" className="button quiet icon" items={items}>
          <EllipsisVertical />
        </MenuButton>
      </div>
      <Split
        id="dissector"
        orientation="horizontal"
        share={42}
        first={editor}
        second={<DissectorPreview preview={lastGood.current} isOutdated={preview?.error !== undefined} />}
      />
      {isRenaming && <NameDialog title="Rename" initial={name} onName={rename} onClose={() => setRenaming(false)} />}
    </>
  );
}
