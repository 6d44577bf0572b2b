/** Edits that turn one text into the other, a swap of neighbours counting as one. It gives up at `limit`. */
function editDistance(from: string, to: string, limit: number): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let column = 1; column <= to.length; column++) {
      const replaced = previous[column - 1] + (from[row - 1] === to[column - 1] ? 0 : 1);
      const isSwap = row > 1 && column > 1 && from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      const swapped = isSwap ? twoBack[column - 2] + 1 : replaced;
      current.push(Math.min(replaced, swapped, previous[column] + 1, current[column - 1] + 1));
    }
    if (Math.min(...current) > limit) return limit;
    twoBack = previous;
    previous = current;
  }
  return previous[to.length];
}

function beginsEachPart(beginnings: string[], name: string): boolean {
  if (!name.startsWith(beginnings[0])) return false;
  const parts = name.split(".");
  return beginnings.every((beginning, index) => parts[index]?.startsWith(beginning));
}

const LONGEST_NAME = 120;

/** The name that `wrong` was most likely meant to be, unless none is at all like it. */
export function nearestName(wrong: string, names: Iterable<string>, mostEdits?: number): string | undefined {
  const wanted = wrong.toLowerCase().slice(0, LONGEST_NAME);
  const parts = wanted.split(".");
  let nearest: string | undefined;
  let least = mostEdits === undefined ? Math.max(2, wanted.length * 0.6) : mostEdits + 1;
  for (const name of names) {
    const candidate = name.toLowerCase();
    const extra = Math.abs(candidate.length - wanted.length);
    // People leave off a prefix (`nwk.src`) or stop short (`zcl.temp.measured`): that is nearer than its length says.
    const isPart = wanted.length > 2 && (candidate.endsWith(wanted) || beginsEachPart(parts, candidate));
    if (!isPart && extra >= least) continue;
    const distance = isPart ? Math.min(extra, 1.5 + extra / LONGEST_NAME) : editDistance(wanted, candidate, least);
    if (distance < least) [nearest, least] = [name, distance];
  }
  return nearest;
}

/** A name without its case, spaces and punctuation. */
export const lettersAndDigits = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
