// What passes between the reading thread and the one that holds its capture.
import type { DecryptedRows } from "../../analysis/store/bulk-decryption.ts";
import type { PageContents } from "../../analysis/store/frame-page.ts";
import type { CaptureInfo, StoredAddress, StoredComment, StoredKey, StoredName } from "../../captures/receiver.ts";

/** Whatever a file gives besides frames. `row` is that of the frame that came next. */
export type Metadata = { row: number } & (
  | { key: StoredKey }
  | { address: StoredAddress }
  | { name: StoredName }
  | { comment: StoredComment }
  | { dropped: number }
  | { warning: string }
);

/** An error loses its class between threads. */
export interface Refusal {
  refusal: string;
  isNotCapture: boolean;
}

export interface ReadPage {
  contents: PageContents;
  decrypted: DecryptedRows;
  metadata: Metadata[];
  progress: { bytesRead: number; bytesTotal: number | undefined };
  /** On the last page: what the file was, or why it could not be read further. */
  end?: { info: CaptureInfo } | Refusal;
}

export interface PageRequest {
  /** How many more pages may be sent. */
  pages: number;
  /** What to decrypt them with, likeliest first. */
  keys: { id: number; bytes: Uint8Array }[];
}
