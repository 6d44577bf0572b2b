import { hex16 } from "../../dissectors/notation.ts";
import { timeJson } from "../../dissectors/output/json.ts";
import type { Severity } from "../../dissectors/output/json-types.ts";
import type { Analysis } from "../analysis.ts";
import type { Finding } from "../findings/findings.ts";

export interface FindingJson {
  code: string;
  severity: Severity;
  frame: number;
  device: string | null;
  message: string;
  evidence: string;
  time: number;
  relatedFrames: number[];
  /** Its number among the findings of this capture, and that of the one that explains it. */
  id: number;
  cause: number | null;
  ieee: string | null;
  /** The latest PAN id of its network. */
  network: string | null;
  /** Where a state that lasts ended; null for an event, and for a state that did not end. */
  endFrame: number | null;
  endTime: number | null;
}

export function findingJson({ capture, findings }: Analysis, finding: Finding): FindingJson {
  const { kind, severity, frame, device, message, evidence, related, id, cause } = finding;
  const { network } = findings.groupOf(id);
  const endFrame = Number.isFinite(finding.endFrame) ? finding.endFrame : undefined;
  return {
    code: kind.code,
    severity,
    frame,
    device: device ? hex16(device.address) : null,
    message,
    evidence,
    time: timeJson(capture.timeOf(frame)),
    relatedFrames: related,
    id,
    cause: cause ?? null,
    ieee: device?.ieee ?? null,
    network: network ? hex16(network.pan) : null,
    endFrame: endFrame ?? null,
    endTime: endFrame === undefined ? null : timeJson(capture.timeOf(endFrame)),
  };
}
