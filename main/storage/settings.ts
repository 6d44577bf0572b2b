import type { StoredFormat } from "./stored-file.ts";

const THEMES = ["system", "light", "dark"] as const;
const TIME_FORMATS = ["date", "time-of-day", "epoch", "relative", "delta", "delta-shown", "utc"] as const;

export type TimeFormat = (typeof TIME_FORMATS)[number];

/** How the user likes the window. The engine keeps them, since a browser forgets with every new port. */
export interface Settings {
  theme: (typeof THEMES)[number];
  timeFormat: TimeFormat;
  /** Fields added to the packet list. */
  columns: string[];
  /** Each split's second pane, in per cent. */
  splits: Record<string, number>;
  detailShown: boolean;
  /** The view that a capture opens on, if not the Overview. */
  firstView?: string;
}

export const DEFAULT_SETTINGS: Settings = {
  theme: "system",
  timeFormat: "relative",
  columns: [],
  splits: {},
  detailShown: true,
};

export const SETTINGS_FORMAT: StoredFormat<Settings> = {
  name: "settings.json",
  version: 1,
  initial: DEFAULT_SETTINGS,
  isValid(data): data is Settings {
    const { theme, timeFormat, columns, splits, detailShown, firstView = "" } = Object(data);
    return (
      THEMES.includes(theme) &&
      TIME_FORMATS.includes(timeFormat) &&
      Array.isArray(columns) &&
      columns.every((field) => typeof field === "string") &&
      splits instanceof Object &&
      Object.values(splits).every(Number.isFinite) &&
      typeof detailShown === "boolean" &&
      typeof firstView === "string"
    );
  },
};
