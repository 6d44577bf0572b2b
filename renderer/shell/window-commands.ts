import { useEffect } from "react";
import { COMMANDS, type CommandId } from "../../main/desktop/commands.ts";
import type { Settings } from "../../main/storage/settings.ts";
import { engine, useWorkspace } from "../engine/engine.ts";
import { desktop, openNewWindow } from "../engine/host.ts";
import { chooseAndOpen, openCaptures, openSample } from "../files/open-files.ts";
import { useCommands, useOfferedCommands } from "../state/commands.ts";
import { mayLeaveCapture } from "../state/leaving.ts";
import { clearNarrowing } from "../state/narrowing.ts";
import { firstView, toggleSecrets, useSelection } from "../state/selection.ts";
import { changeSettings, useSettings } from "../state/settings.ts";
import { useListState } from "../views/packets/list-state.ts";

const SETTING_COMMANDS: Partial<Record<CommandId, Partial<Settings>>> = {
  themeSystem: { theme: "system" },
  themeLight: { theme: "light" },
  themeDark: { theme: "dark" },
  timeDate: { timeFormat: "date" },
  timeOfDay: { timeFormat: "time-of-day" },
  timeEpoch: { timeFormat: "epoch" },
  timeRelative: { timeFormat: "relative" },
  timeDelta: { timeFormat: "delta" },
  timeDeltaShown: { timeFormat: "delta-shown" },
  timeUtc: { timeFormat: "utc" },
};

/** Whether a menu ticks the command; undefined for one that is no choice. */
export function isInForce(id: CommandId): boolean | undefined {
  if (id === "toggleSecrets") return useSelection.getState().secretsShown;
  if (id === "hideRoutine") return useListState.getState().layout?.hidesRoutine ?? false;
  if (id === "colourRows") return useListState.getState().layout?.isColoured ?? false;
  if (id === "keepFirstView") return useSelection.getState().view === firstView();
  const choice = SETTING_COMMANDS[id];
  return (
    choice && Object.entries(choice).every(([name, value]) => useSettings.getState()[name as keyof Settings] === value)
  );
}

/** Greys and ticks the items of the native menus, as the page's own menu does. Returns the way to stop. */
function keepNativeMenus(): () => void {
  const ids = Object.keys(COMMANDS) as CommandId[];
  const tell = (): void => {
    const offered = useOfferedCommands.getState();
    desktop?.setCommandStates(
      ids.map((id) => ({ id, enabled: offered.includes(id), checked: isInForce(id) === true })),
    );
  };
  tell();
  const subscriptions = [
    useOfferedCommands.subscribe(tell),
    useSettings.subscribe(tell),
    useListState.subscribe(tell),
    useSelection.subscribe((now, before) => now.secretsShown !== before.secretsShown && tell()),
  ];
  return () => {
    for (const unsubscribe of subscriptions) unsubscribe();
  };
}

export function useWindowCommands(): void {
  useEffect(keepNativeMenus, []);
  const source = useWorkspace((state) => state.source);
  useCommands({
    ...Object.fromEntries(Object.entries(SETTING_COMMANDS).map(([id, change]) => [id, () => changeSettings(change)])),
    open: chooseAndOpen,
    newWindow: openNewWindow,
    openSample,
    reload: source?.paths.length ? () => openCaptures(source.paths) : undefined,
    close: source && (async () => (await mayLeaveCapture()) && engine.capture.close()),
    clearNarrowing,
    toggleSecrets,
  });
}
