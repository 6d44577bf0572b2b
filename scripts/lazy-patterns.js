// A bundler plugin. re2js is larger than all of the filter's own code, and only a filter with `matches` needs it.
const EAGER = /^let re2js = require\("re2js"\);$/m;
const LAZY = 'const re2js = { get RE2JS() { return require("re2js").RE2JS; } };';

export const lazyPatterns = () => ({ name: "lazy-patterns", renderChunk: (code) => code.replace(EAGER, LAZY) });
