// The shells of Windows hand `*.pcap` to a program as it is typed.
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const hasWildcard = (path: string): boolean => /[*?]/.test(path);

function namesIn(folder: string, pattern: string): string[] {
  const source = pattern
    .replace(/[.+^${}()|[\]\\]/g, "\\$&")
    .replace(/\*+/g, ".*")
    .replaceAll("?", ".");
  const wanted = new RegExp(`^${source}$`, process.platform === "win32" ? "isu" : "su");
  try {
    return readdirSync(folder)
      .filter((name) => wanted.test(name) && (pattern.startsWith(".") || !name.startsWith(".")))
      .sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  } catch {
    // It is a file, or closed to us: a shell too would pass it over.
    return [];
  }
}

function matchesOf(path: string): string[] {
  if (existsSync(path)) return [path];
  if (!hasWildcard(path) || dirname(path) === path) return [];
  return matchesOf(dirname(path)).flatMap((folder) =>
    namesIn(folder, basename(path)).map((name) => join(folder, name)),
  );
}

/** Expands `*` and `?`. A file of that very name wins, and a pattern that matches nothing stays, to be named as missing. */
export const expandWildcards = (paths: string[]): string[] =>
  paths.flatMap((path) => {
    const matches = hasWildcard(path) ? matchesOf(path) : [];
    return matches.length > 0 ? matches : path;
  });
