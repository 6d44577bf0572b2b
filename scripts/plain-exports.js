// A bundler plugin. CommonJS chunks export through getters, which V8 calls at each use: millions of times for a
// constant of the dissectors. A binding that cannot change needs none.
import { parseAst } from "vite";

/** Never a `let` or a `var`. A function counts, since TypeScript refuses an assignment to one. */
function constantsDeclaredBy(statement) {
  if (statement.type === "FunctionDeclaration") return [statement.id.name];
  return statement.kind === "const" ? statement.declarations.flatMap(({ id }) => id.name ?? []) : [];
}

/** The two names in `Object.defineProperty(exports, "name", { enumerable: true, get() { return local; } })`. */
function exportedBy({ expression: call }) {
  if (call?.callee?.object?.name !== "Object" || call.callee.property.name !== "defineProperty") return undefined;
  const [target, name, descriptor] = call.arguments;
  const [first] = descriptor.properties?.find(({ key }) => key?.name === "get")?.value.body?.body ?? [];
  const isPlain = target.name === "exports" && typeof name.value === "string" && first?.type === "ReturnStatement";
  return isPlain ? { name: name.value, local: first.argument?.name } : undefined;
}

export function withPlainExports(code) {
  // Only those declared so far, as a constant has no value before its declaration.
  const constants = new Set();
  let result = "";
  let copied = 0;
  for (const statement of parseAst(code).body) {
    for (const name of constantsDeclaredBy(statement)) constants.add(name);
    const exported = exportedBy(statement);
    if (!constants.has(exported?.local)) continue;
    result += `${code.slice(copied, statement.start)}exports[${JSON.stringify(exported.name)}] = ${exported.local};`;
    copied = statement.end;
  }
  return result + code.slice(copied);
}

export const plainExports = () => ({ name: "plain-exports", renderChunk: withPlainExports });
