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
}

export function findingJson({ capture }: Analysis, finding: Finding): FindingJson {
  const { kind, severity, frame, device, message, evidence, related } = finding;
  return {
    code: kind.code,
    severity,
    frame,
    device: device ? hex16(device.address) : null,
    message,
    evidence,
    time: timeJson(capture.timeOf(frame)),
    relatedFrames: related,
  };
}
