import { X } from "lucide-react";
import { type ReactNode, useEffect, useId } from "react";
import { create } from "zustand";
import { useModal } from "./use-modal.ts";
import "./dialog.css";

interface DialogProps {
  title: string;
  onClose(): void;
  children: ReactNode;
  /** Buttons, the main one last. */
  footer?: ReactNode;
  width?: number;
}

/** Open while it is mounted. The element with `data-autofocus`, or else the first text box, gets the focus. */
export function Dialog({ title, onClose, children, footer, width = 480 }: DialogProps): ReactNode {
  const dialog = useModal();
  const titleId = useId();
  useEffect(() => {
    const find = (selector: string): HTMLElement | null | undefined => dialog.current?.querySelector(selector);
    (find("[data-autofocus]") ?? find("input.input, textarea.input"))?.focus();
  }, [dialog]);
  return (
    <dialog
      ref={dialog}
      className="dialog"
      style={{ width }}
      aria-labelledby={titleId}
      onCancel={(event) => {
        event.preventDefault();
        event.stopPropagation();
        onClose();
      }}
    >
      <div className="dialog-title">
        <h2 id={titleId}>{title}</h2>
        <button type="button" className="button quiet icon" aria-label="Close" onClick={onClose}>
          <X />
        </button>
      </div>
      <div className="dialog-body">{children}</div>
      {footer && <div className="dialog-footer">{footer}</div>}
    </dialog>
  );
}

interface Question {
  title: string;
  message: string;
  choices: string[];
  answer(choice: string | undefined): void;
}

const useQuestion = create<{ question?: Question }>(() => ({}));

/** The last choice is the main one. Undefined if the user cancels. */
export function ask<Choice extends string>(
  title: string,
  message: string,
  choices: Choice[],
): Promise<Choice | undefined> {
  useQuestion.getState().question?.answer(undefined);
  return new Promise((resolve) => {
    const answer = (choice: string | undefined): void => {
      useQuestion.setState({ question: undefined });
      resolve(choice as Choice | undefined);
    };
    useQuestion.setState({ question: { title, message, choices, answer } });
  });
}

export function QuestionHost(): ReactNode {
  const { question } = useQuestion();
  if (!question) return null;
  const { title, message, choices, answer } = question;
  const buttons = [undefined, ...choices].map((choice) => (
    <button
      key={choice ?? ""}
      type="button"
      className={choice === choices.at(-1) ? "button primary" : "button"}
      data-autofocus={choice === choices.at(-1) || undefined}
      onClick={() => answer(choice)}
    >
      {choice ?? "Cancel"}
    </button>
  ));
  return (
    <Dialog title={title} onClose={() => answer(undefined)} footer={buttons} width={440}>
      <p>{message}</p>
    </Dialog>
  );
}
