import { Eye, EyeOff, Lock } from "lucide-react";
import type { ReactNode } from "react";
import type { ShutFrames } from "../../analysis/keys/shut-frames.ts";
import { MASK } from "../../dissectors/layout/meaning.ts";
import type { KeysView } from "../../main/api/keys.ts";
import { ask, Dialog } from "../components/dialog.tsx";
import { engine } from "../engine/engine.ts";
import { useQuery } from "../engine/use-query.ts";
import { showFrame, toggleSecrets, useSelection } from "../state/selection.ts";
import { PasteBox } from "./paste-box.tsx";
import "./keys.css";

const KINDS = { network: "Network", link: "Link", unknown: "Unknown" };
const GROUPS_SHOWN = 6;
const grouped = (count: number): string => count.toLocaleString("en");

export function KeysPanel({ onClose }: { onClose(): void }): ReactNode {
  const secretsShown = useSelection((state) => state.secretsShown);
  const { data } = useQuery(engine.keys.view, secretsShown);
  const { keys = [], shut = [], rememberedElsewhere = 0 } = data ?? {};
  const goTo = (frame: number): void => {
    showFrame(frame);
    onClose();
  };
  const forgetAll = async (): Promise<void> => {
    if (
      await ask("Forget all remembered keys?", "Captures that need them stay encrypted until you give them again.", [
        "Forget",
      ])
    )
      await engine.keys.forgetAll();
  };
  const footer = (
    <>
      {(rememberedElsewhere > 0 || keys.some(({ remembered }) => remembered)) && (
        <button type="button" className="button quiet" onClick={forgetAll}>
          Forget all remembered…
        </button>
      )}
      <span className="spacer muted">
        {rememberedElsewhere > 0 && `${rememberedElsewhere} remembered for other networks`}
      </span>
      <button type="button" className="button" disabled={keys.length === 0} onClick={toggleSecrets}>
        {secretsShown ? <EyeOff /> : <Eye />}
        {secretsShown ? "Hide keys" : "Show keys"}
      </button>
      <button type="button" className="button" onClick={onClose}>
        Done
      </button>
    </>
  );
  return (
    <Dialog title="Keys" onClose={onClose} footer={footer} width={secretsShown ? 880 : 760}>
      <div className="keys-panel">
        <PasteBox masked={!secretsShown} />
        {shut.slice(0, GROUPS_SHOWN).map((group) => (
          <ShutGroup key={group.firstFrame} group={group} goTo={goTo} />
        ))}
        {shut.length > GROUPS_SHOWN && (
          <p className="muted">And {shut.length - GROUPS_SHOWN} smaller groups of encrypted frames.</p>
        )}
        {keys.length > 0 && <KeyTable keys={keys} goTo={goTo} />}
      </div>
    </Dialog>
  );
}

function ShutGroup({ group, goTo }: { group: ShutFrames; goTo(frame: number): void }): ReactNode {
  const { frames, layer, where, cause, firstFrame, explanation, nextStep } = group;
  const count = `${grouped(frames)} ${frames === 1 ? "frame" : "frames"}`;
  return (
    <section className={cause === "damaged" ? "keys-shut harmless" : "keys-shut"}>
      <Lock aria-hidden />
      <div>
        <h3>
          {cause === "damaged"
            ? `${count} cannot be decrypted`
            : `${count} of ${where} still encrypted at the ${layer} layer`}
        </h3>
        <p>
          {explanation}{" "}
          <button type="button" className="link" onClick={() => goTo(firstFrame)}>
            Go to frame {firstFrame}
          </button>
        </p>
        <p>{nextStep}</p>
      </div>
    </section>
  );
}

function KeyTable({ keys, goTo }: { keys: KeysView["keys"]; goTo(frame: number): void }): ReactNode {
  return (
    <table className="keys-table">
      <thead>
        <tr>
          <th>Key</th>
          <th>Kind</th>
          <th>From</th>
          <th>PAN</th>
          <th className="number">Opens</th>
          <th title="Kept in a file that only you can read, and tried on every capture">Remember</th>
        </tr>
      </thead>
      <tbody>
        {keys.map(({ id, key, kind, source, origin, frame, pan, frames, remembered }) => (
          <tr key={id}>
            <td className="mono">{key ?? MASK}</td>
            <td>{KINDS[kind]}</td>
            <td className="origin">
              {frame === null ? (
                origin
              ) : (
                <button type="button" className="link" onClick={() => goTo(frame)}>
                  {origin}
                </button>
              )}
            </td>
            <td className="mono">{pan}</td>
            <td className={frames === 0 ? "number muted" : "number"}>{frames === 0 ? "none" : grouped(frames)}</td>
            <td>
              {source !== "built-in" && (
                <input
                  type="checkbox"
                  aria-label={`Remember the key from ${origin}`}
                  checked={remembered}
                  onChange={(event) => engine.keys.setRemembered(id, event.target.checked)}
                />
              )}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
