import { useEffect } from "react";
import { toast } from "../components/toast.tsx";
import { engine } from "../engine/engine.ts";
import { enginePathsOf } from "../files/choose-files.ts";
import { openFiles } from "../files/open-files.ts";

const TAKES_ITS_OWN = "input, textarea, [contenteditable], .monaco-editor, dialog, [role=dialog]";

async function openPasted(files: File[], text: string): Promise<void> {
  await openFiles(files.length > 0 ? await enginePathsOf(files) : [await engine.capture.keepPasted(text)]);
}

/** Outside a text box, what is pasted is opened as a dropped file would be: log lines, a hex dump, a frame or a key. */
export function useOpenOnPaste(): void {
  useEffect(() => {
    const onPaste = (event: ClipboardEvent): void => {
      if (event.target instanceof Element && event.target.closest(TAKES_ITS_OWN)) return;
      const text = event.clipboardData?.getData("text/plain") ?? "";
      // Text that is copied from an office program comes with a picture of itself.
      const files = text.trim() === "" ? [...(event.clipboardData?.files ?? [])] : [];
      if (text.trim() === "" && files.length === 0) return;
      event.preventDefault();
      openPasted(files, text).catch((error: Error) => toast(error.message, true));
    };
    window.addEventListener("paste", onPaste);
    return () => window.removeEventListener("paste", onPaste);
  }, []);
}
