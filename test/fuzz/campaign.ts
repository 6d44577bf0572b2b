import { mutate, pick, seededRandom } from "./mutate.ts";

export interface Target {
  name: string;
  /** Sound inputs to start from. */
  seeds(): Buffer[] | Promise<Buffer[]>;
  /** Marks the input as text, and gives words of its language. */
  words?: readonly string[];
  /**
   * Throws when the parser breaks a promise. Otherwise it describes what came of the input: one that leads somewhere
   * new is kept and mutated further.
   */
  run(input: Buffer): string | Promise<string>;
}

export interface Crash {
  input: Buffer;
  error: Error;
}

const LARGEST_POOL = 5000;
const SHRINKING_STEPS = 2000;

/** Where an error was thrown: crashes from one place count as one. */
const placeOf = (error: Error): string =>
  `${error?.name} ${error?.stack?.split("\n").find((line) => /^\s+at /.test(line))}`;

/** Mutates the target's seeds for as long as `goOn` allows. It sees each input before it is run. */
export async function fuzz(target: Target, seed: number, goOn: (runs: number, input: Buffer) => boolean) {
  const random = seededRandom(seed);
  const seeds = await target.seeds();
  const pool = [...seeds];
  const outcomes = new Set<string>();
  const crashes = new Map<string, Crash>();
  for (let runs = 0; ; runs++) {
    const input = mutate(pick(random, random(3) ? pool : seeds), pick(random, pool), random, target.words);
    if (!goOn(runs, input)) return { runs, outcomes: outcomes.size, crashes: [...crashes.values()] };
    try {
      const outcome = (await target.run(input)).replace(/0x[0-9a-f]+|\b[0-9a-f]{4,}\b|\d+|"[^"]*"/g, "").slice(0, 400);
      if (!outcomes.has(outcome) && pool.length < seeds.length + LARGEST_POOL) pool.push(input);
      outcomes.add(outcome);
    } catch (error) {
      if (!crashes.has(placeOf(error))) crashes.set(placeOf(error), { input, error });
    }
  }
}

/** Takes bytes away for as long as the crash stays the same. */
export async function shrink(target: Target, { input, error }: Crash): Promise<Buffer> {
  let smallest = input;
  let steps = 0;
  for (let size = input.length >> 1; size > 0; size >>= 1) {
    for (let at = smallest.length - size; at >= 0 && steps++ < SHRINKING_STEPS; at -= size) {
      const shorter = Buffer.concat([smallest.subarray(0, at), smallest.subarray(at + size)]);
      try {
        await target.run(shorter);
      } catch (again) {
        if (placeOf(again) === placeOf(error)) smallest = shorter;
      }
    }
  }
  return smallest;
}
