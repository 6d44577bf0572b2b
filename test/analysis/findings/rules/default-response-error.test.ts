import { describe, expect, it } from "vitest";
import { Cluster, home } from "../../../support/scenario.ts";
import { ask } from "../asking.ts";

describe("a Default Response with an error", () => {
  it("is an error when it refuses a command", () => {
    expect(ask(Cluster.onOff, "01 2a 02", "18 2a 0b 02 c3").findings()).toMatchObject([
      {
        code: "default-response-error",
        severity: "error",
        frame: 3,
        device: "0x1a2b",
        relatedFrames: [1],
        message: expect.stringContaining(
          "0x1a2b refused Toggle (On/Off) from coordinator (0x0000) with Unsupported cluster (0xc3).",
        ),
      },
    ]);
  });

  it.each([
    ["c1", "On a JN516x the endpoint is not registered"],
    ["81", "On a JN516x the cluster is not registered on that endpoint, or a custom command's handler is missing"],
    ["82", "On a JN516x its handler is not enabled in zcl_options.h"],
    ["01", "On a JN516x the cluster demands APS encryption"],
    ["80", "The payload is shorter than it expects"],
    ["5a", "Look the status up"],
  ])("gives the cause of status 0x%s, and NXP's only for an NXP device", (status, cause) => {
    const messageFrom = (ieee) => {
      const { scenario, net, hub } = home();
      const device = net.router({ ieee });
      net.zcl(hub, device, Cluster.onOff, "01 2a 02");
      net.zcl(device, hub, Cluster.onOff, `18 2a 0b 02 ${status}`);
      return scenario.findings()[0].message;
    };
    expect(messageFrom("00:15:8d:00:00:00:00:01")).toContain(cause);
    expect(messageFrom("02:00:00:00:00:00:00:01")).not.toContain("JN516x");
  });

  it("is a warning when it refuses a question", () => {
    expect(ask(Cluster.groups, "01 2a 02 00", "18 2a 0b 02 c3").verdicts()).toEqual([
      "warning default-response-error 0x1a2b",
    ]);
  });

  it("is a note when a look-up only comes back empty", () => {
    expect(ask(Cluster.groups, "01 2a 02 01 0700", "18 2a 0b 02 8b").verdicts()).toEqual([
      "note default-response-error 0x1a2b",
    ]);
  });

  it("counts although its request was not heard", () => {
    const { scenario, net, hub, lamp } = home();
    net.zcl(lamp, hub, Cluster.onOff, "18 2a 0b 02 81");
    expect(scenario.findings()).toMatchObject([
      { severity: "warning", evidence: expect.stringContaining("the command itself was not heard") },
    ]);
  });

  it("is one group for all that a hub refuses to be told by one device on one cluster", () => {
    const { scenario, well, hub, lamp, plug } = home();
    for (const device of [lamp, lamp, lamp, plug]) {
      well.exchange(device, hub, 0x0101, [0x08, "0a 0000 30 01"], [0x10, "0b 0a 81"]);
      well.exchange(device, hub, 0x0101, [0x09, "20 01 01 0000 00 00000000"], [0x10, "0b 20 81"]);
    }
    const groups = scenario.analysis().findings.groups();
    expect(groups.map(({ severity, device, occurrences }) => [severity, device.address, occurrences.length])).toEqual([
      ["note", 0x0000, 6],
      ["note", 0x0000, 2],
    ]);
  });
});

describe("a Default Response is unexpected", () => {
  it("when it reports success although disabled, and the outcome stays success", () => {
    const scenario = ask(Cluster.onOff, "11 2a 02", "18 2a 0b 02 00");
    expect(scenario.verdicts()).toEqual(["note default-response-unexpected 0x1a2b"]);
    expect(scenario.transactions()[0].outcome).toBe("success");
  });

  it("when it answers a broadcast", () => {
    const { scenario, net, hub, lamp } = home();
    net.zcl(hub, 0xfffd, Cluster.onOff, "01 2a 02");
    net.zcl(lamp, hub, Cluster.onOff, "18 2a 0b 02 00");
    expect(scenario.verdicts()).toEqual(["note default-response-unexpected 0x1a2b"]);
    expect(scenario.transactions()[0].outcome).toBe("success");
  });

  it("when it answers another", () => {
    const { scenario, net, hub, lamp } = home();
    net.zcl(hub, lamp, Cluster.onOff, "01 2a 02");
    net.zcl(lamp, hub, Cluster.onOff, "08 2a 0b 02 00");
    net.zcl(hub, lamp, Cluster.onOff, "10 2a 0b 0b 00");
    expect(scenario.idle(15).verdicts()).toEqual(["note default-response-unexpected 0x0000"]);
    expect(scenario.transactions()).toMatchObject([{ outcome: "success" }]);
  });

  it("but not when it carries an error, which the disable bit does not forbid", () => {
    expect(ask(Cluster.onOff, "11 2a 02", "18 2a 0b 02 81").verdicts()).toEqual([
      "error default-response-error 0x1a2b",
    ]);
  });

  it("and none is owed to one whose disable bit is clear", () => {
    expect(ask(Cluster.onOff, "01 2a 02", "08 2a 0b 02 00").verdicts()).toEqual([]);
  });
});
