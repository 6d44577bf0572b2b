import { X } from "lucide-react";
import { type ReactNode, useEffect, useRef } from "react";
import { create } from "zustand";
import { SeverityIcon } from "./severity.tsx";
import "./toast.css";

const useToast = create<{ message?: string; isError?: boolean }>(() => ({}));
let timer: number | undefined;

const dismiss = (): void => useToast.setState({}, true);

/** A passing word at the foot of the window. */
export function toast(message: string, isError = false): void {
  useToast.setState({ message, isError });
  clearTimeout(timer);
  timer = window.setTimeout(dismiss, (isError ? 8000 : 2000) + message.length * 40);
}

export const toastError = (error: unknown): void => toast(error instanceof Error ? error.message : String(error), true);

export async function copyText(text: string): Promise<void> {
  await navigator.clipboard.writeText(text);
  toast("Copied");
}

export function ToastHost(): ReactNode {
  const { message, isError } = useToast();
  const element = useRef<HTMLDivElement>(null);
  // As a popover it lies above an open dialog.
  useEffect(() => {
    const popover = element.current;
    if (!message) return;
    popover?.showPopover();
    return () => popover?.hidePopover();
  }, [message]);
  return (
    <div ref={element} popover="manual" className="toast" role={isError ? "alert" : "status"}>
      {isError && <SeverityIcon severity="error" />}
      <span>{message}</span>
      <button type="button" className="button quiet icon" aria-label="Dismiss" onClick={dismiss}>
        <X />
      </button>
    </div>
  );
}
