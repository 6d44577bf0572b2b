import { useEffect, useRef } from "react";
import { desktop } from "../engine/host.ts";

let askUser: (() => Promise<boolean>) | undefined;

/** Call this before anything that replaces the open capture. */
export const mayLeaveCapture = async (): Promise<boolean> => (await askUser?.()) ?? true;

/** While `unsaved`, `ask` decides whether the capture may be replaced or the window closed. */
export function useLeaveGuard(unsaved: boolean, ask: () => Promise<boolean>): void {
  const latest = useRef(ask);
  latest.current = ask;
  useEffect(() => {
    if (!unsaved) return;
    // A browser allows only its own question.
    const askInBrowser = (event: BeforeUnloadEvent): void => event.preventDefault();
    askUser = () => latest.current();
    if (desktop) desktop.guardClose(true);
    else window.addEventListener("beforeunload", askInBrowser);
    return () => {
      askUser = undefined;
      desktop?.guardClose(false);
      window.removeEventListener("beforeunload", askInBrowser);
    };
  }, [unsaved]);
}

desktop?.onCloseAsked(async () => (await mayLeaveCapture()) && desktop?.closeWindow());
