import { timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";

// Any port, so that the page can be reached through `ssh -L`. Another name would mean DNS rebinding.
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

/** Why a request is refused, or undefined to let it in. */
export function refusalOf(request: IncomingMessage, url: URL, token: string): string | undefined {
  const { host = "", origin } = request.headers;
  if (!LOOPBACK_HOST.test(host)) return "zigscope answers only to 127.0.0.1 and localhost.";
  if (origin !== undefined && origin !== `http://${host}`) return "zigscope does not answer other sites' pages.";
  // Scripts and styles are the published program, and hold nothing of the user's.
  const isAsset = request.method === "GET" && !request.headers.upgrade && url.pathname.startsWith("/assets/");
  if (isAsset || isToken(url.searchParams.get("token") ?? "", token)) return undefined;
  return "The token is missing or wrong. Open the whole address that zigscope printed when it started.";
}

function isToken(given: string, token: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}
