import { describe, expect, it } from "vitest";
import { ENERGY, ON_OFF, TEMPERATURE, typedValue } from "../../../captures/samples/hub.ts";
import { announce } from "../../../captures/samples/joining.ts";
import { Cluster, home } from "../../support/scenario.ts";

describe("a series", () => {
  it("has one point for each message, in real units, from reports and reads alike", () => {
    const { scenario, net, well, hub, farSensor } = home();
    net.zcl(farSensor, hub, Cluster.temperature, "18 01 0a 0000 29 6608", { macRetries: 1, apsRetries: 1 });
    well.read(farSensor, Cluster.temperature, [[0, typedValue(TEMPERATURE, -525)]]);
    expect(scenario.series()).toMatchObject([
      {
        device: "0xb61c",
        endpoint: 1,
        cluster: { id: 0x0402, name: "Temperature Measurement" },
        attribute: { id: 0, name: "MeasuredValue" },
        unit: "°C",
        config: null,
        points: [
          { frame: 1, source: "report", raw: 2150, value: 21.5 },
          { source: "read", raw: -525, value: -5.25 },
        ],
      },
    ]);
  });

  it("is kept for each device, endpoint and attribute", () => {
    const { scenario, net, hub, lamp, plug } = home();
    net.zcl(lamp, hub, Cluster.level, "18 01 0a 0000 20 7f 1100 20 fe");
    net.zcl(lamp, hub, Cluster.level, "18 02 0a 0000 20 10", { sourceEndpoint: 2 });
    net.zcl(plug, hub, Cluster.level, "18 01 0a 0000 20 20");
    expect(
      scenario.series().map(({ device, endpoint, attribute }) => `${device}/${endpoint} ${attribute.name}`),
    ).toEqual(["0x1a2b/1 CurrentLevel", "0x1a2b/1 OnLevel", "0x1a2b/2 CurrentLevel", "0x4c71/1 CurrentLevel"]);
  });

  it("follows a device to its new short address", () => {
    const { scenario, well, sensor } = home();
    well.report(sensor, TEMPERATURE, 2100);
    sensor.address = 0x6001;
    announce(scenario.net, sensor);
    well.report(sensor, TEMPERATURE, 2200);
    expect(scenario.series()).toMatchObject([{ device: "0x6001", points: [{ value: 21 }, { value: 22 }] }]);
  });

  it("joins a zone's notifications to the reads of its status", () => {
    const { scenario, net, well, hub, sensor } = home();
    net.zcl(sensor, hub, 0x0500, "19 01 00 2100 00 07 0000");
    well.read(sensor, 0x0500, [[0x0002, "19 2000"]]);
    expect(scenario.series()).toMatchObject([
      {
        attribute: { name: "ZoneStatus" },
        points: [
          { source: "notification", raw: 0x21 },
          { source: "read", raw: 0x20 },
        ],
      },
    ]);
  });

  it("takes a vendor's datapoints from the device, and not those that the hub writes", () => {
    const { scenario, net, hub, plug } = home();
    net.zcl(plug, hub, 0xef00, "19 01 02 001c 12 02 0004 000000fa");
    net.zcl(hub, plug, 0xef00, "11 02 00 001d 12 02 0004 00000064");
    expect(scenario.series()).toMatchObject([
      { device: "0x4c71", attribute: { id: 18 }, points: [{ source: "datapoint", raw: 250 }] },
    ]);
  });

  it("has a gap, not a spike, where the device says that it has no value", () => {
    const { scenario, well, plug } = home();
    for (const value of [41, 2 ** 48 - 1, 43]) well.report(plug, ENERGY, value);
    const [{ points }] = scenario.analysis().reporting.series;
    expect([...points.value.subarray(1, 4)]).toEqual([41, Number.NaN, 43]);
  });

  it("knows states from quantities", () => {
    const { scenario, well, lamp } = home();
    well.report(lamp, ON_OFF, 1);
    well.report(lamp, TEMPERATURE, 2100);
    expect(scenario.analysis().reporting.series.map(({ discrete }) => discrete)).toEqual([true, false]);
  });

  it("has the gaps between its reports, without those in which the capture paused", () => {
    const { scenario, net, well, sensor } = home();
    for (const gap of [1, 30, 60, 45]) {
      scenario.idle(gap);
      well.report(sensor, TEMPERATURE, 2100);
    }
    net.wait(3600);
    well.report(sensor, TEMPERATURE, 2100);
    const { count, min, median, max } = scenario.series()[0].gaps;
    expect([count, min, median, max].map(Math.round)).toEqual([3, 30, 45, 60]);
  });

  it.each([
    [1.9, 1],
    [2.1, 2],
  ])(
    "takes a report to a second binding within two seconds for the same: after %d s it counts %i",
    (seconds, reports) => {
      const { scenario, net, hub, lamp, sensor } = home();
      net.zcl(sensor, hub, Cluster.temperature, "18 01 0a 0000 29 3408");
      net.wait(seconds).zcl(sensor, lamp, Cluster.temperature, "18 02 0a 0000 29 3408");
      expect(scenario.analysis().reporting.series).toMatchObject([{ reports }]);
    },
  );
});

describe("the configuration of a series", () => {
  it("is one sentence in real units, beside its binding", () => {
    const { scenario, well, sensor } = home();
    well.bind(sensor, Cluster.temperature);
    well.configure(sensor, TEMPERATURE, { min: 30, max: 300, change: 100 });
    expect(scenario.series()).toMatchObject([
      {
        config: {
          minInterval: 30,
          maxInterval: 300,
          change: { raw: 100, value: 1, unit: "°C" },
          text: "every 30 s to 5 min, or on a change of 1 °C",
          state: "accepted",
        },
        bindings: [{ action: "bind", target: "02:5a:1a:62:00:00:00:01" }],
        points: [],
      },
    ]);
  });

  it("changes with each Configure Reporting, but not with one that is refused", () => {
    const { scenario, well, hub, sensor } = home();
    well.configure(sensor, TEMPERATURE, { min: 30, max: 300, change: 100 });
    well.configure(sensor, TEMPERATURE, { min: 30, max: 600, change: 100 });
    well.exchange(hub, sensor, Cluster.temperature, [0x10, "06 00 0000 29 0100 0200 0100"], [0x18, "07 87 00 0000"]);
    const [{ config, configs }] = scenario.series();
    expect(configs.map(({ maxInterval, state }) => `${maxInterval} ${state}`)).toEqual([
      "300 accepted",
      "600 accepted",
      "2 rejected",
    ]);
    expect(config.maxInterval).toBe(600);
  });

  it("binds the device to nothing while no response is heard", () => {
    const { scenario, net, well, hub, plug } = home();
    well.bind(plug, Cluster.temperature);
    net.zcl(hub, plug, Cluster.temperature, "10 01 06 00 0000 29 0a00 3c00 3200");
    expect(scenario.idle(300).series()[0].config.state).toBe("unconfirmed");
    expect(scenario.verdicts()).toEqual(["warning request-unanswered 0x4c71"]);
  });

  it("is learnt from the device when the hub reads it back", () => {
    const { scenario, well, hub, sensor } = home();
    well.exchange(hub, sensor, Cluster.temperature, [0x10, "08 00 0000"], [0x18, "09 00 00 0000 29 0a00 3c00 3200"]);
    well.report(sensor, TEMPERATURE, 2100);
    expect(scenario.idle(300).series()[0].config).toMatchObject({
      minInterval: 10,
      maxInterval: 60,
      state: "read-back",
    });
    expect(scenario.verdicts()).toEqual(["warning report-overdue 0x52d4"]);
  });
});
