import { expect, it } from "vitest";
import { home } from "../../../support/scenario.ts";
import { ask } from "../asking.ts";

const CUT_MOVE_TO_LEVEL = "01 2a 00";

it("a request that is cut short is its sender's fault, and the refusal follows from it", () => {
  const scenario = ask(0x0008, CUT_MOVE_TO_LEVEL, "18 2a 0b 00 80");
  expect(scenario.verdictsOf("malformed-request")).toEqual(["warning 0x0000"]);
  expect(scenario.verdictsOf("default-response-error")).toEqual(["error 0x1a2b from malformed-request"]);
});

it("so is one that arrives and is ignored", () => {
  const { scenario, hub, lamp } = home();
  scenario.idle(15).net.zcl(hub, lamp, 0x0008, CUT_MOVE_TO_LEVEL);
  expect(scenario.idle(75).verdictsOf("default-response-missing")).toEqual(["warning 0x1a2b from malformed-request"]);
});

it.each([
  ["is whole", "01 2a 00 7f 0a00", "18 2a 0b 00 80"],
  ["is taken all the same", CUT_MOVE_TO_LEVEL, "18 2a 0b 00 00"],
  ["is a vendor's", "05 f1ff 2a 00", "1c f1ff 2a 0b 00 80"],
])("one that %s is not", (_, request, reply) => {
  expect(ask(0x0008, request, reply).verdictsOf("malformed-request")).toEqual([]);
});
