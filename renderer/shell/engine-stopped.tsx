import type { ReactNode } from "react";
import { Dialog } from "../components/dialog.tsx";
import { useWorkspace } from "../engine/engine.ts";
import { desktop } from "../engine/host.ts";

export function EngineStopped(): ReactNode {
  const stopped = useWorkspace((state) => state.engineStopped);
  const source = useWorkspace((state) => state.source);
  if (!stopped) return null;

  if (!desktop) {
    const retry = (): void => location.reload();
    const button = (
      <button type="button" className="button primary" data-autofocus onClick={retry}>
        Connect again
      </button>
    );
    return (
      <Dialog title="The connection to zigscope is lost" onClose={retry} footer={button}>
        <p>
          If <code>zigscope serve</code> has stopped, start it again and open the new address that it prints.
        </p>
      </Dialog>
    );
  }

  const restart = (paths: string[]): void => desktop?.restartEngine(paths);
  const paths = source?.paths ?? [];
  const buttons = (
    <>
      <button type="button" className="button" onClick={() => restart([])}>
        Start afresh
      </button>
      {paths.length > 0 && (
        <button type="button" className="button primary" data-autofocus onClick={() => restart(paths)}>
          Reopen the file
        </button>
      )}
    </>
  );
  return (
    <Dialog title="The engine has stopped" onClose={() => restart([])} footer={buttons}>
      <p>The process that reads and analyses the capture ended unexpectedly. It may have run out of memory.</p>
      {source && (
        <p>{paths.length > 0 ? `${source.name} is unchanged.` : "Sniffed frames are on disk, and will be offered."}</p>
      )}
    </Dialog>
  );
}
