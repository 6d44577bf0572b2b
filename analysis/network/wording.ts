import { hexNumber } from "../../dissectors/notation.ts";

export const spellTimes = (count: number): string => (count === 1 ? "once" : count === 2 ? "twice" : `${count} times`);

export const spellBytes = (count: number): string => `${count.toLocaleString("en")} ${count === 1 ? "byte" : "bytes"}`;

export const spellVersion = (version: number): string => hexNumber(version, 8);
