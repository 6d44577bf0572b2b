import type { Field, FieldValue } from "../../dissectors/field.ts";
import { bytesOfHex } from "../../dissectors/notation.ts";
import { type Operand, textOf } from "./operand.ts";
import { compilePattern, orderOf, relate, viewContains } from "./relations.ts";
import type { Condition, Quantifier, Term } from "./syntax.ts";
import type { Terms } from "./terms.ts";

/** Whether the frame being tested passes. */
export type Test = () => boolean;

type Accept = (value: FieldValue) => boolean;
type ConditionOf<Type extends Condition["type"]> = Extract<Condition, { type: Type }>;

export function compileCondition(condition: Condition, terms: Terms): Test {
  switch (condition.type) {
    case "!": {
      const test = compileCondition(condition.of, terms);
      return () => !test();
    }
    case "present":
      return presence(condition.term, terms);
    case "relation":
      return relation(condition, terms);
    case "in":
      return membership(condition, terms);
    default:
      return joined(
        condition.type,
        condition.parts.map((part) => compileCondition(part, terms)),
      );
  }
}

/** Halving keeps the calls shallow however many parts there are. */
function joined(operator: "&&" | "||" | "^^", tests: Test[]): Test {
  if (tests.length === 1) return tests[0];
  const first = joined(operator, tests.slice(0, tests.length >> 1));
  const second = joined(operator, tests.slice(tests.length >> 1));
  if (operator === "&&") return () => first() && second();
  return operator === "||" ? () => first() || second() : () => first() !== second();
}

/** Neither holds for a field that is absent. */
function quantified(quantifier: Quantifier, { read }: Operand, accept: Accept): Test {
  const decisive = quantifier === "any";
  return () => {
    const { values, count } = read();
    for (let index = 0; index < count; index++) if (accept(values[index]) === decisive) return decisive;
    return !decisive && count > 0;
  };
}

/** A field need only be there, but a calculation must not come to zero, nor a slice to nothing. */
function presence(term: Term, terms: Terms): Test {
  if (term.type === "word") return terms.presence(term);
  const operand = terms.operand(term);
  if (term.type === "slice" || operand.field.kind === "text")
    return quantified("any", operand, (value) => value !== "");
  return quantified("any", operand, (value) => (typeof value === "number" ? value !== 0 : /[^0]/.test(value)));
}

function comparable(operand: Operand, term: Term, terms: Terms): Operand {
  const { kind, name } = operand.field;
  if (kind === "protocol") terms.fail(term, `${name} has no value: write it alone to find the frames that have it`);
  return operand;
}

function relation(condition: ConditionOf<"relation">, terms: Terms): Test {
  const { relation: name, quantifier = name === "!=" || name === "===" ? "all" : "any" } = condition;
  const swapped = terms.isConstant(condition.left) && !terms.isConstant(condition.right);
  const fieldTerm = swapped && name !== "matches" ? condition.right : condition.left;
  const otherTerm = fieldTerm === condition.left ? condition.right : condition.left;
  const operand = comparable(terms.operand(fieldTerm), fieldTerm, terms);
  let { field } = operand;

  if (name === "contains" || name === "matches") {
    if (field.kind !== "text" && field.kind !== "bytes") {
      const advice = field.kind === "ieee" ? `slice it, as in ${field.name}[0:3], or use` : "use";
      terms.fail(fieldTerm, `${name} needs text or bytes: ${advice} string(${field.name})`);
    }
    if (name === "matches") return matching(quantifier, operand, otherTerm, terms);
    field = { ...field, values: undefined };
  }

  const inOrder = relate(name, field);
  const holds = swapped ? (value: FieldValue, other: FieldValue): boolean => inOrder(other, value) : inOrder;
  if (!terms.isConstant(otherTerm)) {
    const { read } = terms.alike(otherTerm, field);
    return quantified(quantifier, operand, against(quantifier, read, holds));
  }

  const constant = terms.constant(otherTerm, field);
  const { read, view } = operand;
  if (name === "==" && quantifier === "any") {
    return () => {
      const { values, count } = read();
      for (let index = 0; index < count; index++) if (values[index] === constant) return true;
      return false;
    };
  }
  if (name === "contains" && view && !swapped) {
    const part = bytesOfHex(textOf(constant));
    return () => {
      const whole = view();
      return whole !== undefined && viewContains(whole, part);
    };
  }
  return quantified(quantifier, operand, (value) => holds(value, constant));
}

function against(
  quantifier: Quantifier,
  read: Operand["read"],
  holds: (value: FieldValue, other: FieldValue) => boolean,
): Accept {
  const decisive = quantifier === "any";
  return (value) => {
    const { values, count } = read();
    for (let index = 0; index < count; index++) if (holds(value, values[index]) === decisive) return decisive;
    return !decisive && count > 0;
  };
}

/** A character for each byte, so that `\x88` in a pattern means that byte. */
function latin1(bytes: Uint8Array, start = 0, end = bytes.length): string {
  return Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, end));
}

function matching(quantifier: Quantifier, operand: Operand, pattern: Term, terms: Terms): Test {
  if (pattern.type !== "string") return terms.fail(pattern, "matches takes a pattern in double quotes");
  const isText = operand.field.kind === "text";
  const test = compilePattern(isText ? pattern.text : latin1(bytesOfHex(pattern.bytes)));
  if (typeof test === "string") return terms.fail(pattern, test);
  const { view } = operand;
  if (view === undefined)
    return quantified(quantifier, operand, (value) => test(isText ? textOf(value) : latin1(bytesOfHex(textOf(value)))));
  return () => {
    const whole = view();
    return whole !== undefined && test(latin1(whole.bytes, whole.start, whole.end));
  };
}

function membership({ left, members, quantifier = "any" }: ConditionOf<"in">, terms: Terms): Test {
  const operand = comparable(terms.operand(left), left, terms);
  const { field } = operand;
  const constants = new Set<FieldValue>();
  const others: Accept[] = [];
  for (const { low, high } of members) {
    if (high !== undefined) others.push(inRange(low, high, field, terms));
    else if (terms.isConstant(low)) constants.add(terms.constant(low, field));
    else others.push(against("any", terms.alike(low, field).read, relate("==", field)));
  }
  return quantified(quantifier, operand, (value) => {
    for (const accept of others) if (accept(value)) return true;
    return constants.has(value);
  });
}

function inRange(low: Term, high: Term, field: Field, terms: Terms): Accept {
  if (!terms.isConstant(low) || !terms.isConstant(high)) {
    const fromLow = against("any", terms.alike(low, field).read, relate(">=", field));
    const toHigh = against("any", terms.alike(high, field).read, relate("<=", field));
    return (value) => fromLow(value) && toHigh(value);
  }
  const [first, last] = [terms.constant(low, field), terms.constant(high, field)];
  const order = orderOf(field);
  return (value) => order(value, first) >= 0 && order(value, last) <= 0;
}
