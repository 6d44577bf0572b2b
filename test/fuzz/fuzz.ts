// npm run fuzz -- [--seconds N] [--seed N] [TARGET...]
// A crash is shrunk and saved under test/fixtures/crashes/, where `npm test` runs it from then on.
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Worker } from "node:worker_threads";
import { fuzz, shrink } from "./campaign.ts";
import { CRASHES, TARGETS } from "./targets.ts";

const LONGEST_RUN_MS = 5000;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: "string", default: "10" }, seed: { type: "string", default: String(Date.now() % 1e9) } },
});
const targets = TARGETS.filter(
  ({ name }) => positionals.length === 0 || positionals.some((part) => name.includes(part)),
);
if (targets.length === 0) throw new Error(`The targets are: ${TARGETS.map(({ name }) => name).join(", ")}`);

// A parser that loops for ever blocks this thread, so another watches it: [runs, target, input's length], the input.
const state = new Int32Array(new SharedArrayBuffer(12));
const current = new Uint8Array(new SharedArrayBuffer(65_536));
function watch() {
  const { writeFileSync, writeSync } = require("node:fs");
  const { state, current, paths, limit } = require("node:worker_threads").workerData;
  let seen = 0;
  setInterval(() => {
    if (state[0] > 0 && state[0] === seen) {
      writeFileSync(paths[state[1]], current.slice(0, state[2]));
      writeSync(2, `hang: ${paths[state[1]]}\n`);
      process.kill(process.pid, "SIGKILL");
    }
    seen = state[0];
  }, limit);
}
mkdirSync(CRASHES, { recursive: true });
const paths = targets.map(({ name }) => join(CRASHES, `${name}.hang-${values.seed}`));
new Worker(`(${watch})()`, {
  eval: true,
  execArgv: [],
  workerData: { state, current, paths, limit: LONGEST_RUN_MS },
}).unref();

console.log(`seed ${values.seed}`);
for (const [index, target] of targets.entries()) {
  let end: number | undefined;
  const { runs, outcomes, crashes } = await fuzz(target, Number(values.seed), (runs, input) => {
    state.set([runs + 1, index, input.length]);
    current.set(input);
    end ??= performance.now() + 1000 * Number(values.seconds);
    return performance.now() < end;
  });
  state[0] = 0;
  console.log(`${target.name.padEnd(20)} ${runs} inputs, ${outcomes} kinds of outcome, ${crashes.length} crashes`);
  for (const crash of crashes) {
    const input = await shrink(target, crash);
    const path = join(CRASHES, `${target.name}.${createHash("sha1").update(input).digest("hex").slice(0, 8)}`);
    writeFileSync(path, input);
    console.log(`  ${path}\n  ${String(crash.error?.stack).slice(0, 1200)}`);
    process.exitCode = 1;
  }
}
