import { describe, expect, it } from "vitest";
import { bytes, u16 } from "../../../../captures/samples/bytes.ts";
import { Cluster, settledHome } from "../../../support/scenario.ts";
import { ask } from "../asking.ts";

describe("a response that refuses", () => {
  it("a reporting configuration names the attributes refused, and only those", () => {
    const scenario = ask(
      Cluster.level,
      "10 2a 06  00 0000 20 0100 3c00 01  00 1100 20 0100 3c00 01",
      "18 2a 07 8c 00 1100",
    );
    expect(scenario.findings()).toMatchObject([
      {
        code: "reporting-rejected",
        frame: 3,
        message:
          "0x1a2b refused to report OnLevel of Level Control with Unreportable attribute (0x8c). The device cannot report it: poll it instead.",
      },
    ]);
  });

  it.each([
    ["a write", Cluster.level, "10 2a 02 1100 20 7f", "18 2a 04 88 1100"],
    ["a group, for lack of room", Cluster.groups, "01 2a 00 0700 00", "19 2a 00 89 0700"],
  ])("%s is a failed command", (_, cluster, request, reply) => {
    expect(ask(cluster, request, reply).verdicts()).toEqual(["warning command-failed 0x1a2b"]);
  });

  it.each([
    ["a group that the device is already in", Cluster.groups, "01 2a 00 0700 00", "19 2a 00 8a 0700"],
    ["a read of an attribute that the device lacks", Cluster.basic, "10 2a 00 0040", "18 2a 01 0040 86"],
  ])("%s is routine", (_, cluster, request, reply) => {
    expect(ask(cluster, request, reply).verdicts()).toEqual([]);
  });

  it("a zone's new CIE address is left to the enrolment to judge", () => {
    const scenario = ask(0x0500, "10 2a 02 1000 f0 0100000000000002", "18 2a 04 70 1000");
    expect(scenario.findings().map(({ code }) => code)).not.toContain("command-failed");
  });
});

it("a Bind Request fails when the table is full", () => {
  const { scenario, net, hub, lamp } = settledHome();
  net.zdp(hub, lamp, 0x0021, bytes(0, lamp.ieeeOnAir, 1, u16(Cluster.onOff), 3, hub.ieeeOnAir, 1));
  net.zdp(lamp, hub, 0x8021, "00 8c");
  expect(scenario.findings()).toMatchObject([
    { code: "bind-failed", message: expect.stringMatching(/refused to bind On\/Off.*Remove bindings/) },
  ]);
});
