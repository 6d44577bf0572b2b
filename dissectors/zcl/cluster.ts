import type { AttributeDefinition, ClusterDefinition, VendorScope } from "../define.ts";
import { expandAttributes } from "../layout/attribute-runs.ts";
import { snakeCase } from "../layout/naming.ts";
import { Command, childName, type Origin, Shape } from "../layout/shape.ts";

export class Attribute {
  readonly id: number;
  readonly name: string;
  readonly shape: Shape;
  /** A difference between two of its values: the same unit and scale, and nothing else. */
  readonly changeShape: Shape;
  readonly isPlaceholder: boolean;
  readonly origin: Origin | undefined;

  constructor(id: number, definition: AttributeDefinition, parent: string, origin: Origin | undefined) {
    const { name, type, unit, scale, factors, logarithmic } = definition;
    this.id = id;
    this.name = name;
    this.isPlaceholder = definition.placeholder === true;
    this.origin = this.isPlaceholder ? undefined : origin;
    this.shape = new Shape("value", { ...definition, label: name }, childName(parent, name));
    this.changeShape = new Shape("change", {
      type,
      label: "Reportable change",
      ...(logarithmic ? {} : { unit, scale, factors }),
    });
  }
}

/** Enough of a definition to find it by. */
export interface ListedCluster {
  id: number;
  name: string;
  load(): ClusterDefinition;
}

export const listed = (definition: ClusterDefinition): ListedCluster => ({
  id: definition.id,
  name: definition.name,
  load: () => definition,
});

/** Which frames a vendor's definition is for. */
interface Scope {
  codes: number[] | undefined;
  models: RegExp | undefined;
  guess: boolean;
}

function scopeOf({ codes, models, guess }: VendorScope): Scope {
  const patterns = models?.map((model) =>
    model
      .split(/\*+/)
      .map((part) => part.replace(/[^\w ]/g, "\\$&"))
      .join(".*"),
  );
  return { codes, models: patterns && new RegExp(`^(?:${patterns.join("|")})$`, "i"), guess: guess === true };
}

/** A definition made ready for reading, each part on first use. */
export class Cluster {
  readonly definition: ClusterDefinition;
  readonly id: number;
  /** Undefined for a standard cluster. */
  readonly scope: Scope | undefined;
  /** The filter field that is present in its frames, and the prefix of all its others. */
  readonly filterName: string;
  readonly origin: Origin | undefined;
  /** The server's, then the client's. */
  readonly #tables: Map<number, AttributeDefinition>[];
  readonly #attributes = new Map<number, Attribute>();
  readonly #commands = new Map<number, Command>();

  constructor(definition: ClusterDefinition, origin?: Origin) {
    this.origin = origin;
    this.definition = definition;
    this.filterName = `zcl.${snakeCase(definition.name)}`;
    this.#tables = [expandAttributes(definition.attributes), expandAttributes(definition.clientAttributes)];
    this.id = definition.id;
    this.scope = definition.vendor && scopeOf(definition.vendor);
  }

  attribute(id: number, ofClient: boolean): Attribute | undefined {
    const side = ofClient ? 1 : 0;
    let attribute = this.#attributes.get(2 * id + side);
    if (attribute === undefined) {
      const definition = this.#tables[side].get(id);
      if (definition === undefined) return undefined;
      attribute = new Attribute(id, definition, this.filterName, this.origin);
      this.#attributes.set(2 * id + side, attribute);
    }
    return attribute;
  }

  command(id: number, toClient: boolean): Command | undefined {
    const key = 2 * id + (toClient ? 1 : 0);
    let command = this.#commands.get(key);
    if (command === undefined) {
      const definition = (toClient ? this.definition.toClient : this.definition.toServer)?.[id];
      if (definition === undefined) return undefined;
      command = new Command(id, definition, this.filterName);
      command.origin = this.origin;
      this.#commands.set(key, command);
    }
    return command;
  }

  get attributes(): Attribute[] {
    return this.#tables.flatMap((table, side) =>
      [...table.keys()].flatMap((id) => this.attribute(id, side === 1) ?? []),
    );
  }

  get commands(): Command[] {
    const { toServer = {}, toClient = {} } = this.definition;
    return [toServer, toClient].flatMap((table, side) =>
      Object.keys(table).flatMap((id) => this.command(Number(id), side === 1) ?? []),
    );
  }
}
