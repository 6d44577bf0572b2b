import { FileCode, FolderOpen, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { counted, hex16, printable } from "../../../dissectors/notation.ts";
import type { UnknownDialect } from "../../../main/api/dissectors/dissectors.ts";
import type { UserDissector } from "../../../main/workspace/user-dissectors.ts";
import { toast } from "../../components/toast.tsx";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { chooseFiles } from "../../files/choose-files.ts";
import { DissectorState } from "./dissector-state.tsx";
import { openDissector } from "./open-dissector.ts";
import { takeDissectorFile } from "./take-dissector-file.ts";
import { writeDissectorFor } from "./write-dissector.ts";

async function addFiles(): Promise<void> {
  for (const path of await chooseFiles({ title: "Add a dissector", multiple: true }))
    if (!(await takeDissectorFile(path))) toast("A dissector is a .ts file.", true);
}

/** The user's dissectors, and what in the capture still wants one. */
export function DissectorOverview({ dissectors }: { dissectors: UserDissector[] }): ReactNode {
  const unknowns = useQuery(engine.dissectors.unknowns).data;
  return (
    <>
      <div className="view-bar">
        <span className="muted truncate spacer">
          A dissector describes a private cluster, a manufacturer's additions, or Tuya datapoints.
        </span>
        <button type="button" className="button" onClick={addFiles}>
          <FolderOpen />
          Add a file…
        </button>
        <button type="button" className="button" onClick={() => writeDissectorFor(undefined)}>
          <Plus />
          New dissector
        </button>
      </div>
      <div className="dissector-overview">
        <section aria-label="Not understood">
          <h2>Not understood in this capture</h2>
          {unknowns === undefined && <p className="muted">Looking…</p>}
          {unknowns?.length === 0 && (
            <p className="muted">Every attribute and command that was heard has a definition.</p>
          )}
          <ul>
            {unknowns?.map((unknown) => (
              <UnknownRow key={unknown.firstFrame} unknown={unknown} />
            ))}
          </ul>
        </section>
        <section aria-label="Your dissectors">
          <h2>Your dissectors</h2>
          {dissectors.length === 0 && <p className="muted">None yet. Start one, or drop a .ts file on the window.</p>}
          <ul>
            {dissectors.map((dissector) => (
              <li key={dissector.name}>
                <FileCode aria-hidden />
                <button type="button" className="link" onClick={() => openDissector(dissector.name)}>
                  {dissector.name}
                </button>
                <span className="muted truncate spacer">{dissector.path}</span>
                <DissectorState dissector={dissector} edited={dissector.draft !== undefined} />
              </li>
            ))}
          </ul>
        </section>
      </div>
    </>
  );
}

function UnknownRow({ unknown }: { unknown: UnknownDialect }): ReactNode {
  const { cluster, clusterName, manufacturer, model, attributes, commands, frames, firstFrame } = unknown;
  const whose = manufacturer === undefined ? model && printable(model) : `manufacturer ${hex16(manufacturer)}`;
  const parts = [attributes > 0 && counted(attributes, "attribute"), commands > 0 && counted(commands, "command")];
  return (
    <li>
      <div className="spacer">
        <div>
          <strong>{clusterName ? `${clusterName} (${hex16(cluster)})` : `Cluster ${hex16(cluster)}`}</strong>
          {whose && <bdi>, {whose}</bdi>}
        </div>
        <div className="muted">
          {parts.filter(Boolean).join(" and ")} in {counted(frames, "frame")}
        </div>
      </div>
      <button type="button" className="button" onClick={() => writeDissectorFor(firstFrame)}>
        Write a dissector
      </button>
    </li>
  );
}
