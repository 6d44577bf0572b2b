// Definitions are plain data in whatever form is easiest to write. A shape is one field of them made ready for
// reading. They are made on first use, so that clusters which a capture lacks cost nothing.
import type {
  BitsDefinition,
  CommandDefinition,
  Condition,
  FieldDefinition,
  Fields,
  Meaning,
  Names,
  Quantity,
} from "../define.ts";
import type { Field } from "../field.ts";
import { GPD_COMMAND_NAMES } from "../green-power/commands.ts";
import { GPD_DEVICES } from "../green-power/commissioning.ts";
import { MANUFACTURERS } from "../names/manufacturers.ts";
import { PROFILES } from "../names/profiles.ts";
import { ZCL_STATUSES } from "../zcl/statuses.ts";
import { ZDP_STATUSES } from "../zdp/statuses.ts";
import { DATA_TYPE_NAMES, type DataType, TYPE } from "./data-types.ts";
import { labelOf, snakeCase } from "./naming.ts";

const NAME_TABLES: Record<string, Names | undefined> = {
  status: ZCL_STATUSES,
  zdpStatus: ZDP_STATUSES,
  manufacturer: MANUFACTURERS,
  profile: PROFILES,
  gpdCommand: GPD_COMMAND_NAMES,
  gpdDevice: GPD_DEVICES,
};
const ID_TABLES = new Set(["cluster", "manufacturer", "profile", "deviceType"]);

export interface BitsShape {
  label: string;
  /** The lowest bit, and how many. */
  first: number;
  width: number;
  values: Names | undefined;
  isCapability: boolean;
  name: string | undefined;
  alias: string | undefined;
}

/** Where a definition came from that is not the standard's. */
export interface Origin {
  text: string;
  /** It was derived from the community's converters, and specifies nothing. */
  isCatalogue: boolean;
}

export class Shape {
  readonly key: string;
  readonly label: string;
  /** Its filter field, in real units. */
  readonly name: string | undefined;
  /** Wireshark's field for its raw value. */
  readonly alias: string | undefined;
  readonly definition: FieldDefinition;
  readonly kind: FieldDefinition["type"];
  /** Undefined when `kind` is no ZCL data type. */
  readonly type: DataType | undefined;
  readonly children: Shape[];
  readonly conditions: Condition[];
  readonly count: Quantity | undefined;
  readonly length: Quantity | undefined;
  readonly optional: boolean;
  readonly bigEndian: boolean;
  readonly codec: string | undefined;
  readonly values: Names | undefined;
  readonly bits: BitsShape[];
  readonly unit: string | undefined;
  readonly scale: number;
  readonly offset: number;
  readonly invalid: Meaning["invalid"];
  readonly factors: Meaning["factors"];
  readonly hex: boolean;
  readonly secret: boolean;
  readonly namesCluster: boolean;
  readonly namesDeviceType: boolean;
  /** Whether a value of it is a quantity that differs from its raw number, or has a unit. */
  readonly measures: boolean;
  readonly #entries = new Map<number, Shape>();

  constructor(key: string, definition: FieldDefinition, name?: string) {
    const { type, names, when } = definition;
    this.key = key;
    this.label = definition.label ?? labelOf(key);
    this.name = name;
    this.alias = definition.filter;
    this.definition = definition;
    this.kind = type;
    this.type = (TYPE as Record<string, DataType | undefined>)[type];
    this.children = shapesOf(definition.fields, name);
    this.conditions = when === undefined ? [] : [when].flat();
    this.count = definition.count;
    this.length = definition.length;
    this.optional = definition.optional === true;
    this.bigEndian = definition.bigEndian === true;
    this.codec = definition.codec;
    const table = type === "dataType" ? DATA_TYPE_NAMES : NAME_TABLES[names ?? ""];
    this.values = table && definition.values ? { ...table, ...definition.values } : (table ?? definition.values);
    this.bits = Object.entries(definition.bits ?? {})
      .map(([span, bits]) => bitsShape(span, bits, name))
      .sort((a, b) => a.first - b.first);
    this.unit = definition.unit;
    this.scale = definition.scale ?? 1;
    this.offset = definition.offset ?? 0;
    this.invalid = definition.invalid;
    this.factors = definition.factors;
    this.namesCluster = names === "cluster" || type === "clusterId";
    this.namesDeviceType = names === "deviceType";
    this.hex = definition.hex === true || ID_TABLES.has(names ?? "") || type === "clusterId" || type === "attribId";
    this.secret = definition.secret === true || type === "key128";
    this.measures =
      this.unit !== undefined ||
      this.scale !== 1 ||
      this.offset !== 0 ||
      this.factors !== undefined ||
      definition.logarithmic === true;
  }

  /** The shape of a numbered entry, or of a structure's member, that the definition names. */
  entry(id: number): Shape | undefined {
    const definition = this.definition.entries?.[id];
    if (definition === undefined) return undefined;
    let shape = this.#entries.get(id);
    if (shape === undefined) {
      shape = new Shape(
        "value",
        { ...definition, type: definition.type ?? "any", label: definition.name },
        childName(this.name, definition.name),
      );
      this.#entries.set(id, shape);
    }
    return shape;
  }
}

export function childName(parent: string | undefined, child: string): string | undefined {
  return parent && `${parent}.${snakeCase(child)}`;
}

function bitsShape(span: string, bits: string | BitsDefinition, parent: string | undefined): BitsShape {
  const [first, last = first] = span.split("-").map(Number);
  const { name: label, values, capability, filter }: BitsDefinition = typeof bits === "string" ? { name: bits } : bits;
  return {
    label,
    first,
    width: last - first + 1,
    values,
    isCapability: capability === true,
    name: childName(parent, label),
    alias: filter,
  };
}

function shapesOf(fields: Fields | undefined, parent?: string): Shape[] {
  return Object.entries(fields ?? {}).map(
    ([key, field]) => new Shape(key, typeof field === "string" ? { type: field } : field, childName(parent, key)),
  );
}

/** A command of any layer. */
export class Command {
  readonly id: number;
  readonly name: string;
  /** Such as `Mgmt_Lqi_req`, where the specification's name is unlike ours. */
  readonly specificationName: string | undefined;
  readonly definition: CommandDefinition;
  origin: Origin | undefined = undefined;
  readonly #parent: string | undefined;
  #filterName: string | undefined = undefined;
  #shapes: Shape[] | undefined = undefined;

  constructor(id: number, definition: CommandDefinition, parent?: string, specificationName?: string) {
    this.id = id;
    this.name = definition.name;
    this.specificationName = specificationName;
    this.definition = definition;
    this.#parent = parent;
  }

  /** The filter field that is present in its frames, and the prefix of its fields'. */
  get filterName(): string | undefined {
    this.#filterName ??= childName(this.#parent, this.name);
    return this.#filterName;
  }

  get shapes(): Shape[] {
    this.#shapes ??= shapesOf(this.definition.fields, this.filterName);
    return this.#shapes;
  }
}

/** The commands of all layers that have one table for them, for the catalogue of fields. */
export const LAYER_COMMANDS: Command[] = [];

/** A layer's commands by id. `idField` is given their names as its values. */
export function commandTable(
  idField: Field,
  definitions: Record<number, CommandDefinition>,
  parent?: string,
  specificationNames: Names = {},
): Map<number, Command> {
  const commands = Object.entries(definitions).map(
    ([id, definition]) => new Command(Number(id), definition, parent, specificationNames[Number(id)]),
  );
  idField.values = Object.fromEntries(commands.map(({ id, name }) => [id, name]));
  LAYER_COMMANDS.push(...commands);
  return new Map(commands.map((command) => [command.id, command]));
}

/** What follows the last field of a payload. */
export const SURPLUS = new Shape("surplus", { type: "bytes", label: "Surplus bytes" });
