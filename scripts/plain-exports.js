// A bundler plugin. CommonJS chunks export through getters, which V8 calls at each use: millions of times for a
// constant of the dissectors. A binding that cannot change needs none.
const GETTER =
  /Object\.defineProperty\(exports, "([\w$]+)", \{\s*enumerable: true,\s*get: function ?\(\) \{\s*return ([\w$]+);\s*\}\s*\}\);/g;

export function plainExports() {
  return {
    name: "plain-exports",
    renderChunk(code) {
      const variables = new Set(Array.from(code.matchAll(/^let ([\w$]+)/gm), ([, name]) => name));
      return code.replace(GETTER, (getter, name, local) =>
        variables.has(local) ? getter : `exports.${name} = ${local};`,
      );
    },
  };
}
