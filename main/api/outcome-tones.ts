// How the outcomes of procedures and firmware transfers are shown. The window loads this too.

import type { TransferOutcome } from "../../analysis/ota/transfer-result.ts";
import type { ProcedureOutcome } from "../../analysis/procedures/procedure.ts";
import type { Severity } from "../../dissectors/problem.ts";

type Tone = Severity | "success";

export const PROCEDURE_TONES: Record<ProcedureOutcome, Tone> = {
  complete: "success",
  failed: "error",
  incomplete: "warning",
  open: "note",
};

export const TRANSFER_OUTCOMES: Record<TransferOutcome, { tone: Tone; label: string }> = {
  installed: { tone: "success", label: "installed" },
  downloaded: { tone: "success", label: "downloaded" },
  "not-installed": { tone: "warning", label: "not installed" },
  rejected: { tone: "error", label: "rejected" },
  aborted: { tone: "error", label: "aborted" },
  stalled: { tone: "warning", label: "stalled" },
  offered: { tone: "note", label: "offered" },
  open: { tone: "note", label: "under way" },
};
