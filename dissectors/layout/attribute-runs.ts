import type { AttributeDefinition } from "../define.ts";

const LAST_ID = 0xffff;

/** Lists a table's attributes by id, with each one that has `repeat` written out as its whole run. */
export function expandAttributes(table: Record<number, AttributeDefinition> = {}): Map<number, AttributeDefinition> {
  const attributes = new Map<number, AttributeDefinition>();
  for (const [id, definition] of Object.entries(table)) addRun(attributes, Number(id), definition);
  return attributes;
}

function addRun(attributes: Map<number, AttributeDefinition>, firstId: number, definition: AttributeDefinition): void {
  const [counter, ...inner] = definition.repeat ?? [];
  if (counter === undefined) {
    attributes.set(firstId, definition);
    return;
  }
  const { from, to, step = 1 } = counter;
  for (let number = from, id = firstId; number <= to && id <= LAST_ID; number++, id += Math.max(step, 1)) {
    addRun(attributes, id, { ...definition, name: definition.name.replace("#", String(number)), repeat: inner });
  }
}
