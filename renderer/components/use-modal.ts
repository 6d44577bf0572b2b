import { type RefObject, useLayoutEffect, useRef } from "react";

/** Shows a `<dialog>` while its component is mounted. The browser keeps the focus inside it, and hands it back after. */
export function useModal(): RefObject<HTMLDialogElement | null> {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  return element;
}
