import { describe, expect, it } from "vitest";
import { SYNTHETIC_KEY } from "../../../../captures/samples/mesh.ts";
import { captureOf } from "../../../support/engine.ts";
import { readingOf } from "../../../support/scripted-home.ts";
import { otaFile, Update } from "../../ota/updating.ts";

describe("a firmware transfer", () => {
  it.each([
    [2, 0.1, []],
    [3, 0.1, ["note ota-rule-broken"]],
    [3, 1.55, ["note ota-rule-broken"]],
    [3, 1.65, []],
  ])("with a block delay of 2 s, and %i requests after %d s each, gives %j", (requests, gap, faults) => {
    const update = new Update().offer().request(0).postpones(0, 2000).request(0).block(0);
    for (let block = 1; block <= requests; block++)
      update
        .wait(gap - 0.1)
        .request(40 * block)
        .block(40 * block);
    expect(update.read(1).faults).toEqual(faults);
  });

  it.each([
    [1.1, ["note ota-rule-broken"]],
    [0.9, []],
  ])("with three requests %d s before the end of a wait gives %j", (early, faults) => {
    const update = new Update().offer().request(0);
    for (let wait = 0; wait < 3; wait++)
      update
        .postpones(10)
        .wait(9.95 - early)
        .request(0);
    expect(update.read(1).faults).toEqual(faults);
  });

  it.each([
    [29, []],
    [31, ["note ota-stalled"]],
  ])("that goes on after %i s gives %j", (seconds, faults) => {
    expect(new Update().offer().download(0, 120).wait(seconds).download(120).read().faults).toEqual(faults);
  });

  it.each([
    [39, []],
    [41, ["note ota-stalled"]],
  ])("with a block delay of 10 s that goes on after %i s gives %j", (seconds, faults) => {
    const update = new Update().offer().request(0).postpones(0, 10_000).download(0, 40);
    expect(update.wait(seconds).download(40, 80).read(1).faults).toEqual(faults);
  });

  it.each([
    [160, ["note ota-stalled"]],
    [200, []],
  ])("that is %i bytes further on after a gap, in blocks of 40, gives %j", (further, faults) => {
    expect(
      new Update()
        .offer()
        .download(0, 80)
        .wait(100)
        .download(80 + further)
        .read().faults,
    ).toEqual(faults);
  });

  it.each([
    [59, []],
    [61, ["warning ota-stalled"]],
  ])("that has been idle for %i s when the capture ends gives %j", (seconds, faults) => {
    expect(new Update().offer().download(0, 200).read(seconds).faults).toEqual(faults);
  });

  it.each([
    [0.9, "heard neither end go on"],
    [1.1, "asked for the same block again"],
  ])("that stalls, with a last request after %d s, has the evidence: %s", (seconds, words) => {
    const { findings } = new Update().offer().request(0).wait(seconds).request(0).read();
    expect(findings).toMatchObject([{ kind: { code: "ota-stalled" }, evidence: expect.stringContaining(words) }]);
  });

  it.each([
    [86_459, []],
    [86_461, ["warning ota-stalled"]],
  ])("that is told to wait for ever, which counts as a day, gives after %i s %j", (seconds, faults) => {
    expect(new Update().offer().request(0).postpones(0xffffffff).read(seconds).faults).toEqual(faults);
  });

  it.each([
    [9, []],
    [11, ["warning ota-not-installed"]],
  ])("with the old version in a query %i s after the upgrade gives %j", (seconds, faults) => {
    expect(new Update().offer().download().end().upgrade().wait(seconds).query(1).read().faults).toEqual(faults);
  });

  it.each([
    [33_554_432, []],
    [33_554_433, ["warning ota-image-faulty"]],
  ])("of an image of %i bytes gives %j", (size, faults) => {
    expect(new Update().offer(size).read().faults).toEqual(faults);
  });

  it("has not stalled where the capture goes on with neither end in it", () => {
    const update = new Update().offer().download(0, 200);
    update.wait(90).linkStatus(update.router({ address: 0x4c71 }));
    expect(readingOf(captureOf(update.frames, [SYNTHETIC_KEY])).faults).toEqual([]);
  });

  it("of firmware with no sub-element header is not put down to the download", () => {
    const { findings } = new Update(otaFile({ codeLength: 70_000_000 })).offer().download().read(1);
    expect(findings).toMatchObject([{ advice: expect.stringContaining("with no tag and length before it") }]);
  });

  it("blames the server for a block larger than was asked for", () => {
    expect(new Update().offer().request(0, 32).block(0).read(1).faults).toEqual(["warning ota-rule-broken"]);
  });
});
