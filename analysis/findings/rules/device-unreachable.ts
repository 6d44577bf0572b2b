// Runs of failures that a gateway's log states: to one device, or of the coordinator itself.

import { LogNote } from "../../../captures/frame.ts";
import { counted, describeDuration, localTime, spellTimes } from "../../../dissectors/notation.ts";
import { Trait } from "../../messages/messages.ts";
import { addToGroup, groupBy } from "../../store/group-by.ts";
import { nextAfter } from "../../store/table.ts";
import type { Explanation, Facts, FindingKind, Label, Occurrence } from "../rule.ts";
import { defineRule } from "../rule.ts";
import { runsOf } from "../runs.ts";
import { type Failure, failureOf, MEANINGS, statedFailures } from "../stated-failures.ts";

const DEVICE_UNREACHABLE: FindingKind = {
  code: "device-unreachable",
  title: "The gateway could not reach a device",
  severity: { error: "it had no route, or acknowledged nothing", warning: "it may only have been asleep" },
  cause:
    "A gateway's log says that one message after another to a device failed, and shows nothing from it in between. It had no power, was out of reach, had left the network, or slept.",
  cure: "The finding explains the log's status. Check the device's power first, then the routers on the way.",
  headline: (who, times) => `${who} was unreachable ${times}`,
};

const COORDINATOR_CANNOT_SEND: FindingKind = {
  code: "coordinator-cannot-send",
  title: "The coordinator could not send",
  severity: { error: "it kept happening", warning: "it passed" },
  cause:
    "A gateway's log says that messages never left the coordinator: the channel was busy, its buffers were full, or it did not answer its host. The devices that they were for are not at fault.",
  cure: "The finding explains the log's status, and what to try for each.",
};

/** So many failures, over so long, are more than a mesh needs to mend a route. */
const FAILURES = 3;
const SHORTEST_OUTAGE_S = 10;
/** In a log that shows only failures, all may have been well between two that lie further apart than this. */
const LONGEST_UNLOGGED_GAP_S = 1800;
/** The coordinator's failures are one spell while they are no further apart than this. */
const SPELL_GAP_S = 120;
/** So many devices at once point to what they share. */
const DEVICES_AT_ONCE = 3;
const MAY_BE_ASLEEP: readonly Failure[] = ["expired", "no-reply", "failed"];
const FRAMES_CITED = 4;

interface Outage {
  failures: number[];
  frame: number;
  /** The next sign of life; infinite if the log would show one and does not; else the last failure. */
  endFrame: number;
  /** The log would not have shown a message that went well. */
  isBlind: boolean;
}

export default defineRule("availability", [DEVICE_UNREACHABLE, COORDINATOR_CANNOT_SEND], function* (facts) {
  const { messages } = facts;
  const failures = statedFailures(facts);
  if (failures.length === 0) return;
  const isCoordinators = (id: number): boolean => MEANINGS[failureOf(facts, id)].isCoordinators === true;
  yield* coordinatorSpells(facts, failures.filter(isCoordinators));

  const lives = signsOfLife(facts);
  const toDevices = failures.filter((id) => !isCoordinators(id) && !messages.is(id, Trait.multicast));
  const outages = [...groupBy(toDevices, (id) => messages.destination[id])].flatMap(([device, ids]) =>
    outagesIn(facts, ids, lives.get(device) ?? []),
  );
  for (const outage of outages) {
    const device = facts.devices.withId(messages.destination[outage.failures[0]]).node;
    const mayBeAsleep = outage.failures.every((id) => MAY_BE_ASLEEP.includes(failureOf(facts, id)));
    yield {
      kind: DEVICE_UNREACHABLE,
      severity: mayBeAsleep ? "warning" : "error",
      frame: outage.frame,
      endFrame: outage.endFrame,
      device,
      explain: (label) => explainOutage(facts, label(device), outage, outages),
    };
  }
});

const secondsBetween = ({ capture, messages }: Facts, earlier: number, later: number): number =>
  capture.timeOf(messages.firstFrame[later]) - capture.timeOf(messages.firstFrame[earlier]);

/** By node id: the frames that came from it, or that the gateway counted as having gone well. */
function signsOfLife({ messages }: Facts): Map<number, number[]> {
  const lives = new Map<number, number[]>();
  const add = (device: number, id: number): void => addToGroup(lives, device, messages.firstFrame[id]);
  for (let id = 1; id <= messages.count; id++) {
    add(messages.source[id], id);
    // Where replies are logged, they are the proof: some radios call a message delivered at its first hop.
    const isOnlyWord = messages.delivery(id) === "delivered" && messages.logNotes[id] & LogNote.replyUnlogged;
    if (isOnlyWord && !messages.is(id, Trait.multicast)) add(messages.destination[id], id);
  }
  return lives;
}

function outagesIn(facts: Facts, ids: number[], lives: number[]): Outage[] {
  const { messages, clock } = facts;
  const isBlind = (id: number): boolean => (messages.logNotes[id] & LogNote.replyUnlogged) !== 0;
  const lifeAfter = (id: number): number => nextAfter(lives, messages.firstFrame[id]) ?? Number.POSITIVE_INFINITY;
  const runs = runsOf(
    ids,
    (earlier, later) =>
      lifeAfter(earlier) > messages.firstFrame[later] &&
      !(isBlind(later) && secondsBetween(facts, earlier, later) > LONGEST_UNLOGGED_GAP_S),
  );
  return runs.flatMap((failures) => {
    const [first, last] = [failures[0], failures[failures.length - 1]];
    if (failures.length < FAILURES || (clock.isRunning && secondsBetween(facts, first, last) < SHORTEST_OUTAGE_S))
      return [];
    const endFrame = isBlind(last) ? messages.firstFrame[last] : lifeAfter(last);
    return [{ failures, frame: messages.firstFrame[first], endFrame, isBlind: isBlind(last) }];
  });
}

/** `since 2026-03-04 10:00:00`, or nothing in a log with no times. */
const at = ({ capture, clock }: Facts, word: string, frame: number): string =>
  clock.isRunning ? ` ${word} ${localTime(capture.timeOf(frame))}` : "";

const cited = ({ messages }: Facts, ids: number[]): number[] => [
  ...new Set([...ids.slice(1, FRAMES_CITED), ...ids.slice(1).slice(-1)].map((id) => messages.firstFrame[id])),
];

function explainOutage(facts: Facts, who: string, outage: Outage, all: Outage[]): Explanation {
  const { failures, frame, endFrame, isBlind } = outage;
  const [[commonest, alike]] = [...groupBy(failures, (id) => failureOf(facts, id))].sort(
    (a, b) => b[1].length - a[1].length,
  );
  const isOver = endFrame !== Number.POSITIVE_INFINITY;
  const when = isOver
    ? `was unreachable${at(facts, "from", frame)}${at(facts, isBlind ? "to at least" : "until", endFrame)}`
    : `has been unreachable${at(facts, "since", frame)}`;
  const overlapping = all.filter((other) => other.frame <= endFrame && other.endFrame >= frame);
  const devices = new Set(overlapping.map((other) => facts.messages.destination[other.failures[0]])).size;
  const shared =
    devices < DEVICES_AT_ONCE
      ? ""
      : `${counted(devices - 1, "other device")} could not be reached in that time either, so look first at what they share: their power, a router, or the coordinator. `;
  const share = alike.length === failures.length ? "Each time" : `For ${alike.length} of them`;
  const rest = isBlind
    ? "This log does not show every message that went well, so it may have worked in between or since."
    : `Nothing came from it ${isOver ? `until frame ${endFrame}` : "in the rest of the log"}.`;
  return {
    what: `${who} ${when}: ${counted(failures.length, "message")} to it failed. ${share} the log says that ${MEANINGS[commonest].says}.`,
    advice: shared + MEANINGS[commonest].advice,
    evidence: `The gateway's own log states each failure. ${rest}`,
    related: [...cited(facts, failures), ...(isOver && !isBlind ? [endFrame] : [])],
  };
}

function* coordinatorSpells(facts: Facts, failures: number[]): Iterable<Occurrence> {
  const { messages, transactions } = facts;
  for (const [failure, ids] of groupBy(failures, (id) => failureOf(facts, id))) {
    for (const spell of runsOf(ids, (earlier, later) => secondsBetween(facts, earlier, later) <= SPELL_GAP_S)) {
      const [first, last] = [spell[0], spell[spell.length - 1]];
      const seconds = secondsBetween(facts, first, last);
      const explain = (label: Label): Explanation => ({
        what: `Sending failed at ${label(transactions.source(first))} ${spellTimes(spell.length)}${seconds > 0 ? ` in ${describeDuration(seconds)}` : ""}${at(facts, "from", messages.firstFrame[first])}. The log says that ${MEANINGS[failure].says}.`,
        advice: MEANINGS[failure].advice,
        evidence: "The gateway's own log states each failure.",
        related: cited(facts, spell),
      });
      yield {
        kind: COORDINATOR_CANNOT_SEND,
        severity: ids.length >= FAILURES ? "error" : "warning",
        frame: messages.firstFrame[first],
        endFrame: messages.firstFrame[last],
        device: transactions.source(first),
        group: failure,
        explain,
      };
    }
  }
}
