import { Eye, EyeOff, Lock } from "lucide-react";
import type { ReactNode } from "react";
import { type Advice, adviceOn } from "../../analysis/keys/undecrypted-advice.ts";
import { counted, grouped, MASK } from "../../dissectors/notation.ts";
import type { KeysView } from "../../main/api/keys.ts";
import { ask, Dialog } from "../components/dialog.tsx";
import { engine } from "../engine/engine.ts";
import { useQuery } from "../engine/use-query.ts";
import { showFrame, toggleSecrets, useSelection } from "../state/selection.ts";
import { PasteBox } from "./paste-box.tsx";
import "./keys.css";

const KINDS = { network: "Network", link: "Link", unknown: "Unknown" };
const ADVICE_SHOWN = 6;
const GROUPS_SHOWN = 3;
export function KeysPanel({ onClose }: { onClose(): void }): ReactNode {
  const secretsShown = useSelection((state) => state.secretsShown);
  const { data } = useQuery(engine.keys.view, secretsShown);
  const { keys = [], undecrypted = [], rememberedElsewhere = 0 } = data ?? {};
  const advice = adviceOn(undecrypted);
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
        {keys.length > 0 && <KeyTable keys={keys} goTo={goTo} />}
        {advice.slice(0, ADVICE_SHOWN).map((each) => (
          <AdviceCard key={each.groups[0].firstFrame} advice={each} goTo={goTo} />
        ))}
        {advice.length > ADVICE_SHOWN && (
          <p className="muted">And {counted(advice.length - ADVICE_SHOWN, "smaller group")} of encrypted frames.</p>
        )}
      </div>
    </Dialog>
  );
}

function AdviceCard({ advice, goTo }: { advice: Advice; goTo(frame: number): void }): ReactNode {
  const { heading, cause, explanation, nextStep, groups } = advice;
  const link = (frame: number): ReactNode => (
    <button type="button" className="link" onClick={() => goTo(frame)}>
      Go to frame {frame}
    </button>
  );
  return (
    <section className={cause === "damaged" ? "keys-undecrypted harmless" : "keys-undecrypted"}>
      <Lock aria-hidden />
      <div>
        <h3>{heading}</h3>
        <p>
          {explanation} {groups.length === 1 && link(groups[0].firstFrame)}
        </p>
        <p>{nextStep}</p>
        {groups.length > 1 && (
          <ul>
            {groups.slice(0, GROUPS_SHOWN).map(({ frames, where, firstFrame }) => (
              <li key={firstFrame}>
                {counted(frames, "frame")} of {where}. {link(firstFrame)}
              </li>
            ))}
            {groups.length > GROUPS_SHOWN && (
              <li>
                And {grouped(groups.length - GROUPS_SHOWN)} more, which <code>zigscope keys</code> lists.
              </li>
            )}
          </ul>
        )}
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
