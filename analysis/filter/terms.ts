import { type Field, type FieldKind, type FieldValue, makeField } from "../../dissectors/field.ts";
import { hexOf } from "../../dissectors/notation.ts";
import { arithmetic, type Calculation, maskBytes, sliceOf } from "./calculations.ts";
import { constantOf, KIND_NAMES, Mismatch } from "./constants.ts";
import { Slot } from "./fields/field-reader.ts";
import type { FilterFields } from "./filter-fields.ts";
import { isNumeric, magnitudeOf, type Operand, textOf } from "./operand.ts";
import { failIn } from "./parser.ts";
import type { Fail } from "./quoted.ts";
import { isLiteral, type Term } from "./syntax.ts";

type TermOf<Type extends Term["type"]> = Extract<Term, { type: Type }>;

export const FUNCTIONS = {
  len: "The length in bytes",
  count: "How many times a field occurs in the frame",
  lower: "Text in lower case",
  upper: "Text in upper case",
  string: "A number or an address as text",
  abs: "A number without its sign",
  min: "The least of its parameters",
  max: "The greatest of its parameters",
};

const NUMBER = makeField("arithmetic", "", "number");

const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

/** Turns the terms of one filter into operands. */
export class Terms {
  readonly fail: Fail;
  readonly #text: string;
  readonly #fields: FilterFields;

  constructor(text: string, fields: FilterFields) {
    this.fail = failIn(text);
    this.#text = text;
    this.#fields = fields;
  }

  /** Whether it has no field in it. */
  isConstant(term: Term): boolean {
    if (term.type === "word") return !this.#fields.has(term.text);
    if (term.type === "arithmetic") return this.isConstant(term.left) && this.isConstant(term.right);
    return term.type === "negative" ? this.isConstant(term.of) : isLiteral(term);
  }

  /** The value of a term that `isConstant`, as one of `field`. */
  constant(term: Term, field: Field): FieldValue {
    if (!isLiteral(term)) {
      if (!isNumeric(field)) this.fail(term, `${field.name} takes ${KIND_NAMES[field.kind]}, not a calculation`);
      const { values, count } = this.operand(term, { ...NUMBER, unit: field.unit }).read();
      return count > 0 ? values[0] : this.fail(term, "this divides by zero");
    }
    // A bare word may stand for text, but one with dots in it was meant as a field.
    const isName = term.type === "word" && /^[a-z][\w-]*\.[a-z_]/i.test(term.text);
    const value = constantOf(term, field);
    if (isName && (value instanceof Mismatch || field.kind === "text")) this.#unknownField(term);
    return value instanceof Mismatch ? this.fail(term, value.reason) : value;
  }

  /** A literal is allowed only where `beside` gives it a type. */
  operand(term: Term, beside?: Field): Operand {
    switch (term.type) {
      case "slice":
        return this.#slice(term);
      case "call":
        return this.#call(term);
      case "negative": {
        const of = this.#numeric(term.of, beside);
        const subtract = arithmetic("-", true);
        return mapped(this.#describe(term, "number", of.field), of, (value) => subtract(0, value));
      }
      case "arithmetic":
        return this.#arithmetic(term, beside);
      default: {
        if (!this.isConstant(term)) return this.#fields.operand(term.text);
        if (beside === undefined) return this.#unknownField(term);
        const values = { values: [this.constant(term, beside)], count: 1 };
        return { field: beside, read: () => values };
      }
    }
  }

  presence(term: TermOf<"word">): () => boolean {
    return this.isConstant(term) ? this.#unknownField(term) : this.#fields.presence(term.text);
  }

  /** Two operands of one kind, of which one may be a constant. */
  #pair(left: Term, right: Term, beside: Field | undefined): [Operand, Operand] {
    // What is added to a field or masks it need not be one of its values.
    const loosen = (field: Field): Field => (isNumeric(field) ? { ...NUMBER, name: field.name } : field);
    const swap = this.isConstant(left) && !this.isConstant(right);
    const first = swap ? this.operand(right) : this.operand(left, beside && loosen(beside));
    const second = this.alike(swap ? left : right, loosen(first.field));
    return swap ? [second, first] : [first, second];
  }

  alike(term: Term, field: Field): Operand {
    const operand = this.operand(term, field);
    const { kind, name } = operand.field;
    if (kind !== field.kind && !(isNumeric(field) && isNumeric(operand.field)))
      this.fail(term, `${field.name} is ${KIND_NAMES[field.kind]}, but ${name} is ${KIND_NAMES[kind]}`);
    return operand;
  }

  #unknownField(term: TermOf<"word" | "string" | "character">): never {
    if (term.type !== "word" || /^-?\d/.test(term.text))
      return this.fail(term, `expected a field, not the value ${this.#text.slice(term.start, term.end)}`);
    return this.fail(term, `there is no field ${term.text}`, this.#fields.nearest(term.text));
  }

  #describe({ start, end }: Term, kind: FieldKind, like?: Field): Field {
    const name = this.#text.slice(start, end);
    return makeField(name, name, like?.kind === "time" || like?.kind === "duration" ? like.kind : kind, {
      unit: like?.unit,
      values: like?.values,
    });
  }

  #numeric(term: Term, beside?: Field): Operand {
    const operand = this.operand(term, beside);
    return isNumeric(operand.field) ? operand : this.fail(term, `${operand.field.name} is not a number`);
  }

  #slice(term: TermOf<"slice">): Operand {
    const { ranges } = term;
    const of = this.operand(term.of);
    const { kind, name } = of.field;
    const field = this.#describe(term, "bytes");
    if (isNumeric(of.field) || kind === "protocol")
      this.fail(term.of, `${name} is ${KIND_NAMES[kind]}, which cannot be sliced`);
    const { view } = of;
    if (view) {
      let bytes: Uint8Array;
      let offset = 0;
      const cut = (start: number, end: number): string => hexOf(bytes, offset + start, offset + end);
      return computed(field, (add) => {
        const whole = view();
        if (whole === undefined) return;
        bytes = whole.bytes;
        offset = whole.start;
        add(sliceOf(ranges, whole.end - offset, cut));
      });
    }
    return mapped(field, of, (value) => {
      const hex = kind === "text" ? hexOf(utf8(textOf(value))) : textOf(value).replaceAll(":", "");
      return sliceOf(ranges, hex.length >> 1, (start, end) => hex.slice(2 * start, 2 * end));
    });
  }

  #arithmetic(term: TermOf<"arithmetic">, beside: Field | undefined): Operand {
    const { operator } = term;
    const [left, right] = this.#pair(term.left, term.right, beside);
    if (operator === "&" && left.field.kind === "bytes")
      return combined(this.#describe(term, "bytes"), left, right, maskBytes);
    if (!isNumeric(left.field)) this.fail(term, `${operator} needs numbers, not ${KIND_NAMES[left.field.kind]}`);
    const like = this.isConstant(term.left) ? (this.isConstant(term.right) ? beside : right.field) : left.field;
    const exact = [like, right.field].some((field) => field?.unit !== undefined || field?.kind === "duration");
    return combined(this.#describe(term, "number", like), left, right, arithmetic(operator, exact));
  }

  #call(term: TermOf<"call">): Operand {
    const { name, parameters, start } = term;
    if (!Object.hasOwn(FUNCTIONS, name)) {
      const known = Object.keys(FUNCTIONS).join(", ");
      this.fail({ start, end: start + name.length }, `there is no function ${name}: there are ${known}`);
    }
    if (name === "min" || name === "max") return this.#extreme(term);
    if (parameters.length > 1) this.fail(parameters[1], `${name} takes one parameter`);
    const of = name === "abs" ? this.#numeric(parameters[0]) : this.operand(parameters[0]);
    const { kind } = of.field;
    const number = this.#describe(term, "number");
    const text = this.#describe(term, "text");
    const refuse = (): never => this.fail(parameters[0], `${name} cannot take ${KIND_NAMES[kind]}`);

    switch (name) {
      case "count":
        // Wireshark has no count for a field that is absent, rather than 0.
        return computed(number, (add) => {
          const { count } = of.read();
          if (count > 0) add(count);
        });
      case "len":
        return mapped(number, of, sizeIn(of.field) ?? refuse());
      case "abs":
        return mapped(this.#describe(term, "number", of.field), of, (value) =>
          typeof value === "number" ? Math.abs(value) : value.replace(/^-/, ""),
        );
      case "string":
        if (kind === "protocol") refuse();
        return mapped(text, of, (value) => (kind === "bytes" ? textOf(value).replace(/..(?!$)/g, "$&:") : `${value}`));
      default:
        if (kind !== "text") refuse();
        return mapped(text, of, (value) => textOf(value)[name === "lower" ? "toLowerCase" : "toUpperCase"]());
    }
  }

  #extreme(term: TermOf<"call">): Operand {
    const { parameters, name } = term;
    const { field } = this.#numeric(parameters.find((parameter) => !this.isConstant(parameter)) ?? parameters[0]);
    const operands = parameters.map((parameter) => this.alike(parameter, field));
    return computed(this.#describe(term, "number", field), (add) => {
      let best: FieldValue | undefined;
      for (const operand of operands) {
        const { values, count } = operand.read();
        for (let index = 0; index < count; index++) {
          if (best === undefined || magnitudeOf(values[index]) > magnitudeOf(best) === (name === "max"))
            best = values[index];
        }
      }
      if (best !== undefined) add(best);
    });
  }
}

function sizeIn({ kind, digits }: Field): ((value: FieldValue) => number) | undefined {
  if (kind === "text") return (value) => utf8(textOf(value)).length;
  if (kind === "bytes") return (value) => textOf(value).length >> 1;
  if (kind === "ieee") return () => 8;
  return digits > 0 ? () => digits / 2 : undefined;
}

function computed(field: Field, fill: (add: (value: FieldValue) => void) => void): Operand {
  const slot = new Slot(field);
  return {
    field,
    read(): Slot {
      slot.count = 0;
      fill(slot.add);
      return slot;
    },
  };
}

function mapped(field: Field, of: Operand, map: (value: FieldValue) => FieldValue | undefined): Operand {
  return computed(field, (add) => {
    const { values, count } = of.read();
    for (let index = 0; index < count; index++) {
      const result = map(values[index]);
      if (result !== undefined) add(result);
    }
  });
}

/** Bounds what a chain of operators on repeated fields can multiply to. */
const MOST_RESULTS = 4096;

function combined(field: Field, left: Operand, right: Operand, calculate: Calculation): Operand {
  return computed(field, (add) => {
    const lefts = left.read();
    const rights = right.read();
    for (let first = 0; first < lefts.count && first * rights.count < MOST_RESULTS; first++) {
      for (let second = 0; second < rights.count; second++) {
        const result = calculate(lefts.values[first], rights.values[second]);
        if (result !== undefined) add(result);
      }
    }
  });
}
