import { useEffect, useRef } from "react";
import { copyText } from "./toast.tsx";

/** While an element that matches `selector` has the focus and no text is selected, Ctrl+C copies what `textOf` gives. */
export function useCopying(selector: string, textOf: () => string | undefined | Promise<string | undefined>): void {
  const latest = useRef(textOf);
  latest.current = textOf;
  useEffect(() => {
    const copy = async (event: Event): Promise<void> => {
      const focused = document.activeElement;
      const selection = getSelection();
      // What is selected elsewhere stays so after a click on a row, and is not what the user means.
      if (!focused?.matches(selector) || (String(selection) !== "" && focused.contains(selection?.anchorNode ?? null)))
        return;
      event.preventDefault();
      const text = await latest.current();
      if (text) await copyText(text);
    };
    // With nothing selected, not every browser turns the keys into a `copy` event. The Edit menu sends only that.
    const onKeyDown = (event: KeyboardEvent): void => {
      if ((event.ctrlKey || event.metaKey) && !event.altKey && event.key === "c") void copy(event);
    };
    document.addEventListener("keydown", onKeyDown);
    document.addEventListener("copy", copy);
    return () => {
      document.removeEventListener("keydown", onKeyDown);
      document.removeEventListener("copy", copy);
    };
  }, [selector]);
}
