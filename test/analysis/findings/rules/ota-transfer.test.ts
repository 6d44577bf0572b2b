import { describe, expect, it } from "vitest";
import { u16, u32 } from "../../../../captures/samples/bytes.ts";
import { Update } from "../../ota/updating.ts";

describe("a firmware transfer", () => {
  it.each([
    [500, []],
    [2000, ["note ota-rule-broken"]],
  ])("with a request every 500 ms and a block delay of %i ms gives %j", (delay, faults) => {
    const update = new Update().offer().request(0).replies("05 97", u32(0), u32(0), u16(delay)).download();
    expect(update.read().faults).toEqual(faults);
  });

  it("blames the server for a block larger than was asked for", () => {
    expect(new Update().offer().request(0, 32).block(0).read(1).faults).toEqual(["warning ota-rule-broken"]);
  });
});
