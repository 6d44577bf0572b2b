import type { Storage } from "../storage/stored-file.ts";
import type { FileAccess } from "../workspace/file-access.ts";
import type { FileOpener } from "../workspace/file-opener.ts";
import type { Notes } from "../workspace/notes.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { DiagnosisCache } from "./diagnosis-cache.ts";
import type { KeptLayout } from "./packets/list-layout.ts";
import type { Listing } from "./packets/listing.ts";

/** From the command line of `zigscope` or `zigscope serve`. */
export interface LaunchOptions {
  files: string[];
  key: string[];
  keys: string[];
  devices: string[];
  dissector: string[];
}

/** What each part of the API is made with. */
export interface ApiContext extends DiagnosisCache {
  host: "desktop" | "browser";
  workspace: Workspace;
  /** Those of the capture that is open now. */
  notes(): Notes;
  listing: Listing;
  layout: KeptLayout;
  opener: FileOpener;
  files: FileAccess;
  storage: Storage;
  /** Runs before the files are opened, and again for each later start of the desktop app. Throw to refuse an option. */
  onLaunch(listener: (options: LaunchOptions) => unknown): void;
  /** Awaited when the engine stops. */
  onStop(listener: () => unknown): void;
}
