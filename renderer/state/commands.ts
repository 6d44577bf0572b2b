import { useEffect, useRef } from "react";
import { create } from "zustand";
import { COMMANDS, type CommandId } from "../../main/desktop/commands.ts";
import type { MenuAction } from "../components/menu.tsx";
import { desktop } from "../engine/host.ts";

const IS_MAC = navigator.userAgent.includes("Macintosh");
const handlers = new Map<CommandId, () => unknown>();

/** The commands that can be run just now. */
export const useOfferedCommands = create<CommandId[]>(() => []);
const announceOffered = (): void => useOfferedCommands.setState([...handlers.keys()], true);

/** Carries out a menu's or a shortcut's command for as long as the component is shown and `run` is given. */
export function useCommand(id: CommandId, run: (() => unknown) | undefined): void {
  useCommands({ [id]: run });
}

export function useCommands(runs: Partial<Record<CommandId, () => unknown>>): void {
  const latest = useRef(runs);
  latest.current = runs;
  const offered = Object.keys(runs).filter((id) => runs[id as CommandId]);
  const ids = offered.join();
  useEffect(() => {
    const list = ids === "" ? [] : (ids.split(",") as CommandId[]);
    for (const id of list) handlers.set(id, () => latest.current[id]?.());
    announceOffered();
    return () => {
      for (const id of list) handlers.delete(id);
      announceOffered();
    };
  }, [ids]);
}

export const runCommand = (id: CommandId): void => void handlers.get(id)?.();

// A browser does not pass these on to a page.
const KEPT_BY_BROWSERS = ["Ctrl+N", "Ctrl+Shift+N", "Ctrl+T", "Ctrl+W", "Ctrl+Shift+I"];

/** The shortcuts that work in this host, as the user's keyboard labels them. */
export function shortcutsOf(id: CommandId): string[] {
  return COMMANDS[id].keys
    .filter((keys) => desktop || !KEPT_BY_BROWSERS.includes(keys))
    .map((keys) => (IS_MAC ? keys.replace("Ctrl+", "⌘").replace("Alt+", "⌥").replace("Shift+", "⇧") : keys));
}

/** For a button's tooltip. */
export function describeCommand(id: CommandId): string {
  const [keys] = shortcutsOf(id);
  return COMMANDS[id].label.replace("…", "") + (keys ? ` (${keys})` : "");
}

export function commandItem(id: CommandId, checked?: boolean): MenuAction {
  const { label } = COMMANDS[id];
  return { label, shortcut: shortcutsOf(id)[0], checked, disabled: !handlers.has(id), run: () => runCommand(id) };
}

function keysOf(event: KeyboardEvent): string {
  const control = IS_MAC ? event.metaKey : event.ctrlKey;
  // Digits go by position, as do letters that a modifier or a layout has turned into something else.
  const byPosition = /^Digit(\d)$/.exec(event.code)?.[1];
  let key = event.key === "/" ? "/" : (byPosition ?? event.key.replace("Arrow", ""));
  if (key.length === 1) key = /[ -~]/.test(key) ? key.toUpperCase() : event.code.replace("Key", "");
  const shift = event.shiftKey && key !== "/";
  return `${control ? "Ctrl+" : ""}${event.altKey ? "Alt+" : ""}${shift ? "Shift+" : ""}${key}`;
}

export function listenForCommands(): void {
  const byKeys = new Map<string, CommandId>();
  for (const [id, { keys }] of Object.entries(COMMANDS)) for (const each of keys) byKeys.set(each, id as CommandId);
  const dialogIsOpen = (): boolean => document.querySelector("dialog[open]") !== null;

  desktop?.onCommand((id) => dialogIsOpen() || runCommand(id));
  window.addEventListener("keydown", (event) => {
    const keys = keysOf(event);
    const id = byKeys.get(keys);
    if (!id || !handlers.has(id) || event.defaultPrevented || event.getModifierState("AltGraph") || dialogIsOpen())
      return;
    const typing = (event.target as Element).closest("input, textarea, [role=textbox]") !== null;
    if (typing && (/(Left|Right|Home|End)$/.test(keys) || (IS_MAC && keys.startsWith("Alt+")))) return;
    event.preventDefault();
    runCommand(id);
  });
}
