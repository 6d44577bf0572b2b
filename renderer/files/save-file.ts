import { useWorkspace } from "../engine/engine.ts";
import { desktop, serverUrl } from "../engine/host.ts";
import { postToServer } from "./choose-files.ts";

const DOWNLOAD_TIMEOUT_MS = 60_000;

function download(url: string, name: string): void {
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
}

/** Saves what the page has made. Electron asks where; a browser downloads it. */
export function saveFile(name: string, content: BlobPart | BlobPart[]): void {
  const url = URL.createObjectURL(new Blob([content].flat(), { type: "application/octet-stream" }));
  download(url, name);
  setTimeout(() => URL.revokeObjectURL(url), DOWNLOAD_TIMEOUT_MS);
}

/**
 * Saves what the engine writes, which never passes through the page. `write` gets a path that `files.writable` accepts.
 * Undefined if the user cancels.
 */
export async function saveFromEngine<Result>(
  name: string,
  write: (path: string) => Promise<Result>,
): Promise<{ result: Result } | undefined> {
  const path = desktop ? await desktop.chooseSavePath(name) : await postToServer("/reserve", { name });
  if (path === undefined) return undefined;
  const result = await write(path);
  if (!desktop) download(serverUrl("/download", { path }), name);
  return { result };
}

/** `zigbee-2025-06-14-1800.pcapng`, in local time. */
export function captureName(startedAt: number): string {
  const local = new Date((startedAt - new Date(startedAt * 1000).getTimezoneOffset() * 60) * 1000).toJSON() ?? "";
  return `zigbee-${local.slice(0, 10)}-${local.slice(11, 16).replace(":", "")}.pcapng`;
}

/** `kitchen-transactions.csv` for "transactions.csv", while kitchen.pcapng is open. */
export function nameAfterCapture(ending: string): string {
  const { source, startTime } = useWorkspace.getState();
  // A live capture is named for its port, which may hold the stick's serial number.
  const name = source?.paths.length ? source.name : captureName(startTime);
  const stem = name.replace(/(\.\w{1,6})?(\.gz)?$/, "");
  return `${stem}-${ending}`.replace(/[\\/:*?"<>|\s]+/g, "-");
}
