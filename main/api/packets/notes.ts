import { WHOLE_CAPTURE } from "../../../captures/frame.ts";
import { writeAtomically } from "../../../captures/write/atomic-file.ts";
import { isPlainPcapng, LONGEST_COMMENT_BYTES, rewriteComments } from "../../../captures/write/rewrite-comments.ts";
import { grouped } from "../../../dissectors/notation.ts";
import { exportToFile, refuseToReplace } from "../../export/export.ts";
import { describeChanges } from "../../export/wording.ts";
import { samplePath } from "../../project-files.ts";
import type { ApiContext } from "../context.ts";

export interface NotesState {
  /** How many frames' comments, or the capture's, differ from those in the file. */
  unsaved: number;
  /** Whether closing the capture would lose a mark or a comment. */
  isAtRisk: boolean;
  /** The view that was last chosen for this capture. */
  view: string | undefined;
  onCapture: readonly string[];
}

export interface NotesApi {
  state(): NotesState;
  /** Frame 0 is the whole capture. */
  comments(frame: number): readonly string[];
  setComments(frame: number, texts: string[]): void;
  setView(view: string): void;
  discard(): void;
  /** Into the capture's own file. False, with nothing done, if that is no pcapng file of the user's. */
  save(): Promise<boolean>;
  /** A pcapng copy of the whole capture. Gives what had to be left out of it. */
  saveAs(path: string): Promise<string[]>;
}

export function notesApi({ workspace, notes, files }: ApiContext): NotesApi {
  /** The open file, if it is one that can be copied with only its comments changed. */
  async function pcapngSource(): Promise<string | undefined> {
    if (workspace.feed?.isReadingFile && workspace.feed.done !== undefined)
      throw new Error("The capture is still being read.");
    const [path, ...others] = workspace.feed?.source.paths ?? [];
    return path && others.length === 0 && notes().isFileAsRead && (await isPlainPcapng(path)) ? path : undefined;
  }

  return {
    state() {
      const { unsaved, isAtRisk, view } = notes();
      return {
        unsaved: unsaved.size,
        isAtRisk,
        view,
        onCapture: workspace.capture.annotations.commentsOn(WHOLE_CAPTURE),
      };
    },

    comments: (frame) => workspace.capture.annotations.commentsOn(frame),

    setComments(frame, texts): void {
      if (!Number.isInteger(frame) || frame < 0 || frame > workspace.capture.count)
        throw new Error(`There is no frame ${frame}.`);
      const comments = [...new Set(texts.map((text) => text.replaceAll("\0", "").trim()).filter(Boolean))];
      if (comments.some((text) => Buffer.byteLength(text) > LONGEST_COMMENT_BYTES))
        throw new Error(`A comment may have at most ${grouped(LONGEST_COMMENT_BYTES)} bytes.`);
      notes().setComments(frame, comments);
      workspace.tellNow();
    },

    setView: (view) => notes().setView(String(view)),

    discard(): void {
      notes().discard();
      workspace.tellNow();
    },

    async save(): Promise<boolean> {
      const [{ count }, ofCapture] = [workspace.capture, notes()];
      const path = await pcapngSource();
      if (path === undefined || files.isScratch(path) || path === samplePath()) return false;
      await ofCapture.saveInto(path, count);
      workspace.tellNow();
      return true;
    },

    async saveAs(path): Promise<string[]> {
      files.writable(path);
      const [{ capture, feed }, ofCapture] = [workspace, notes()];
      const { count } = capture;
      await refuseToReplace(path, feed?.source.paths ?? []);
      const source = await pcapngSource();
      if (source !== undefined) {
        await writeAtomically(path, (write) => rewriteComments(source, ofCapture.unsaved, count, write));
        return [];
      }
      const frames = Uint32Array.from({ length: count }, (_, index) => index + 1);
      const report = await exportToFile({ capture, frames, format: "pcapng", treatment: "unchanged" }, path);
      // Where records were left out, the copy numbers its frames otherwise.
      if (report.written === count) ofCapture.savedAs(path, count);
      workspace.tellNow();
      return describeChanges(report);
    },
  };
}
