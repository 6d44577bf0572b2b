/** A capture that cannot be read or written. The message is one line for the user: it names the file and the cause. */
export class CaptureError extends Error {
  override name = "CaptureError";
}

/** It is sound, but holds no frames. In an archive or a folder such a file is passed over. */
export class NotCaptureError extends CaptureError {}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "part of the path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EBUSY: "another program has it locked",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
  ENAMETOOLONG: "the name is too long",
};

export function fileError(action: "read" | "write", name: string, error: unknown): CaptureError {
  if (error instanceof CaptureError) return error;
  const { code, message } = error as NodeJS.ErrnoException;
  return new CaptureError(`cannot ${action} ${name}: ${SYSTEM_CAUSES[code ?? ""] ?? message}`, { cause: error });
}
