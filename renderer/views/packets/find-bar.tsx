import { ChevronDown, ChevronUp, X } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useRef, useState } from "react";
import { flushSync } from "react-dom";
import type { SearchKind } from "../../../main/api/packets/search.ts";
import { Segmented } from "../../components/segmented.tsx";
import { engine } from "../../engine/engine.ts";
import { describeCommand, useCommands } from "../../state/commands.ts";
import { showFrame, useSelection } from "../../state/selection.ts";

const KINDS: Record<SearchKind, string> = { summary: "Summary", detail: "Detail", bytes: "Bytes", filter: "Filter" };
const HINTS: Record<SearchKind, string> = {
  summary: "Text in a row, such as Toggle",
  detail: "Text anywhere in a frame's tree",
  bytes: "Hex, raw or decrypted, such as 18 2a 0b",
  filter: "A filter, such as zbee_zcl.attr.status != 0",
};

export function FindBar(): ReactNode {
  const [open, setOpen] = useState(false);
  const [text, setText] = useState("");
  const [kind, setKind] = useState<SearchKind>("summary");
  const [outcome, setOutcome] = useState<{ message: string; failed?: boolean }>();
  const input = useRef<HTMLInputElement>(null);
  const searches = useRef(0);

  const show = (): void => {
    flushSync(() => setOpen(true));
    input.current?.focus();
    input.current?.select();
  };
  const close = (): void => {
    searches.current++;
    void engine.search.stop();
    setOpen(false);
    setOutcome(undefined);
    document.querySelector<HTMLElement>("[role=grid][aria-label=Packets]")?.focus();
  };
  const find = async (direction: 1 | -1): Promise<void> => {
    if (text.trim() === "") return show();
    const search = ++searches.current;
    const from = useSelection.getState().frame;
    setOpen(true);
    setOutcome({ message: "Searching…" });
    const found = await engine.search.find({ kind, text }, from, direction).catch((error: Error) => error);
    if (search !== searches.current) return;
    if (typeof found !== "number")
      return setOutcome({ message: found?.message ?? "No shown frame matches.", failed: true });
    const wrapped = from !== undefined && (found - from) * direction <= 0;
    setOutcome({ message: `Frame ${found}${wrapped ? `, going on from the ${direction > 0 ? "start" : "end"}` : ""}` });
    showFrame(found);
  };
  useCommands({ find: show, findNext: () => find(1), findPrevious: () => find(-1) });
  if (!open) return null;

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Enter") void find(event.shiftKey ? -1 : 1);
    if (event.key === "Escape") close();
  };
  return (
    <div className="view-bar find-bar">
      <input
        ref={input}
        className="input"
        aria-label="Find"
        placeholder={HINTS[kind]}
        spellCheck={false}
        value={text}
        onChange={(event) => setText(event.target.value)}
        onKeyDown={onKeyDown}
      />
      <Segmented label="Where to look" choices={KINDS} value={kind} onChange={setKind} />
      <button
        type="button"
        className="button quiet icon"
        aria-label="Find previous"
        title={describeCommand("findPrevious")}
        onClick={() => find(-1)}
      >
        <ChevronUp />
      </button>
      <button
        type="button"
        className="button quiet icon"
        aria-label="Find next"
        title={describeCommand("findNext")}
        onClick={() => find(1)}
      >
        <ChevronDown />
      </button>
      <output className={`spacer truncate ${outcome?.failed ? "tone-error" : "muted"}`}>{outcome?.message}</output>
      <button type="button" className="button quiet icon" aria-label="Close the search" onClick={close}>
        <X />
      </button>
    </div>
  );
}
