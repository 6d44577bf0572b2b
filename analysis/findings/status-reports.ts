// What the rules about Network Status commands share.

import type { Item } from "../../dissectors/layout/item.ts";
import { childOf } from "../../dissectors/layout/item.ts";
import { describe } from "../../dissectors/layout/meaning.ts";
import { describeDuration, spellTimes } from "../../dissectors/notation.ts";
import type { StatusReport } from "../devices/device-tracker.ts";
import { groupBy } from "../store/group-by.ts";
import type { Explanation, Facts, FindingKind, Label, Occurrence } from "./rule.ts";

const FRAMES_CITED = 8;

/** The reports with one of these statuses, gathered by status, by the device that they are about, and by `keyOf`. */
export function gatherReports(
  { statusReports }: Facts,
  statuses: readonly number[],
  keyOf: (report: StatusReport) => number = ({ reporter }) => reporter.id,
): StatusReport[][] {
  const wanted = statusReports.filter(({ status }) => statuses.includes(status));
  return [...groupBy(wanted, (report) => `${keyOf(report)} ${report.status} ${report.about?.id}`).values()];
}

/** A warning about the device that the reports name, which a rule may vary. */
export function reportsOccurrence(
  { capture }: Facts,
  kind: FindingKind,
  reports: StatusReport[],
  advice?: string,
): Occurrence {
  const [{ reporter, about, status, frame, at }] = reports;
  const explain = (label: Label): Explanation => {
    const said = describe(childOf(capture.packet(frame).body(), "status") as Item);
    const subject = about === undefined || about === reporter ? "" : ` for ${label(about)}`;
    const span = reports.length > 1 ? ` in ${describeDuration(reports[reports.length - 1].at - at)}` : "";
    // A gateway logs the reports that reach its coordinator, and not who sent them.
    const isLogged = capture.frame(frame).kind === "logged";
    return {
      what: `${isLogged ? "The mesh" : label(reporter)} reported "${said}"${subject} ${spellTimes(reports.length)}${span}.`,
      advice,
      evidence: isLogged
        ? "The gateway's log has these route errors."
        : "Its Network Status messages were heard; retries and relays are not counted.",
      related: reports.slice(1, FRAMES_CITED).map((report) => report.frame),
    };
  };
  return { kind, severity: "warning", frame, device: about ?? reporter, group: `${status} ${about?.id}`, explain };
}
