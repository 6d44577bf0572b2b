import { describe, expect, it } from "vitest";
import { Analysis } from "../../../../analysis/analysis.ts";
import { bytes, u16 } from "../../../../captures/samples/bytes.ts";
import { announce, leave } from "../../../../captures/samples/joining.ts";
import { SYNTHETIC_KEY } from "../../../../captures/samples/mesh.ts";
import { captureOf } from "../../../support/engine.ts";
import { Cluster, home, resultsOf, settledHome } from "../../../support/scenario.ts";
import { READ, TOGGLE, TOGGLED } from "../asking.ts";

/** How far the first request got, and all that is found, once there has been time for a reply. */
function afterwards(scenario) {
  scenario.idle(45);
  return [scenario.transactions()[0].reach, ...scenario.verdicts()];
}

describe("a request that is not answered", () => {
  it("was acknowledged, and so ignored", () => {
    const { scenario, net, hub, lamp } = settledHome();
    net.zcl(hub, lamp, Cluster.onOff, TOGGLE, { apsAck: true });
    expect(afterwards(scenario)).toEqual(["acknowledged", "warning default-response-missing 0x1a2b"]);
    expect(scenario.findings()[0]).toMatchObject({
      frame: 5,
      relatedFrames: [6, 7],
      message: expect.stringContaining(
        "coordinator (0x0000) sent Toggle (On/Off) to 0x1a2b, and no Default Response was heard.",
      ),
      evidence:
        "Its APS layer acknowledged it in frame 7. Its counters show no frame that the sniffer missed just then.",
    });
  });

  it("has another code when a response of its own was due", () => {
    const { scenario, net, hub, lamp } = settledHome();
    net.zcl(hub, lamp, Cluster.onOff, READ);
    expect(afterwards(scenario)).toEqual(["acknowledged", "warning request-unanswered 0x1a2b"]);
  });

  it("got no MAC ack, which is an error for a command", () => {
    const { scenario, net, hub, farLamp } = settledHome();
    net.zcl(hub, farLamp, Cluster.onOff, TOGGLE, { noMacAck: true, apsRetries: 2 });
    expect(afterwards(scenario)).toEqual(["no-mac-ack", "error default-response-missing 0x7e05"]);
    expect(scenario.findings()[0].evidence).toBe("0x4c71 sent it 12 times, and no MAC ack from 0x7e05 was heard.");
  });

  it("got no MAC ack from a relay, which is named", () => {
    const { scenario, net, hub, farLamp } = settledHome();
    net.zcl(hub, farLamp, Cluster.onOff, READ, { noMacAck: 0 });
    expect(afterwards(scenario)).toEqual(["no-mac-ack", "warning request-unanswered 0x7e05"]);
    expect(scenario.findings()[0].message).toContain("It did not get through to 0x4c71");
  });

  it("is no error when a second try of the application's got through", () => {
    const { scenario, net, well, hub, lamp } = settledHome();
    net.zcl(hub, lamp, Cluster.onOff, TOGGLE, { noMacAck: true });
    net.wait(2);
    well.command(lamp, Cluster.onOff, 0x02);
    expect(afterwards(scenario)).toEqual(["no-mac-ack", "warning default-response-missing 0x1a2b"]);
    expect(scenario.findings()[0].evidence).toContain("A repeat of it in frame 9 was answered.");
  });

  it("was dropped by a relay", () => {
    const { scenario, net, hub, farLamp } = settledHome();
    net.zcl(hub, farLamp, Cluster.onOff, TOGGLE, { dropAt: 1 });
    expect(afterwards(scenario)).toEqual(["lost-on-route", "note default-response-missing 0x7e05"]);
  });

  it("was held for a device that did not poll in time", () => {
    const { scenario, net, hub, farSensor } = settledHome();
    net.poll(farSensor);
    net.zcl(hub, farSensor, Cluster.basic, READ, { dropAt: 1 });
    scenario.idle(20);
    const poll = net.poll(farSensor).frame;
    expect(afterwards(scenario)).toEqual(["asleep", "warning request-unanswered 0xb61c"]);
    expect(scenario.findings()[0].evidence).toContain(`the next poll came 20 s later, in frame ${poll}`);
  });

  it("was passed on too late after the poll", () => {
    const { scenario, net, hub, farSensor } = settledHome();
    net.zcl(hub, farSensor, Cluster.basic, READ, { noMacAck: true });
    expect(afterwards(scenario)).toEqual(["no-mac-ack", "warning request-unanswered 0xb61c"]);
    expect(scenario.findings()[0].message).toContain("its parent 0x4c71 may be too slow to deliver");
  });

  it.each([
    [0.9, true],
    [1.1, false],
  ])("got no MAC ack %d s after a poll, which is cited: %s", (seconds, isCited) => {
    const { scenario, net, hub, sensor } = settledHome();
    sensor.sleepy = false;
    const poll = net.poll(sensor).frame;
    net.wait(seconds).zcl(hub, sensor, Cluster.basic, READ, { noMacAck: true });
    expect(scenario.idle(45).findings()[0].relatedFrames.includes(poll)).toBe(isCited);
  });

  it("is only a note when the receiver's counters skip", () => {
    const { scenario, net, hub, lamp } = settledHome();
    net.zcl(hub, lamp, Cluster.onOff, TOGGLE);
    net.zcl(lamp, hub, Cluster.onOff, TOGGLED, { miss: true });
    expect(afterwards(scenario)).toEqual(["probably-missed", "note default-response-missing 0x1a2b"]);
  });

  it("is only a note when the sniffer has stopped hearing the receiver, and the sender did not try again", () => {
    const { scenario, net, hub, lamp } = settledHome();
    lamp.heard = false;
    net.zcl(hub, lamp, Cluster.onOff, TOGGLE);
    net.zcl(lamp, hub, Cluster.onOff, TOGGLED, { miss: true });
    net.poll(scenario.sensor);
    expect(afterwards(scenario)).toEqual(["unknown", "note default-response-missing 0x1a2b"]);
  });

  it("is still a warning where the sniffer records no MAC acks at all", () => {
    const { scenario, net, hub, lamp } = settledHome();
    net.zcl(hub, lamp, Cluster.onOff, TOGGLE, { missAcks: true });
    expect(afterwards(scenario)).toEqual(["unknown", "warning default-response-missing 0x1a2b"]);
  });

  it.each([
    ["does not poll", undefined, ["reply-held", "note default-response-missing 0x52d4"]],
    ["polls only before a reply could be ready", 0.005, ["reply-held", "note default-response-missing 0x52d4"]],
    ["polls for the reply", 1, ["acknowledged", "note default-response-missing 0x0000"]],
  ])("came from a sleeper that %s", (_, wait, expected) => {
    const { scenario, net, hub, sensor } = settledHome();
    net.poll(sensor);
    net.zcl(sensor, hub, Cluster.temperature, "08 01 0a 0000 29 6608");
    if (wait !== undefined) net.wait(wait).poll(sensor);
    expect(afterwards(scenario)).toEqual(expected);
  });
});

describe("nothing is held against a device", () => {
  it("when the sender acknowledged a reply that the sniffer missed", () => {
    const { scenario, net, hub, lamp } = settledHome();
    net.zcl(hub, lamp, Cluster.onOff, TOGGLE);
    net.zcl(lamp, hub, Cluster.onOff, TOGGLED, { miss: true, apsAck: true });
    expect(afterwards(scenario)).toEqual(["reply-missed"]);
  });

  it("when it leaves", () => {
    const { scenario, net, hub, lamp } = settledHome();
    net.zcl(hub, lamp, Cluster.onOff, TOGGLE);
    net.wait(1);
    leave(net, lamp);
    lamp.heard = false;
    expect(afterwards(scenario)).toEqual(["left"]);
  });

  it("when its reply may be under a link key that is not known", () => {
    const { scenario, net, hub, lamp } = settledHome();
    lamp.linkKey = bytes("00112233445566778899aabbccddeeff");
    net.zcl(hub, lamp, Cluster.onOff, TOGGLE);
    net.zcl(lamp, hub, Cluster.onOff, TOGGLED, { apsSecurity: "link" });
    expect(afterwards(scenario)).toEqual(["unreadable"]);
  });

  it("for a group, a broadcast, or a command with the disable bit set", () => {
    const { scenario, net, hub, lamp } = settledHome();
    net.zcl(hub, { group: 7 }, Cluster.onOff, "01 01 02");
    net.zcl(hub, 0xffff, Cluster.onOff, "01 02 02");
    net.zcl(hub, lamp, Cluster.onOff, "11 03 02");
    expect(scenario.idle(45).verdicts()).toEqual([]);
  });

  it("when the capture ends too soon", () => {
    const { scenario, net, hub, lamp } = settledHome();
    net.zcl(hub, lamp, Cluster.onOff, TOGGLE);
    expect(scenario.idle(5).verdicts()).toEqual([]);
  });

  it("for a Default Response that a coordinator's log does not hold", () => {
    const { scenario, net, hub, lamp } = settledHome();
    net.zcl(hub, lamp, Cluster.onOff, TOGGLE);
    scenario.idle(45);
    const logged = net.frames.map((frame) => ({ ...frame, kind: "logged" as const }));
    expect(resultsOf(new Analysis(captureOf(logged, [SYNTHETIC_KEY])).finish()).findings).toEqual([]);
  });
});

describe("a link of which one side is heard", () => {
  function toggleUnheardLamp({ scenario, well, lamp }) {
    for (let count = 0; count < 20; count++) {
      well.command(lamp, Cluster.onOff, 0x02);
      scenario.idle(15);
    }
  }

  it("is mentioned once", () => {
    const cast = home();
    cast.lamp.heard = false;
    toggleUnheardLamp(cast);
    expect(cast.scenario.verdicts()).toEqual(["note one-sided-link 0x1a2b"]);
    expect(cast.scenario.findings()[0].evidence).toContain("20 requests without a reply");
  });

  it.each([
    [2, ["note default-response-missing 0x1a2b", "note default-response-missing 0x1a2b"]],
    [3, ["note one-sided-link 0x1a2b"]],
  ])("with %i requests gives %j", (requests, verdicts) => {
    const { scenario, well, lamp } = home();
    lamp.heard = false;
    for (let count = 0; count < requests; count++) well.command(lamp, Cluster.onOff, 0x02);
    expect(scenario.idle(45).verdicts()).toEqual(verdicts);
  });

  it("is mentioned once though other routers repeat the device's broadcasts", () => {
    const cast = home();
    cast.lamp.heard = false;
    announce(cast.net, cast.lamp);
    toggleUnheardLamp(cast);
    expect(cast.scenario.verdicts()).toEqual(["note one-sided-link 0x1a2b"]);
  });

  it("does not take two retries for a failure", () => {
    const { scenario, net, hub, lamp } = home();
    lamp.heard = false;
    net.zcl(hub, lamp, Cluster.onOff, TOGGLE, { macRetries: 2 });
    expect(afterwards(scenario)).toEqual(["out-of-range", "note default-response-missing 0x1a2b"]);
  });

  it("is no matter while a relay carries the replies", () => {
    const { scenario, well, farLamp } = home();
    farLamp.heard = false;
    toggleUnheardLamp({ scenario, well, lamp: farLamp });
    expect(scenario.verdicts()).toEqual([]);
  });
});

describe("a Bind Request", () => {
  const bindOnOff = ({ net, hub, lamp }) =>
    net.zdp(hub, lamp, 0x0021, bytes(hub.next("zdp"), lamp.ieeeOnAir, 1, u16(Cluster.onOff), 3, hub.ieeeOnAir, 1));

  it("fails when no try is answered", () => {
    const cast = settledHome();
    bindOnOff(cast);
    expect(cast.scenario.idle(45).verdicts()).toEqual(["warning bind-failed 0x1a2b"]);
  });

  it("does not fail when the second try is", () => {
    const cast = settledHome();
    bindOnOff(cast);
    cast.net.wait(3);
    cast.well.bind(cast.lamp, Cluster.onOff);
    expect(cast.scenario.idle(45).verdicts()).toEqual([]);
  });
});

it.each([
  [0, "warning"],
  [5, "note"],
])("with no acks in the capture, and %i frames of the asker missed, a missing reply is a %s", (missed, severity) => {
  const { scenario, net, hub, lamp } = settledHome();
  hub.counters.nwkSecurity += missed;
  net.zcl(hub, lamp, Cluster.onOff, READ);
  for (let count = 0; count < 3; count++) scenario.well.linkStatus(net.wait(15).coordinator);
  const frames = net.frames.filter(({ buffer, start }) => (buffer[start] & 7) !== 2);
  const { findings } = resultsOf(new Analysis(captureOf(frames, [SYNTHETIC_KEY])).finish());
  expect(findings).toMatchObject([{ code: "request-unanswered", severity }]);
});
