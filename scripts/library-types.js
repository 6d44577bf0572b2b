// The library's types are the declarations that the command line's JSON is made by, so the two cannot drift apart.
// TypeScript writes those of the whole engine; only what the library's exports lead to is kept.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, posix } from "node:path";
import { parse } from "@babel/parser";
import { inProject } from "./freshness.js";

const ENTRY = "main/library.ts";

/** The names of the types and constants that a piece of syntax refers to. */
function namesUsedBy(node) {
  if (typeof node !== "object" || node === null) return [];
  const reference =
    node.typeName ?? node.exprName ?? (node.type === "TSExpressionWithTypeArguments" && node.expression);
  return [...(reference?.name ? [reference.name] : []), ...Object.values(node).flatMap(namesUsedBy)];
}

/** Each name that an import or a re-export takes from another module: as it is there, and as it is here. */
function namesTakenBy({ type, specifiers }, readSource) {
  if (type === "ImportDeclaration") return specifiers.map(({ imported, local }) => [imported?.name, local.name]);
  if (specifiers) return specifiers.map(({ local, exported }) => [local.name, exported.name]);
  return [...readSource()].flatMap(([name, { isExported }]) => (isExported ? [[name, name]] : []));
}

/** By name, with "export " before a re-export's: a declaration's text and what it uses, or where an imported name comes from. */
function readModule(folder, path) {
  const text = readFileSync(join(folder, path.replace(/\.ts$/, ".d.ts")), "utf8");
  const { program } = parse(text, { sourceType: "module", plugins: [["typescript", { dts: true }]] });
  const entries = new Map();
  for (const statement of program.body) {
    const from = statement.source?.value;
    const source = from && posix.join(posix.dirname(path), from);
    const exported = statement.type !== "ImportDeclaration";
    for (const [theirs, ours] of from ? namesTakenBy(statement, () => readModule(folder, source)) : []) {
      const specifier = `{ ${theirs === ours ? ours : `${theirs} as ${ours}`} }`;
      const line = `${exported ? "export" : "import"} type ${specifier} from "${from.replace(/\.ts$/, ".cjs")}";`;
      const leadsTo = [[source, `export ${theirs}`]];
      entries.set(exported ? `export ${ours}` : ours, { text: line, leadsTo, isExported: exported });
    }
    const declaration = statement.declaration ?? statement;
    const name = (declaration.declarations?.[0] ?? declaration).id?.name;
    if (name === undefined) continue;
    entries.set(name, {
      text: text.slice(statement.leadingComments?.at(-1).start ?? statement.start, statement.end),
      leadsTo: namesUsedBy(declaration).map((used) => [path, used]),
      isExported: declaration !== statement,
      isClass: declaration.type === "ClassDeclaration",
    });
  }
  return entries;
}

export function writeLibraryTypes() {
  const folder = mkdtempSync(join(tmpdir(), "zigscope-types-"));
  const modules = new Map();
  const moduleAt = (path) => modules.get(path) ?? modules.set(path, readModule(folder, path)).get(path);
  const keep = (path, name) => {
    const entry = moduleAt(path).get(name) ?? moduleAt(path).get(name.replace("export ", ""));
    // A name that the module lacks is JavaScript's own, or a type parameter.
    if (entry === undefined || entry.isKept) return;
    if (entry.isClass)
      throw new Error(`The library's types lead to the class ${name} of ${path}, which is no plain data.`);
    entry.isKept = true;
    for (const next of entry.leadsTo) keep(...next);
  };
  try {
    const compiler = [inProject("node_modules/typescript/bin/tsc"), "--project", inProject("tsconfig.library.json")];
    execFileSync(process.execPath, [...compiler, "--outDir", folder], { stdio: "inherit" });
    for (const [name, { isExported }] of moduleAt(ENTRY)) if (isExported) keep(ENTRY, name);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }

  rmSync(inProject("dist/types"), { recursive: true, force: true });
  for (const [path, entries] of modules) {
    // The library is CommonJS, and under `--module node16` its types must say so.
    const file = inProject(`dist/types/${path.replace(/\.ts$/, ".d.cts")}`);
    const kept = [...entries.values()].flatMap(({ text, isKept }) => (isKept ? text : []));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, [...kept, "export {};\n"].join("\n"));
  }
}
