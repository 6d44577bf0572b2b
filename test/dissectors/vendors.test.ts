import { describe, expect, it } from "vitest";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../captures/samples/network.ts";
import { deviceTypeName } from "../../dissectors/names/device-types.ts";
import { summarise } from "../../dissectors/output/summary.ts";
import { captureOf, decodeZcl } from "../support/engine.ts";

/** The summary of a frame from a device that gives its model only later in the capture. */
function sentBy(model: string, cluster: number, hex: string, options = {}) {
  const net = new SyntheticNetwork();
  const device = net.router({ address: 0x1a2b });
  const sent = net.zcl(device, net.coordinator, cluster, hex, options);
  net.zcl(
    device,
    net.coordinator,
    0x0000,
    Buffer.from([0x18, 2, 0x0a, 5, 0, 0x42, model.length, ...Buffer.from(model)]),
  );
  return summarise(captureOf(net.frames, [SYNTHETIC_KEY]).packet(sent.frame));
}

describe("choosing a vendor's definition", () => {
  it.each([
    [
      "lumi.weather",
      0x0000,
      "18010a 01ff42 0a 6429f807 662b84870100",
      "Report Heartbeat (temperature 20.4 °C, pressure 1002.28 hPa)",
    ],
    ["lumi.sensor_ht.agl02", 0xfcc0, "1c5f11010a f70041 04 6629e903", "Report Heartbeat (pressure 1001 hPa)"],
    ["lumi.sensor_magnet.aq2", 0x0000, "1c5f11010a 01ff42 03 641001", "Report Heartbeat (contact Open)"],
    ["lumi.plug.maus01", 0x0000, "1c5f11010a 01ff42 09 641001 98390000a040", "Report Heartbeat (Relay1 On, power 5 W)"],
    ["lumi.vibration.aq1", 0x0101, "18010a 5500 21 0200", "Report Movement Tilt"],
    [
      "_TZE200_yvx5lh6k",
      0xef00,
      "090101 0002 02020004 00000167 12020004 0000fffb",
      "Data Response CO2 359 ppm, temperature -0.5 °C",
    ],
    ["TS0041", 0x0006, "010cfd01", "Button Press Double"],
    ["3AFE280100510001", 0x0006, "08570a00001081", "Report OnOff Double press"],
  ])("needs no guess once the model %s is known", (model, cluster, hex, summary) => {
    expect(sentBy(model, cluster, hex)).toBe(summary);
  });

  it("makes no guess for another maker's model", () => {
    expect(sentBy("LWB010", 0x0006, "010cfd01")).toBe("Command 0xfd data 01");
  });

  it("reads one private cluster id by the frame's manufacturer", () => {
    expect(decodeZcl(0xfc01, "1c2110010a 0100 10 01").summary).toBe("Report LEDInDark true");
    expect(decodeZcl(0xfc01, "1cf210010a 0100 18 08").summary).toBe("Report Status Overload");
    expect(decodeZcl(0xfc01, "1cf1ff010a 0100 18 08").summary).toBe("Report 0x0001 0x08");
  });

  it("lets a manufacturer's code change the meaning of a standard id", () => {
    expect(decodeZcl(0x0008, "1c0b10010a 0300 21 d007").summary).toBe("Report MinimumBrightness 2 %");
    expect(decodeZcl(0x0008, "18010a 0300 20 fe").summary).toBe("Report MaxLevel 100 %");
  });

  it("reads cluster 0x0001 as Control4's on its profile", () => {
    expect(sentBy("c4", 0x0001, "18010a 0000 20 02 0c00 20 0f", { profile: 0xc25d })).toBe(
      "Report DeviceType Router, MeshChannel 15",
    );
  });
});

describe("vendors' commands", () => {
  it.each([
    [0xfc00, "1d0b100100 1400 01 30 01 29 f1ff 21 9001", "Button Event 20: turned -15"],
    [0xfc00, "1d0b100100 0200 00 30 03 21 1800", "Button Event 2: Long release after 2.4 s"],
    [0xfc03, "150b100100 0700 01 7f 4d01", "Set State On 50 % 333 mired"],
    [0x0005, "057c110107 01010d00", "Arrow Click Left"],
    [0x0005, "057c110109 e803", "Arrow Release after 1000 ms"],
    [0xfc02, "1c0a11010a 1000 18 01 1400 29 18fc", "Report Motion Moving, Z -1 g"],
    [0x0201, "0546120140 01 3408", "Set Setpoint 21 °C, By the user"],
  ])("reads cluster %i, %s", (cluster, hex, summary) => {
    expect(decodeZcl(cluster, hex)).toMatchObject({ summary, problems: [] });
  });
});

describe("device types", () => {
  it("depend on the profile", () => {
    expect([0x0104, 0xc05e, 0xc25d].map((profile) => deviceTypeName(profile, 0x0200))).toEqual([
      "Shade",
      "Colour Light",
      undefined,
    ]);
  });
});
