import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { HeaderIndex } from "../../../analysis/store/header-index.ts";
import { scratchFolder } from "../../support/cli.ts";
import { inProject } from "../../support/outside.ts";
import { type BothReaders, disputedFrames, openInBoth } from "../../support/tshark.ts";
import { select } from "./selecting.ts";

const FILTERS = readFileSync(inProject("test/analysis/filter/wireshark-filters.txt"), "utf8").trim().split(/\r?\n/);

const TAP = `taps = {}
function tap(index, filter)
  local compiled, listener = pcall(Listener.new, "frame", filter)
  if not compiled then return print("refused", filter) end
  taps[index] = listener
  listener.packet = function(info) print(index, info.number) end
end
`;

/** One run serves every filter, as a tap each: starting tshark takes longer than reading a capture does. */
async function selectedByTshark({ tshark }: BothReaders): Promise<number[][]> {
  const taps = FILTERS.map((filter, index) => `tap(${index}, [==[${filter} ]==])`);
  const script = join(scratchFolder(), "taps.lua");
  writeFileSync(script, TAP + taps.join("\n"));
  const selected = FILTERS.map((): number[] => []);
  const lines = await tshark("-q", "-X", `lua_script:${script}`);
  expect(lines.filter((line) => line.startsWith("refused"))).toEqual([]);
  for (const line of lines) {
    const [index, frame] = line.split("\t").map(Number);
    selected[index].push(frame);
  }
  return selected;
}

test.for([
  "the sample",
  "abeille-zigate-keyfob-join.pcapng",
  "whsniff-tuya-join-colour.pcapng",
  "zleaks-smartthings-testfile-smt-event.pcapng",
])("each filter selects the frames that tshark does in %s", async (name, context) => {
  const both = await openInBoth(context, name);
  const { capture } = both;
  const disputed = disputedFrames(capture);
  expect(disputed.size).toBeLessThan(capture.count / 50);
  const without = (frames: number[], others: number[]) => {
    const excused = new Set([...others, ...disputed]);
    return frames.filter((frame) => !excused.has(frame));
  };
  const theirs = await selectedByTshark(both);
  const index = new HeaderIndex(capture).advance();

  for (const [at, filter] of FILTERS.entries()) {
    const ours = select(capture, filter);
    const disagreed = { onlyOurs: without(ours, theirs[at]), onlyTheirs: without(theirs[at], ours) };
    expect.soft(disagreed, filter).toEqual({ onlyOurs: [], onlyTheirs: [] });
    expect.soft(select(capture, filter, undefined, index).join(), `${filter}, indexed`).toBe(ours.join());
  }
  const telling = theirs.filter(({ length }) => length > 0 && length < capture.count);
  expect(telling.length).toBeGreaterThan(90);
});
