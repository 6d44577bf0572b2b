/** `21,339`. Node's first `toLocaleString` takes a tenth of the start-up. */
export const grouped = (count: number): string =>
  count < 1000 ? String(count) : String(count).replace(/(?<!\..*)\B(?=(\d{3})+\b)/g, ",");

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${grouped(count)} ${count === 1 ? noun : plural}`;
