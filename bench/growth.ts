// How time and memory grow with ten times the frames, devices or keys. Exits with 1 if frames cost over 12 times as much.
import { appendFileSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { openEngine } from "./engine.ts";
import { generated, type Input } from "./inputs.ts";
import {
  type Cost,
  costText,
  describeMachine,
  outputOf,
  piped,
  printHeading,
  printRow,
  run,
  SCRATCH,
  zigscope,
} from "./measure.ts";

const MILLION = 1_000_000;
const MOST_GROWTH = 12;

async function costsOf(input: Input): Promise<Cost[]> {
  return [
    run(zigscope("decode", input), "out"),
    run(zigscope("check", input), "out"),
    await (await openEngine(input)).close(),
  ];
}

const usual = generated(MILLION);
const wrongKeys = Array.from({ length: 200 }, (_, index) => `c0ffee${index.toString(16).padStart(26, "0")}`);
const cases: Record<string, Input> = {
  "10 million frames": generated(10 * MILLION),
  "2,000 devices": generated(MILLION, 2000),
  "200 keys, the last one right": { ...usual, keys: [...wrongKeys.slice(1), ...usual.keys] },
  "200 keys, none right": { ...usual, keys: wrongKeys },
};

console.log(describeMachine());
printHeading("Time and peak memory, and their ratios to the first row", "Capture", "`decode`", "`check`", "The app");
const base = await costsOf(usual);
printRow("1 million frames, 50 devices", ...base.map(costText));
for (const [label, input] of Object.entries(cases)) {
  const ratios = (await costsOf(input)).map(({ seconds, megabytes }, index) => [
    seconds / base[index].seconds,
    megabytes / base[index].megabytes,
  ]);
  if (ratios.flat().some((ratio) => ratio > MOST_GROWTH)) process.exitCode = 1;
  printRow(label, ...ratios.map(([time, memory]) => `${time.toFixed(1)}× time, ${memory.toFixed(1)}× memory`));
}

printHeading("Streaming", "`decode` of", "Frames printed", "Cost");
const huge = { ...usual, path: join(SCRATCH, "huge.pcapng") };
const copies = Math.ceil(2 ** 31 / statSync(usual.path).size);
for (let copy = 0; copy < copies; copy++) appendFileSync(huge.path, readFileSync(usual.path));
for (const [label, input, frames, reader] of [
  [`a file of ${(statSync(huge.path).size / 2 ** 30).toFixed(2)} GiB`, huge, copies * MILLION, "wc -l"],
  ["1 million frames, to a reader that waits 20 s", usual, MILLION, "(sleep 20; wc -l)"],
] as const) {
  const cost = run(piped(zigscope("decode", input), reader), "out");
  const printed = Number(outputOf("out")[0]);
  if (printed !== frames) process.exitCode = 1;
  printRow(label, String(printed), costText(cost));
}
