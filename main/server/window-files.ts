import { existsSync, readFileSync } from "node:fs";
import { extname } from "node:path";
import { projectFile } from "../project-files.ts";

// Monaco sets inline styles and starts workers from our own files. Charts become PNG by way of a data: image.
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

export const SECURITY_HEADERS = {
  "Content-Security-Policy": CONTENT_SECURITY_POLICY,
  "X-Content-Type-Options": "nosniff",
  "Referrer-Policy": "no-referrer",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Cache-Control": "no-store",
};

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".ttf": "font/ttf",
};

export interface WindowFile {
  body: Uint8Array<ArrayBuffer>;
  headers: Record<string, string>;
}

/** The built page or one of its assets, for the browser and for Electron alike. No other path is ever read. */
export function windowFile(urlPath: string): WindowFile | undefined {
  const name = urlPath === "/" ? "index.html" : /^\/(assets\/\w[\w.-]*)$/.exec(urlPath)?.[1];
  const path = name && projectFile("dist", "window", name);
  if (!path || !existsSync(path)) return undefined;
  const type = CONTENT_TYPES[extname(path)] ?? "application/octet-stream";
  // While a capture loads, each step of an asynchronous read would wait behind a megabyte of frames.
  return { body: readFileSync(path), headers: { ...SECURITY_HEADERS, "Content-Type": type } };
}
