import { useEffect, useRef } from "react";
import { desktop } from "../engine/host.ts";

const guards = new Set<() => Promise<boolean>>();

/** Call this before anything that replaces the open capture. */
export async function mayLeaveCapture(): Promise<boolean> {
  for (const ask of [...guards]) if (!(await ask())) return false;
  return true;
}

/** While `unsaved`, `ask` decides whether the capture may be replaced or the window closed. */
export function useLeaveGuard(unsaved: boolean, ask: () => Promise<boolean>): void {
  const latest = useRef(ask);
  latest.current = ask;
  useEffect(() => {
    if (!unsaved) return;
    // A browser allows only its own question.
    const askInBrowser = (event: BeforeUnloadEvent): void => event.preventDefault();
    const guard = (): Promise<boolean> => latest.current();
    guards.add(guard);
    if (desktop) desktop.guardClose(true);
    else window.addEventListener("beforeunload", askInBrowser);
    return () => {
      guards.delete(guard);
      desktop?.guardClose(guards.size > 0);
      window.removeEventListener("beforeunload", askInBrowser);
    };
  }, [unsaved]);
}

desktop?.onCloseAsked(async () => (await mayLeaveCapture()) && desktop?.closeWindow());
