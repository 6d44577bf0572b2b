import type { DesktopBridge } from "../../main/desktop/bridge.ts";

/** Undefined in a browser. */
export const desktop: DesktopBridge | undefined = (window as { desktop?: DesktopBridge }).desktop;

/** An address on `zigscope serve`, with the token that this page was opened with. */
export function serverUrl(path: string, parameters: Record<string, string> = {}): string {
  const token = new URLSearchParams(location.search).get("token") ?? "";
  return `${location.origin}${path}?${new URLSearchParams({ token, ...parameters })}`;
}

/** Another window or tab, with no capture yet. */
export function openNewWindow(): void {
  if (desktop) desktop.newWindow();
  else window.open(serverUrl("/", { empty: "" }), "_blank", "noopener");
}

/** The address of this tab's engine. Only a new tab asks for an empty one: after a reload it wants its capture back. */
export function engineUrl(): string {
  const isEmpty = new URLSearchParams(location.search).has("empty");
  if (isEmpty) history.replaceState(null, "", serverUrl("/"));
  return serverUrl("/engine", isEmpty ? { empty: "" } : {}).replace("http", "ws");
}
