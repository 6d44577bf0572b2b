import { describe, expect, it } from "vitest";
import { bytes } from "../../../../captures/samples/bytes.ts";
import { switchKey } from "../../../../captures/samples/joining.ts";
import { SYNTHETIC_KEY } from "../../../../captures/samples/mesh.ts";
import { Home } from "../../../support/scripted-home.ts";
import { NEW_KEY } from "../../procedures/scripts.ts";

describe("a network key switch", () => {
  it.each([
    [119, []],
    [121, ["warning old-key-in-use"]],
  ])("with a device on the old key %i s later gives %j", (seconds, faults) => {
    const home = new Home();
    switchKey(home, NEW_KEY);
    home.linkStatus();
    Object.assign(home.wait(seconds), { key: bytes(SYNTHETIC_KEY), keySequence: 0 }).linkStatus(home.lamp);
    Object.assign(home, { key: bytes(NEW_KEY), keySequence: 1 });
    // The hub ran on, unheard.
    home.hub.counters.nwkSecurity += 14;
    expect(home.read().faults).toEqual(faults);
  });
});
