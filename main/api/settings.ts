import { SETTINGS_FORMAT, type Settings } from "../storage/settings.ts";
import type { ApiContext } from "./context.ts";

export interface SettingsApi {
  read(): Settings;
  change(change: Partial<Settings>): void;
}

export function settingsApi({ storage }: ApiContext): SettingsApi {
  const file = storage.file(SETTINGS_FORMAT);
  return {
    read: () => file.read(),
    change(change): void {
      file.update((stored) => {
        const settings = { ...stored, ...change };
        if (!SETTINGS_FORMAT.isValid(settings)) throw new Error("Those are not valid settings.");
        return settings;
      });
    },
  };
}
