import type { ProcedureKind } from "./procedure.ts";

const ABOUT: Partial<Record<ProcedureKind, string>> = {
  join: "of",
  rejoin: "of",
  leave: "of",
  "link-key": "of",
  enrolment: "of",
  alarm: "of",
  time: "for",
};

/** `Join of Lamp (0x1a2b)`, `Touchlink by 0x0001`. */
export const procedureHeading = ({ kind, title }: { kind: ProcedureKind; title: string }, device?: string): string =>
  device === undefined ? title : `${title} ${ABOUT[kind] ?? "by"} ${device}`;
