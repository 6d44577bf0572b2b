import { describe, expect, it } from "vitest";
import { describeOutcome } from "../../../analysis/results/transaction-json.ts";
import { defaultResponseStatistics, deviceStatistics } from "../../../analysis/results/transaction-statistics.ts";
import { bytes } from "../../../captures/samples/bytes.ts";
import { Cluster, home } from "../../support/scenario.ts";

const TOGGLE = "01 2a 02";
const TOGGLED = "18 2a 0b 02 00";
const READ = "10 2a 00 0000";
const IS_ON = "18 2a 01 0000 00 10 01";

/** The hub asks the lamp, which replies; then enough time passes to give up. */
function ask(cluster: number, request: string, reply?: string) {
  const { scenario, net, hub, lamp } = home();
  net.zcl(hub, lamp, cluster, request);
  if (reply) net.wait(0.03).zcl(lamp, hub, cluster, reply);
  return scenario.idle(15).transactions()[0];
}

const outcomesOf = (scenario) => scenario.transactions().map(({ outcome }) => outcome);

describe("a reply is paired with its request", () => {
  it("with every copy of both, and the time between the first of each", () => {
    const { scenario, net, hub, farLamp } = home();
    net.zcl(hub, farLamp, Cluster.onOff, TOGGLE, { macRetries: 1 });
    net.wait(0.03).zcl(farLamp, hub, Cluster.onOff, TOGGLED);
    const [transaction] = scenario.transactions();
    expect(transaction).toMatchObject({
      source: "0x0000",
      destination: "0x7e05",
      cluster: { id: 6, name: "On/Off" },
      command: { id: 2, name: "Toggle" },
      requestFrames: [1, 2, 4],
      responseFrames: [6, 8],
      outcome: "success",
      notes: [],
    });
    expect(transaction.latencyMs).toBeCloseTo(1000 * (net.frames[5].time - net.frames[0].time), 0);
  });

  it("when one sequence number is in flight to several devices", () => {
    const { scenario, net, hub, lamp, plug } = home();
    net.zcl(hub, lamp, Cluster.onOff, TOGGLE);
    net.zcl(hub, plug, Cluster.onOff, TOGGLE);
    net.zcl(plug, hub, Cluster.onOff, "18 2a 0b 02 81");
    net.zcl(lamp, hub, Cluster.onOff, TOGGLED);
    expect(scenario.transactions()).toMatchObject([
      { destination: "0x1a2b", responseFrames: [7], outcome: "success" },
      { destination: "0x4c71", responseFrames: [5], outcome: "failure" },
    ]);
  });

  it("when one sequence number is in flight to two endpoints", () => {
    const { scenario, net, hub, plug } = home();
    net.zcl(hub, plug, Cluster.onOff, TOGGLE, { endpoint: 1 });
    net.zcl(hub, plug, Cluster.onOff, TOGGLE, { endpoint: 2 });
    net.zcl(plug, hub, Cluster.onOff, TOGGLED, { sourceEndpoint: 1 });
    expect(outcomesOf(scenario.idle(15))).toEqual(["success", "unanswered"]);
  });

  it("when the sequence number has come round, and its first use was never answered", () => {
    const { scenario, net, hub, lamp } = home();
    for (let count = 0; count <= 256; count++) {
      net.zcl(hub, lamp, Cluster.level, bytes(0x01, count & 0xff, 0x04, count >> 1, "0000"));
      if (count > 0) net.zcl(lamp, hub, Cluster.level, bytes(0x18, count & 0xff, "0b 04 00"));
    }
    expect(outcomesOf(scenario.idle(15))).toEqual(["unanswered", ...Array(256).fill("success")]);
  });

  it.each([
    [0, 29, "success"],
    [0, 31, "unanswered"],
    [25, 19, "success"],
    [25, 21, "unanswered"],
  ])(
    "within 30 s of its last copy and 60 s of its first: %i APS retries and %i s more give %s",
    (apsRetries, seconds, outcome) => {
      const { scenario, net, hub, lamp } = home();
      net.zcl(hub, lamp, Cluster.onOff, READ, { apsRetries });
      scenario.idle(seconds);
      net.zcl(lamp, hub, Cluster.onOff, IS_ON);
      expect(outcomesOf(scenario)).toEqual([outcome]);
    },
  );

  it.each([
    [7, "success"],
    [8, "unanswered"],
  ])("among the last eight under its number: %i commands in between give %s", (commands, outcome) => {
    const { scenario, net, hub, lamp } = home();
    net.zcl(hub, lamp, Cluster.onOff, READ);
    for (let count = 0; count < commands; count++) net.zcl(hub, lamp, Cluster.onOff, TOGGLE);
    net.zcl(lamp, hub, Cluster.onOff, IS_ON);
    expect(outcomesOf(scenario.idle(15))[0]).toBe(outcome);
  });

  it("when its direction bit is wrong, with a note", () => {
    expect(ask(Cluster.onOff, TOGGLE, "10 2a 0b 02 00")).toMatchObject({
      outcome: "success",
      notes: ["The reply's direction bit is the same as the request's, where it should be the opposite"],
    });
  });

  it("when the direction bit of a cluster's own response is wrong, and its status is still read", () => {
    expect(ask(Cluster.groups, "01 2a 00 0700 00", "11 2a 00 89 0700")).toMatchObject({
      outcome: "failure",
      status: { id: 0x89 },
    });
  });

  it("when a hub gives its response a number of its own, with a note", () => {
    const { scenario, net, hub, lamp } = home();
    net.zcl(lamp, hub, Cluster.basic, READ);
    net.zcl(hub, lamp, Cluster.basic, "18 77 01 0000 00 20 03");
    expect(scenario.transactions()).toMatchObject([
      { outcome: "success", notes: ["The reply has a sequence number of its own, not the request's"] },
    ]);
  });

  it("and the command's own response outranks a Default Response before it", () => {
    const { scenario, net, hub, lamp } = home();
    net.zcl(hub, lamp, Cluster.groups, "01 2a 00 0700 00");
    net.zcl(lamp, hub, Cluster.groups, "18 2a 0b 00 00");
    net.zcl(lamp, hub, Cluster.groups, "19 2a 00 89 0700");
    expect(scenario.transactions()).toMatchObject([{ responseFrames: [3, 5], outcome: "failure" }]);
  });

  it("and a Default Response to that reply belongs to the same transaction", () => {
    const { scenario, net, hub, lamp } = home();
    net.zcl(hub, lamp, Cluster.onOff, READ);
    net.zcl(lamp, hub, Cluster.onOff, "08 2a 01 0000 00 10 01");
    net.zcl(hub, lamp, Cluster.onOff, "10 2a 0b 01 00");
    expect(scenario.transactions()).toMatchObject([{ responseFrames: [3], followUps: [{ hops: [{ frame: 5 }] }] }]);
    expect(scenario.analysis().transactions.select({ matches: (frame) => frame === 5 })).toHaveLength(1);
  });
});

describe("a message is no reply", () => {
  it.each([
    ["under another sequence number", READ, "18 2b 01 0000 00 10 01"],
    ["when it is another kind of response", READ, "18 2a 04 00"],
    ["when it is a report that happens to have the number", READ, "18 2a 0a 0000 10 01"],
    ["when it is a Default Response that names another command", TOGGLE, "18 2a 0b 01 00"],
  ])("%s", (_, request, other) => {
    expect(ask(Cluster.onOff, request, other)).toMatchObject({ outcome: "unanswered", responseFrames: [] });
  });

  it("on another cluster, or from another device", () => {
    const { scenario, net, hub, lamp, plug } = home();
    net.zcl(hub, lamp, Cluster.onOff, TOGGLE);
    net.zcl(lamp, hub, Cluster.level, TOGGLED);
    net.zcl(plug, hub, Cluster.onOff, TOGGLED);
    expect(outcomesOf(scenario.idle(15))).toEqual(["unanswered"]);
  });

  it("after a minute", () => {
    const { scenario, net, hub, lamp } = home();
    net.zcl(hub, lamp, Cluster.onOff, TOGGLE);
    scenario.idle(61);
    net.zcl(lamp, hub, Cluster.onOff, TOGGLED);
    expect(outcomesOf(scenario)).toEqual(["unanswered"]);
  });
});

describe("a request to a group or to all", () => {
  it("gathers all its replies", () => {
    const { scenario, net, hub, lamp, plug } = home();
    net.zcl(hub, { group: 7 }, Cluster.onOff, READ);
    net.zcl(lamp, hub, Cluster.onOff, IS_ON);
    net.zcl(plug, hub, Cluster.onOff, IS_ON);
    const [transaction] = scenario.transactions();
    expect(transaction).toMatchObject({ delivery: "group", destination: "0x0007", responseFrames: [5, 7] });
    expect([transaction.outcome, describeOutcome(transaction)]).toEqual(["success", "answered by 2 devices"]);
  });

  it("is partial when only some devices can do it", () => {
    const { scenario, net, hub, lamp, plug } = home();
    net.zcl(hub, 0xfffd, Cluster.onOff, READ);
    net.zcl(lamp, hub, Cluster.onOff, IS_ON);
    net.zcl(plug, hub, Cluster.onOff, "18 2a 01 0000 86");
    expect(scenario.transactions()).toMatchObject([{ delivery: "broadcast", outcome: "partial" }]);
  });

  it("is owed nothing", () => {
    const { scenario, net, hub } = home();
    net.zcl(hub, { group: 7 }, Cluster.onOff, TOGGLE);
    net.zcl(hub, 0xffff, Cluster.onOff, READ);
    expect(outcomesOf(scenario.idle(15))).toEqual(["no-reply-expected", "no-reply-expected"]);
  });
});

describe("the outcome", () => {
  it.each([
    ["no-reply-expected", "with the disable bit set", "11 2a 02", undefined],
    ["no-reply-expected", "for Write Attributes No Response", "00 2a 05 0000 10 01", undefined],
    ["unanswered", "for a read, whatever its disable bit", READ, undefined],
    ["failure", "when an error comes although the disable bit is set", "11 2a 02", "18 2a 0b 02 81"],
    ["success", "when a success comes although the disable bit is set", "11 2a 02", TOGGLED],
    ["failure", "when an error comes in place of the response", READ, "18 2a 0b 00 c3"],
  ])("is %s %s", (outcome, _, request, reply) => {
    expect(ask(Cluster.onOff, request, reply).outcome).toBe(outcome);
  });

  it("is success when an OTA server has no image", () => {
    expect(ask(0x0019, "01 2a 01 00 f1ff 1600 00000201", "19 2a 02 98").outcome).toBe("success");
  });

  it("is open when the capture ends within ten seconds", () => {
    const { scenario, net, hub, lamp } = home();
    net.zcl(hub, lamp, Cluster.onOff, TOGGLE);
    expect(outcomesOf(scenario.idle(9.8))).toEqual(["open"]);
    expect(outcomesOf(scenario.idle(0.4))).toEqual(["unanswered"]);
  });

  it("is open when the capture pauses first", () => {
    const { scenario, net, hub, lamp } = home();
    scenario.idle(30);
    net.zcl(hub, lamp, Cluster.onOff, TOGGLE);
    net.wait(600);
    expect(outcomesOf(scenario.idle(60))).toEqual(["open"]);
  });

  it("stays open for longer while a parent may still hold the request", () => {
    const { scenario, net, hub, farSensor } = home();
    net.poll(farSensor);
    net.zcl(hub, farSensor, Cluster.basic, READ, { hold: true });
    expect(outcomesOf(scenario.idle(29))).toEqual(["open"]);
    expect(outcomesOf(scenario.idle(2))).toEqual(["unanswered"]);
  });
});

describe("each attribute gets a verdict", () => {
  const verdictsOf = ({ outcome, attributes }) => [
    outcome,
    ...attributes.map(({ name, verdict }) => `${name} ${verdict}`),
  ];
  const TWO_VALUES = "1000 21 0500  1100 20 7f";

  it("in a read, with its value", () => {
    const read = ask(Cluster.basic, "10 2a 00 0400 0500 0040", "18 2a 01 0400 00 42 02 4869  0500 86");
    expect(verdictsOf(read)).toEqual([
      "partial",
      "ManufacturerName success",
      "ModelIdentifier failure",
      "SWBuildID left-out",
    ]);
    expect(describeOutcome(read)).toBe(
      'ManufacturerName "Hi", ModelIdentifier: Unsupported attribute, SWBuildID: left out',
    );
  });

  it.each([
    ["a write that succeeds", "02", "04 00", ["success", "OnOffTransitionTime success", "OnLevel success"]],
    [
      "a write that lists only its failure",
      "02",
      "04 88 1100",
      ["partial", "OnOffTransitionTime success", "OnLevel failure"],
    ],
    [
      "a write that fails twice",
      "02",
      "04 87 1000 88 1100",
      ["failure", "OnOffTransitionTime failure", "OnLevel failure"],
    ],
    ["an undivided write", "03", "04 88 1100", ["failure", "OnOffTransitionTime undone", "OnLevel failure"]],
    ["a write refused whole", "02", "0b 02 c3", ["failure", "OnOffTransitionTime failure", "OnLevel failure"]],
    ["a write with no reply", "02", undefined, ["unanswered", "OnOffTransitionTime unanswered", "OnLevel unanswered"]],
  ])("in %s", (_, command, reply, expected) => {
    expect(verdictsOf(ask(Cluster.level, `10 2a ${command} ${TWO_VALUES}`, reply && `18 2a ${reply}`))).toEqual(
      expected,
    );
  });

  it("in a reporting configuration, whose response leaves out what succeeded", () => {
    const configuring = ask(
      Cluster.level,
      "10 2a 06  00 0000 20 0100 3c00 01  00 1100 20 0100 3c00 01",
      "18 2a 07 8c 00 1100",
    );
    expect(verdictsOf(configuring)).toEqual(["partial", "CurrentLevel success", "OnLevel failure"]);
    expect(configuring.attributes[1].status).toEqual({ id: 0x8c, name: "Unreportable attribute" });
  });
});

describe("the statistics", () => {
  function mixedEvening() {
    const { scenario, net, well, hub, lamp } = home();
    well.command(lamp, Cluster.onOff, 0x01);
    well.command(lamp, Cluster.onOff, 0x00);
    well.command(lamp, Cluster.onOff, 0x40, "00 00", 0x81);
    const ignored = net.zcl(hub, lamp, Cluster.onOff, TOGGLE).frame;
    scenario.idle(15);
    net.zcl(hub, lamp, Cluster.onOff, READ);
    net.zcl(lamp, hub, Cluster.onOff, IS_ON, { miss: true });
    return { analysis: scenario.idle(15).analysis(), ignored };
  }

  it("do not hold a reply that the sniffer missed against the device", () => {
    const { analysis } = mixedEvening();
    expect(deviceStatistics(analysis, analysis.transactions.select())).toMatchObject([
      { requests: 5, outcomes: { success: 2, failure: 1, unanswered: 2 }, failureRate: 0.5, latency: { count: 3 } },
    ]);
  });

  it("count Default Responses by status, and those that were owed", () => {
    const { analysis, ignored } = mixedEvening();
    expect(defaultResponseStatistics(analysis)).toMatchObject([
      {
        device: { address: 0x1a2b },
        cluster: { name: "On/Off" },
        statuses: [
          { id: 0x00, count: 2 },
          { id: 0x81, count: 1 },
        ],
        missing: { count: 1, frame: ignored },
      },
    ]);
  });
});
