import { NwkStatus } from "../../../dissectors/ids.ts";
import { spellTimes } from "../../../dissectors/notation.ts";
import { groupBy } from "../../store/group-by.ts";
import { firstAbove, nextAfter } from "../../store/table.ts";
import { HOLD_TIME_S } from "../../transactions/reach.ts";
import type { FindingKind } from "../rule.ts";
import { defineRule } from "../rule.ts";
import { gatherReports } from "../status-reports.ts";

const CHILD_NOT_POLLING: FindingKind = {
  code: "child-not-polling",
  title: "Child does not fetch its frames",
  severity: "warning",
  cause:
    "A parent reported that a frame for its sleeping child expired, because the child did not poll within 7.68 s. The child has stopped polling, polls too seldom for what it is sent, or has gone to another parent.",
  cure: "Its firmware must poll at least every 7.68 s while it expects a reply. If it sleeps longer on purpose, send to it only just after it has woken.",
  headline: (who, times) => `${who} stopped fetching the frames held for it ${times}`,
};

const FRAMES_CITED = 6;

export default defineRule("availability", [CHILD_NOT_POLLING], function* (facts) {
  const { capture, devices } = facts;
  for (const reports of gatherReports(facts, [NwkStatus.indirectTransactionExpiry])) {
    const [{ about, reporter }] = reports;
    if (about === undefined || about === reporter) continue;
    const { polls, leaves } = devices.of(about);
    const aboutMembers = reports.filter(({ isAboutLeaver }) => !isAboutLeaver);
    // The reports between two polls are one finding.
    const byLastPoll = groupBy(aboutMembers, ({ frame }) => firstAbove(polls, frame) - 1);
    for (const [index, expiries] of byLastPoll) {
      const lastPoll: number | undefined = polls[index];
      const first = expiries[0].frame;
      // It did poll while that frame was held.
      if (lastPoll !== undefined && capture.timeOf(first) - capture.timeOf(lastPoll) < HOLD_TIME_S - 1) continue;
      const frame = lastPoll ?? first;
      const endFrame = Math.min(
        polls[index + 1] ?? Number.POSITIVE_INFINITY,
        nextAfter(leaves, first) ?? Number.POSITIVE_INFINITY,
      );
      yield {
        kind: CHILD_NOT_POLLING,
        severity: "warning",
        frame,
        endFrame,
        device: about,
        suspects: [{ codes: ["device-silent", "device-left-behind"], devices: [about], from: first, to: first }],
        explain: (label) => ({
          what: `${label(about)} did not poll, so frames for it expired at its parent ${label(reporter)}.`,
          evidence: `The parent reported Indirect Transaction Expiry ${spellTimes(expiries.length)}, first in frame ${first}. ${lastPoll === undefined ? "No poll was heard before that." : `The last poll heard before that is frame ${lastPoll}.`}`,
          related: expiries.slice(0, FRAMES_CITED).flatMap((report) => (report.frame === frame ? [] : report.frame)),
        }),
      };
    }
  }
});
