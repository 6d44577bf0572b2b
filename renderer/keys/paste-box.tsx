import { type KeyboardEvent, type ReactNode, useId, useState } from "react";
import { engine } from "../engine/engine.ts";
import { chooseFiles } from "../files/choose-files.ts";

export function PasteBox({ masked }: { masked: boolean }): ReactNode {
  const [text, setText] = useState("");
  const [outcome, setOutcome] = useState<{ message: string; failed: boolean }>();
  const id = useId();
  const report = (adding: Promise<string>): Promise<void> =>
    adding.then(
      (message) => {
        setText("");
        setOutcome({ message, failed: false });
      },
      (error: Error) => setOutcome({ message: error.message, failed: true }),
    );
  const add = (): void => {
    if (text.trim() !== "") void report(engine.keys.paste(text));
  };
  const addFiles = async (): Promise<void> => {
    const paths = await chooseFiles({
      title: "Add keys from a file",
      extensions: ["yaml", "yml", "json", "txt"],
      multiple: true,
    });
    for (const path of paths) await report(engine.keys.addFile(path));
  };
  const addOnEnter = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" || event.shiftKey) return;
    event.preventDefault();
    add();
  };
  return (
    <div className="keys-paste">
      <label htmlFor={id}>Paste a key, an install code or its QR string, in any spelling</label>
      <textarea
        id={id}
        className={masked ? "input mono masked" : "input mono"}
        rows={2}
        spellCheck={false}
        autoComplete="off"
        placeholder="01:03:05:…   or   [1, 3, 5, …]   or   the text of configuration.yaml"
        value={text}
        onChange={(event) => setText(event.target.value)}
        onKeyDown={addOnEnter}
      />
      <div className="keys-actions">
        <p role="status" className={outcome?.failed ? "spacer failed" : "spacer muted"}>
          {outcome?.message ?? "Files: configuration.yaml, a coordinator or ZHA backup, zigbee_pc_keys."}
        </p>
        <button type="button" className="button" onClick={addFiles}>
          Add a file…
        </button>
        <button type="button" className="button primary" disabled={text.trim() === ""} onClick={add}>
          Add key
        </button>
      </div>
    </div>
  );
}
