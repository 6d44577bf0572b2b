// These files may come from anyone, so they are read as data and never run.

import { parse } from "@babel/parser";
import * as form from "../../dissectors/define.ts";
import { grouped } from "../../dissectors/notation.ts";
import { DefinitionError, FILE_START, MAX_FILE_LENGTH, type Place } from "./definition-error.ts";

type Statement = ReturnType<typeof parse>["program"]["body"][number];
type StatementOf<Type> = Extract<Statement, { type: Type }>;
type Expression = StatementOf<"ExpressionStatement">["expression"];
type ExpressionOf<Type> = Extract<Expression, { type: Type }>;
type Located = Pick<Statement, "loc">;

/** A few constants that use each other twice can stand for billions of values. */
const MAX_VALUES = 200_000;
const MAX_DEPTH = 40;

/** A value as a file writes it. */
export interface Written {
  value: unknown;
  place: Place;
  /** For a member of an object: where its key stands. */
  keyPlace?: Place;
  /** Those of an object or an array. */
  members?: Map<string, Written>;
  /** How many values it holds, and how deep, with each constant written out. */
  size: number;
  depth: number;
}

const HELPERS = new Map<string, unknown>(Object.entries(form));
const ONLY_DATA = "a dissector is read and never run, so it can hold only literals, constants and define.ts's helpers";

function placeOf({ loc }: Located): Place {
  if (!loc) return FILE_START;
  const { start, end } = loc;
  return { line: start.line, column: start.column + 1, endLine: end.line, endColumn: end.column + 1 };
}

/** `ArrowFunctionExpression` becomes `an arrow function`. */
function inWords({ type }: { type: string }): string {
  const words = type
    .replace("BinaryExpression", "Calculation")
    .replace(/^TS|Expression$/g, "")
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .toLowerCase();
  return `${/^[aeio]|^un/.test(words) ? "an" : "a"} ${words}`;
}

/** What the file exports by default. */
export function readLiterals(source: string, file: string): Written {
  if (source.length > MAX_FILE_LENGTH)
    throw new DefinitionError(file, FILE_START, "the file is over 1 MB, which is too long for a dissector");
  try {
    return new LiteralReader(file).read(parse(source, { sourceType: "module", plugins: ["typescript"] }).program.body);
  } catch (error) {
    if (error instanceof RangeError) throw new DefinitionError(file, FILE_START, "the file is nested too deeply");
    if (!(error instanceof SyntaxError)) throw error;
    const { line, column } = (error as SyntaxError & { loc: { line: number; column: number } }).loc;
    const place = { line, column: column + 1, endLine: line, endColumn: column + 2 };
    throw new DefinitionError(file, place, error.message.replace(/\.? \(\d+:\d+\)$/, ""));
  }
}

class LiteralReader {
  readonly #file: string;
  readonly #constants = new Map<string, Written>();
  readonly #helpers = new Map(HELPERS);
  #copied = 0;

  constructor(file: string) {
    this.#file = file;
  }

  read(statements: Statement[]): Written {
    let exported: Written | undefined;
    for (const statement of statements) if (statement.type === "ImportDeclaration") this.#import(statement);
    for (const statement of statements) {
      if (statement.type === "ExportDefaultDeclaration") exported = this.#value(statement.declaration as Expression);
      else this.#declare(statement);
    }
    if (exported !== undefined) return exported;
    throw new DefinitionError(this.#file, FILE_START, "the file has no `export default defineCluster({ … })`");
  }

  #fail(node: Located, reason: string): never {
    throw new DefinitionError(this.#file, placeOf(node), reason);
  }

  #refuse(node: Located & { type: string }): never {
    return this.#fail(node, `${inWords(node)} is not allowed: ${ONLY_DATA}`);
  }

  #import({ source, specifiers, importKind }: StatementOf<"ImportDeclaration">): void {
    if (!/(^|\/)define(\.[jt]s)?$/.test(source.value))
      this.#fail(source, 'a dissector can import only from "../define.ts"');
    for (const specifier of importKind === "type" ? [] : specifiers) {
      if (specifier.type !== "ImportSpecifier") this.#fail(specifier, "import helpers by name: { defineCluster }");
      if (specifier.importKind === "type") continue;
      const { imported, local } = specifier;
      const name = imported.type === "Identifier" ? imported.name : imported.value;
      if (!HELPERS.has(name))
        this.#fail(specifier, `define.ts has no helper ${name}: it has ${[...HELPERS.keys()].sort().join(", ")}`);
      this.#helpers.set(local.name, HELPERS.get(name));
    }
  }

  #declare(statement: Statement): void {
    switch (statement.type) {
      case "ImportDeclaration":
      case "EmptyStatement":
      case "TSTypeAliasDeclaration":
      case "TSInterfaceDeclaration":
        return;
      case "ExportNamedDeclaration":
        if (!statement.declaration) this.#refuse(statement);
        this.#declare(statement.declaration);
        return;
      case "VariableDeclaration":
        if (statement.kind !== "const") this.#fail(statement, `write const, not ${statement.kind}`);
        for (const { id, init } of statement.declarations) {
          if (id.type !== "Identifier" || !init) this.#fail(id, "a constant needs a plain name and a value");
          this.#constants.set(id.name, this.#value(init));
        }
        return;
      case "ExpressionStatement":
        this.#value(statement.expression);
        this.#fail(statement, "this has no effect: put `export default` before it");
        break;
      default:
        this.#refuse(statement);
    }
  }

  #value(node: Expression): Written {
    switch (node.type) {
      case "StringLiteral":
      case "NumericLiteral":
      case "BooleanLiteral":
        return this.#plain(node.value, node);
      case "TemplateLiteral":
        if (node.expressions.length > 0) this.#fail(node, `text cannot be put together: ${ONLY_DATA}`);
        return this.#plain(node.quasis[0].value.cooked, node);
      case "UnaryExpression":
        if (node.operator !== "-" || node.argument.type !== "NumericLiteral") this.#refuse(node);
        return this.#plain(-node.argument.value, node);
      case "TSAsExpression":
      case "TSSatisfiesExpression":
        return this.#value(node.expression);
      case "Identifier":
        return this.#named(node);
      case "CallExpression":
        return this.#call(node);
      case "ArrayExpression":
        return this.#array(node);
      case "ObjectExpression":
        return this.#object(node);
      default:
        return this.#refuse(node);
    }
  }

  /** A scalar, or one of the form's own constants. */
  #plain(value: unknown, node: Located): Written {
    if (typeof value !== "object" || value === null) return { value, place: placeOf(node), size: 1, depth: 0 };
    const members = Object.entries(value).map(([key, member]) => [key, this.#plain(member, node)] as const);
    return this.#holding(new Map(members), Array.isArray(value), node);
  }

  #named(node: ExpressionOf<"Identifier">): Written {
    const constant = this.#constants.get(node.name);
    if (constant) return constant;
    const helper = this.#helpers.get(node.name);
    if (typeof helper !== "object") this.#fail(node, `${node.name} is not a constant declared above`);
    return this.#plain(helper, node);
  }

  /** Each helper only gives a type to its argument. */
  #call(node: ExpressionOf<"CallExpression">): Written {
    const { callee, arguments: given } = node;
    const isHelper = callee.type === "Identifier" && !this.#constants.has(callee.name);
    if (!isHelper || typeof this.#helpers.get(callee.name) !== "function") this.#refuse(node);
    if (given.length !== 1) this.#fail(node, `${callee.name} takes one argument`);
    return this.#value(given[0] as Expression);
  }

  #spread(node: Expression, isArray: boolean): Map<string, Written> {
    const { value, members } = this.#value(node);
    if (members === undefined || Array.isArray(value) !== isArray)
      this.#fail(node, `only ${isArray ? "a list" : "an object"} can be spread here`);
    this.#copied += members.size;
    if (this.#copied > MAX_VALUES) this.#fail(node, "the file spreads too many values");
    return members;
  }

  #array(node: ExpressionOf<"ArrayExpression">): Written {
    const elements = node.elements.flatMap((element) => {
      if (element === null) return this.#fail(node, "the list has a comma too many");
      return element.type === "SpreadElement"
        ? [...this.#spread(element.argument, true).values()]
        : this.#value(element);
    });
    return this.#holding(new Map(elements.map((element, index) => [String(index), element])), true, node);
  }

  #object(node: ExpressionOf<"ObjectExpression">): Written {
    const members = new Map<string, Written>();
    const ownKeys = new Set<string>();
    for (const property of node.properties) {
      if (property.type === "ObjectMethod") this.#refuse(property);
      if (property.type === "SpreadElement") {
        for (const [key, member] of this.#spread(property.argument, false)) members.set(key, member);
        continue;
      }
      const key = this.#key(property.key as Expression, property.computed);
      if (ownKeys.has(key)) this.#fail(property.key, `the key ${key} is given twice`);
      ownKeys.add(key);
      members.set(key, { ...this.#value(property.value as Expression), keyPlace: placeOf(property.key) });
    }
    return this.#holding(members, false, node);
  }

  #key(node: Expression, computed: boolean): string {
    const key = node.type === "Identifier" && !computed ? node.name : this.#value(node).value;
    if (typeof key === "object") this.#fail(node, "a key is a name or a number");
    if (String(key) in Object.prototype) this.#fail(node, `${key} cannot be a key`);
    return String(key);
  }

  #holding(members: Map<string, Written>, isArray: boolean, node: Located): Written {
    const all = [...members.values()];
    const size = all.reduce((sum, member) => sum + member.size, 1);
    const depth = all.reduce((deepest, member) => Math.max(deepest, member.depth + 1), 1);
    if (size > MAX_VALUES) this.#fail(node, `this holds more than ${grouped(MAX_VALUES)} values`);
    if (depth > MAX_DEPTH) this.#fail(node, `this is nested more than ${MAX_DEPTH} deep`);
    const value = isArray
      ? all.map((member) => member.value)
      : Object.fromEntries([...members].map(([key, member]) => [key, member.value]));
    return { value, place: placeOf(node), members, size, depth };
  }
}
