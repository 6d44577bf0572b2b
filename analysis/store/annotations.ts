/** What people have added to a capture: comments, from its file or typed since, and marks. */
export class Annotations {
  /** Rises with every change. */
  revision = 0;
  readonly #comments = new Map<number, readonly string[]>();
  readonly #marks = new Set<number>();

  /** By frame, and under `WHOLE_CAPTURE`. A file may hold several for each. */
  get comments(): ReadonlyMap<number, readonly string[]> {
    return this.#comments;
  }

  get marks(): ReadonlySet<number> {
    return this.#marks;
  }

  commentsOn(frame: number): readonly string[] {
    return this.#comments.get(frame) ?? NONE;
  }

  addComment(frame: number, text: string): void {
    const earlier = this.commentsOn(frame);
    // A large file is read twice, and a merged one may repeat what its parts had in common.
    if (earlier.length < MAX_COMMENTS_PER_FRAME && !earlier.includes(text)) this.setComments(frame, [...earlier, text]);
  }

  setComments(frame: number, texts: readonly string[]): void {
    if (texts.length > 0) this.#comments.set(frame, texts);
    else this.#comments.delete(frame);
    this.revision++;
  }

  setMarked(frames: Iterable<number>, isMarked: boolean): void {
    for (const frame of frames) {
      if (isMarked) this.#marks.add(frame);
      else this.#marks.delete(frame);
    }
    this.revision++;
  }
}

const NONE: readonly string[] = [];
const MAX_COMMENTS_PER_FRAME = 1000;
