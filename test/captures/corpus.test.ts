import { expect, it } from "vitest";
import { read } from "../support/capture-files.ts";
import { openCapture } from "../support/engine.ts";
import { corpus } from "../support/outside.ts";

it("finds as many frames in each real capture as its index counts, and the trailer that tshark must be told", async (context) => {
  for (const { file, path, frames, tshark } of corpus(context)) {
    const { info } = await read(path);
    expect({ file, frames: info.frames }).toEqual({ file, frames });
    if (tshark?.join().includes("CC24xx")) expect(info.trailer).toBe("signal");
  }
});

it("shows the same joins and ZDP exchanges in each .isd as in its pcapng twin", async (context) => {
  const stepsOf = async (entry) => {
    const capture = await openCapture(entry);
    const steps = [];
    for (let number = 1; number <= capture.count; number++) {
      const { protocol, command, mac, nwk, zdp, sound } = capture.packet(number);
      const isJoinStep =
        command && (protocol === "aps" || [1, 2].includes(mac.command) || [6, 7].includes(nwk.command));
      if (sound && (protocol === "zdp" || isJoinStep))
        steps.push(`${nwk.source} ${command?.name} ${protocol === "zdp" && zdp.sequence}`);
    }
    return steps;
  };
  for (const entry of corpus(context).filter(({ file }) => file.endsWith(".isd"))) {
    const steps = await stepsOf(entry);
    expect(steps.length).toBeGreaterThan(10);
    expect(steps).toEqual(await stepsOf({ ...entry, path: entry.path.replace(/isd$/, "pcapng") }));
  }
});
