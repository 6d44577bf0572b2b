import { describe, expect, it } from "vitest";
import { Network } from "../../../analysis/devices/network.ts";
import type { Occurrence, Suspect } from "../../../analysis/findings/rule.ts";
import { findCauses } from "../../../analysis/findings/suspects.ts";
import type { Capture } from "../../../analysis/store/capture.ts";
import { Node } from "../../../dissectors/knowledge/nodes.ts";

const [lamp, plug] = [new Node(1, 0x1a62, 0x1a2b), new Node(2, 0x1a62, 0x4c71)];
const [ours, theirs] = [new Network(0x1a62), new Network(0x7777)];
/** A frame a second. */
const capture = { timeOf: (frame: number) => frame } as Capture;

const found = (code: string, frame: number, more: Partial<Occurrence> = {}) =>
  ({ kind: { code }, frame, device: lamp, network: ours, ...more }) as Occurrence;

/** The frame of each one's cause. */
function causesOf(...occurrences: Occurrence[]) {
  occurrences.sort((a, b) => a.frame - b.frame);
  const networks = occurrences.map(({ network }) => network);
  return Array.from(findCauses(capture, occurrences, networks), (index) => occurrences[index]?.frame);
}

function explains(cause: Occurrence, frame: number, suspect: Partial<Suspect> = {}) {
  const suspects = [{ codes: ["cause"], devices: [lamp], from: frame, to: frame, ...suspect }];
  return causesOf(cause, found("symptom", frame, { suspects })).includes(cause.frame);
}

describe("a span from frame 100 to 200", () => {
  const span = found("cause", 100, { endFrame: 200, group: "a" });

  it.each([
    [99, {}, false],
    [100, {}, true],
    [200, {}, true],
    [201, {}, false],
    [210, { slackS: 10 }, true],
    [211, { slackS: 10 }, false],
    [99, { slackS: 10 }, false],
    [150, { devices: [plug] }, false],
    [150, { devices: undefined }, true],
    [150, { group: "a" }, true],
    [150, { group: "b" }, false],
  ])("explains frame %i, which suspects %j: %s", (frame, suspect, expected) => {
    expect(explains(span, frame, suspect)).toBe(expected);
  });

  it("explains nothing on another network", () => {
    expect(explains({ ...span, network: theirs }, 150, { devices: undefined })).toBe(false);
  });
});

it.each([
  [{ slackS: 10 }, true],
  [{ slackS: 4 }, false],
  [{ slackS: 10, isEarlier: true }, false],
])("an event explains what came 5 s before it and suspects %j: %s", (suspect, expected) => {
  expect(explains(found("cause", 100), 95, suspect)).toBe(expected);
});

it("the first suspect that is there is the cause, however near a later one is", () => {
  const suspects = ["absent", "far", "near"].map((code) => ({ codes: [code], from: 1, to: 30 }));
  expect(causesOf(found("far", 10), found("near", 29), found("symptom", 30, { suspects }))[2]).toBe(10);
});

it("two that suspect each other make no circle", () => {
  const suspects = [{ codes: ["either"], from: 1, to: 9 }];
  expect(causesOf(found("either", 1, { suspects }), found("either", 2, { suspects }))).toEqual([2, undefined]);
});

it("a chain of causes is cut, so that following it stays cheap", () => {
  const chain = Array.from({ length: 100 }, (_, index) =>
    found("link", 10 * index + 10, { suspects: [{ codes: ["link"], from: 10 * index, to: 10 * index }] }),
  );
  expect(causesOf(...chain).filter((cause) => cause === undefined)).toHaveLength(6);
});
