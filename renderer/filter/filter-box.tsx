import { type ReactNode, useRef } from "react";
import { useWorkspace } from "../engine/engine.ts";
import { useCommand } from "../state/commands.ts";
import { applyFilter } from "../state/narrowing.ts";

export function FilterBox(): ReactNode {
  const filter = useWorkspace((state) => state.filter);
  const input = useRef<HTMLInputElement>(null);
  useCommand("focusFilter", () => input.current?.focus());
  return (
    <input
      key={filter}
      ref={input}
      className="input mono spacer"
      aria-label="Filter"
      placeholder="Filter, such as zbee_nwk.addr == 0x1a2b"
      defaultValue={filter}
      onKeyDown={(event) => event.key === "Enter" && applyFilter(event.currentTarget.value)}
    />
  );
}
