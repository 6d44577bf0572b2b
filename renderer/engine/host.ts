import type { DesktopBridge } from "../../main/desktop/bridge.ts";

/** Undefined in a browser. */
export const desktop: DesktopBridge | undefined = (window as { desktop?: DesktopBridge }).desktop;

/** An address on `zigscope serve`, with the token that this page was opened with. */
export function serverUrl(path: string, parameters: Record<string, string> = {}): string {
  const token = new URLSearchParams(location.search).get("token") ?? "";
  return `${location.origin}${path}?${new URLSearchParams({ token, ...parameters })}`;
}
