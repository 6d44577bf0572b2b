import { create } from "zustand";
import { DEFAULT_SETTINGS, type Settings } from "../../main/storage/settings.ts";
import { engine } from "../engine/engine.ts";
import { desktop } from "../engine/host.ts";

export const useSettings = create<Settings>(() => DEFAULT_SETTINGS);

/** The theme in force, for what CSS cannot reach. */
export const useTheme = create<"light" | "dark">(() => "light");

export function changeSettings(change: Partial<Settings>): void {
  useSettings.setState(change);
  void engine.settings.change(change);
}

export async function loadSettings(): Promise<void> {
  const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
  const applyTheme = (): void => {
    const { theme } = useSettings.getState();
    const inForce = theme === "system" ? (systemIsDark.matches ? "dark" : "light") : theme;
    document.documentElement.dataset.theme = inForce;
    useTheme.setState(inForce);
    desktop?.setTheme(theme);
  };
  useSettings.setState(await engine.settings.read().catch(() => DEFAULT_SETTINGS));
  applyTheme();
  systemIsDark.addEventListener("change", applyTheme);
  useSettings.subscribe((now, before) => now.theme !== before.theme && applyTheme());
}
