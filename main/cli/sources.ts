// From the files and folders named on a command line to a list of sources.
import { NotCaptureError } from "../../captures/capture-error.ts";
import { type CaptureInput, isNamedAsCapture } from "../../captures/receiver.ts";
import { printable } from "../../dissectors/notation.ts";
import { SharedKeys } from "../keys/shared-keys.ts";
import { sizeOf, statusOf } from "../reading/file-size.ts";
import { Folder } from "../reading/folder.ts";
import { reportFailure, warn } from "./output/diagnostics.ts";
import { expandWildcards } from "./wildcards.ts";

export interface Source {
  input: CaptureInput;
  /** Safe to print. */
  name: string;
  /** Set when there are several, and so each row must name its own: the path as given. */
  file: string | undefined;
  /** Undefined for a pipe, which can be read only once. */
  size: number | undefined;
  /** It was found in a folder, and may turn out to be no capture. */
  folder?: Folder;
  /** The keys that the command's other files have shown. */
  shared?: SharedKeys;
}

/** A folder stands for its captures, and `-` for standard input. */
export function sourcesOf(patterns: string[]): Source[] {
  const paths = expandWildcards(patterns);
  const several = paths.length > 1 || statusOf(paths[0])?.isDirectory() === true;
  const files = paths.flatMap((path): { path: string; folder?: Folder }[] => {
    if (!statusOf(path)?.isDirectory()) return [{ path }];
    const folder = new Folder(path);
    if (folder.candidates.length === 0) reportFailure(folder.emptyError());
    return folder.candidates.map((candidate) => ({ path: candidate, folder }));
  });
  const shared = files.length > 1 ? new SharedKeys(files.map(({ path }) => path)) : undefined;
  return files.map(({ path, folder }) => {
    const name = path === "-" ? "standard input" : path;
    return {
      input: path === "-" ? { name, stream: process.stdin } : path,
      name: printable(name),
      file: several ? path : undefined,
      size: sizeOf(path),
      folder,
      shared,
    };
  });
}

/** What a folder holds besides captures is passed over, unless it is named as one, or that is all that it holds. */
export function reportUnread({ folder, name }: Source, error: unknown): void {
  if (folder === undefined || !(error instanceof NotCaptureError) || isNamedAsCapture(name)) reportFailure(error);
  else if (folder.passOver()) reportFailure(folder.candidates.length === 1 ? error : folder.emptyError());
  // A log with no messages, or a capture of something else, may be what the user meant.
  else if (!/ is (?:not a capture|empty)/.test(error.message)) warn(`${error.message}; passed over`);
}
