import type { Channel } from "../transport/messages.ts";
import type { CommandId, CommandState } from "./commands.ts";

export interface FileChoice {
  title: string;
  /** Without dots. Any other file can still be chosen. */
  extensions?: string[];
  multiple?: boolean;
}

/** All that the sandboxed page can reach of Electron. The preload script puts it at `window.desktop`. */
export interface DesktopBridge {
  engine: Channel;
  chooseFiles(choice: FileChoice): Promise<string[]>;
  chooseSavePath(name: string): Promise<string | undefined>;
  pathsOf(files: File[]): Promise<string[]>;
  onCommand(listener: (id: CommandId) => void): void;
  /** For the native menus. */
  setCommandStates(states: CommandState[]): void;
  /** Files from a second start of the app, or from the system's "Open with". */
  onOpenFiles(listener: (paths: string[]) => void): void;
  /** While guarded, closing the window calls the listener instead. */
  guardClose(guarded: boolean): void;
  onCloseAsked(listener: () => void): void;
  closeWindow(): void;
  newWindow(): void;
  setTheme(theme: "system" | "light" | "dark"): void;
  restartEngine(paths: string[]): void;
}
