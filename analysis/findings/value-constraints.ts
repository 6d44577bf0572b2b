// What the rules about attribute values share. Each is judged on raw values, and only on values that were heard.

import { describe } from "../../dissectors/layout/meaning.ts";
import { hex16 } from "../../dissectors/notation.ts";
import type { Severity } from "../../dissectors/output/json-types.ts";
import { ABSENT } from "../../dissectors/packet.ts";
import type { AttributeValue, AttributeValues } from "../devices/attribute-values.ts";
import type { Device } from "../devices/device.ts";
import type { Check, Facts, FindingKind, Occurrence } from "./rule.ts";

/** Values this close together describe one state. A device that changes two may report them one by one. */
const TOGETHER_S = 10;

/** An attribute as it stood in one frame. */
export interface CitedValue {
  attribute: AttributeValue;
  frame: number;
}

export interface ValueViolation {
  device: Device;
  /** `{0}`, `{1}`… stand for the values, each as its name and value. The first is the one at fault. */
  text: string;
  values: CitedValue[];
}

/** A constraint on values that change, which holds only among values of one moment. */
export interface Constraint {
  /** The attributes that it needs, in the order of `text` and `isBroken`. The first two must have been heard together. */
  ids: number[];
  text: string;
  isBroken(...raws: number[]): boolean;
  /** Set when the second attribute is a constant of the product, and so may have been heard at any time. */
  againstConstant?: true;
}

export const lastValue = (attribute: AttributeValue): CitedValue => ({ attribute, frame: attribute.frame });

/** Holds a device's values against the constraints of their cluster whenever they change. */
export function checkConstraints(
  facts: Facts,
  kind: FindingKind,
  byCluster: ReadonlyMap<number, Constraint[]>,
  isExcused?: (constraint: Constraint, values: AttributeValues, endpoint: number) => boolean,
): Check {
  const violations = new Map<string, ValueViolation & { at: number }>();
  return {
    hearValues({ aps: { cluster, sourceEndpoint: endpoint }, zcl }, device): void {
      const constraints = byCluster.get(cluster);
      if (constraints === undefined || zcl.manufacturer !== ABSENT) return;
      const { now } = facts.clock;
      for (const constraint of constraints) {
        const { ids, text, againstConstant } = constraint;
        if (ids.some((id) => device.values.numeric(endpoint, cluster, id) === undefined)) continue;
        const attributes = ids.flatMap((id) => device.values.numeric(endpoint, cluster, id) ?? []);
        const key = [device.node.id, endpoint, cluster, constraints.indexOf(constraint)].join();
        const earlier = violations.get(key);
        if (isExcused?.(constraint, device.values, endpoint)) violations.delete(key);
        else if (!constraint.isBroken(...attributes.map(({ raw }) => raw))) {
          if (earlier && now - earlier.at <= TOGETHER_S) violations.delete(key);
        } else if (!earlier && (againstConstant || attributes.slice(0, 2).every(({ at }) => now - at <= TOGETHER_S)))
          violations.set(key, { device, text, values: attributes.map(lastValue), at: now });
      }
    },
    find: () => Array.from(violations.values(), (violation) => valueOccurrence(facts, kind, violation)),
  };
}

/** For a kind that has one severity. */
export function valueOccurrence(
  { capture }: Facts,
  kind: FindingKind,
  { device, text, values }: ValueViolation,
): Occurrence {
  const spell = ({ attribute, frame }: CitedValue): string => {
    const record = attribute.decode(capture, frame);
    return record ? `${record.id.name ?? hex16(attribute.id)} (${describe(record.value)})` : hex16(attribute.id);
  };
  const [{ attribute, frame }] = values;
  return {
    kind,
    severity: kind.severity as Severity,
    frame,
    device: device.node,
    group: [attribute.endpoint, attribute.cluster, ...values.map((value) => value.attribute.id)].join(),
    explain: (label) => ({
      what: `${capture.definitions.clusterName(attribute.cluster)} on ${label(device.node)}: ${text.replace(/\{(\d)\}/g, (_, index) => spell(values[index]))}.`,
      evidence: "The device itself gave or accepted these values.",
      related: [...new Set(values.map((value) => value.frame))].filter((other) => other !== frame),
    }),
  };
}
