import { Eye, EyeOff } from "lucide-react";
import { type MouseEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { counted } from "../../dissectors/notation.ts";
import type { TreeNode } from "../../dissectors/output/tree.ts";
import type { FrameDetail } from "../../main/api/packets/frame.ts";
import { Segmented } from "../components/segmented.tsx";
import { useCopying } from "../components/use-copying.ts";
import { useSize } from "../components/use-size.ts";
import { toggleSecrets, useSelection } from "../state/selection.ts";

type Form = keyof FrameDetail["bytes"];

const FORMS: Record<Form, string> = { raw: "Raw", decrypted: "Decrypted", reassembled: "Reassembled" };
const SIXTEEN_BYTES_WIDTH = 480;

interface ByteViewProps {
  bytes: FrameDetail["bytes"];
  hasSecrets: boolean;
  selected: TreeNode | undefined;
  hovered: TreeNode | undefined;
  /** -1 when the pointer is on no byte. */
  onHover(offset: number, reassembled: boolean): void;
  onSelect(offset: number, reassembled: boolean): void;
}

function letterOf(hex: string): string {
  const byte = Number.parseInt(hex, 16);
  return byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : "·";
}

export function ByteView({ bytes, hasSecrets, selected, hovered, onHover, onSelect }: ByteViewProps): ReactNode {
  const secretsShown = useSelection((selection) => selection.secretsShown);
  const [measure, { width }] = useSize<HTMLDivElement>();
  const lines = useRef<HTMLElement>(null);
  const [choice, setChoice] = useState<{ form: Form; at?: TreeNode }>({ form: "decrypted" });

  // A field lies in the frame or in the reassembled message, so selecting one may turn the page.
  let form = bytes[choice.form] ? choice.form : bytes.decrypted ? "decrypted" : "raw";
  if (selected && selected !== choice.at && Boolean(selected.reassembled) !== (form === "reassembled"))
    form = selected.reassembled && bytes.reassembled ? "reassembled" : bytes.decrypted ? "decrypted" : "raw";
  const shown = bytes[form] ?? bytes.raw;
  const reassembled = form === "reassembled";
  const perLine = width >= SIXTEEN_BYTES_WIDTH ? 16 : 8;

  useEffect(() => {
    if (selected) lines.current?.querySelector(".selected")?.scrollIntoView({ block: "nearest" });
  }, [selected]);

  const covers = (node: TreeNode | undefined, at: number): boolean =>
    node !== undefined && Boolean(node.reassembled) === reassembled && at >= node.start && at < node.end;
  useCopying(".byte-lines", () => {
    const ofField = shown.filter((_, at) => covers(selected, at));
    return (ofField.length > 0 ? ofField : shown).join(" ");
  });
  const cells = (start: number, textOf: (hex: string) => string): ReactNode =>
    shown.slice(start, start + perLine).map((hex, index) => {
      const at = start + index;
      return (
        <span
          key={at}
          data-offset={at}
          className={covers(selected, at) ? "selected" : covers(hovered, at) ? "lit" : undefined}
        >
          {textOf(hex)}
        </span>
      );
    });
  const offsetOf = (event: MouseEvent): number => Number((event.target as HTMLElement).dataset.offset ?? -1);
  const forms = Object.fromEntries(Object.entries(FORMS).filter(([name]) => bytes[name as Form])) as typeof FORMS;
  const described = hovered ?? selected;
  const starts = Array.from({ length: Math.ceil(shown.length / perLine) }, (_, line) => line * perLine);

  return (
    <div ref={measure} className="view">
      <div className="view-bar byte-bar">
        <Segmented
          label="Which bytes"
          choices={forms}
          value={form}
          onChange={(next) => setChoice({ form: next, at: selected })}
        />
        <span className="spacer truncate muted">
          {described && described.end > described.start
            ? `${counted(described.end - described.start, "byte")} at ${described.start} · ${described.field ?? described.label}`
            : counted(shown.length, "byte")}
        </span>
        {hasSecrets && (
          <button
            type="button"
            className="button quiet icon"
            aria-label="Show keys and PINs"
            title={secretsShown ? "Mask keys and PINs" : "Show keys and PINs"}
            aria-pressed={secretsShown}
            onClick={toggleSecrets}
          >
            {secretsShown ? <EyeOff /> : <Eye />}
          </button>
        )}
      </div>
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: the keyboard reaches each field through the tree */}
      <section
        ref={lines}
        className="byte-lines mono"
        aria-label="Bytes"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: so that the keyboard can scroll it
        tabIndex={0}
        onPointerOver={(event) => onHover(offsetOf(event), reassembled)}
        onPointerLeave={() => onHover(-1, reassembled)}
        onClick={(event) => offsetOf(event) >= 0 && onSelect(offsetOf(event), reassembled)}
      >
        {starts.map((start) => (
          <div key={start}>
            <span className="muted">{start.toString(16).padStart(4, "0")}</span>
            <span className="byte-hex" style={{ width: `calc(${perLine} * (2ch + 5px) + 6px)` }}>
              {cells(start, (hex) => hex)}
            </span>
            <span className="byte-text muted">{cells(start, letterOf)}</span>
          </div>
        ))}
      </section>
    </div>
  );
}
