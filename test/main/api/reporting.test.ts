import { expect, test } from "vitest";
import { openedEngine } from "../../support/opened-engine.ts";
import { corpusFile } from "../../support/outside.ts";
import { sensorCapture } from "../../support/sensor-capture.ts";

function viewOf({ api, workspace }) {
  const { reporting } = api;
  const tracks = (search = "", scope = "followed", span = workspace.state().extent, buckets = 400) => {
    const ids = reporting.outline({ scope, search }).devices.flatMap(({ series }) => series);
    return reporting.tracks(ids, { span, buckets }).tracks;
  };
  return { api, reporting, tracks, titles: (...criteria) => tracks(...criteria).map(({ title }) => title) };
}

async function open() {
  const capture = sensorCapture();
  const engine = await openedEngine(capture.path);
  return { ...capture, ...viewOf(engine), engine };
}

test("a device with a report overdue comes first, and the scope and the search pick the series", async () => {
  const { reporting, titles } = await open();
  expect(reporting.outline({ scope: "followed", search: "" })).toMatchObject({
    counts: { followed: 3, faulty: 2, all: 6 },
    devices: [
      { device: { address: "0x52d4", name: "<b>T1&" }, overdue: 1, refused: 1, shapes: ["configured", "single"] },
      { device: { address: "0x1a2b" }, overdue: 0, refused: 0, shapes: ["states"] },
    ],
  });
  expect(titles("", "faulty")).toEqual(["Temperature", "Relative Humidity"]);
  expect(titles("52D4 model", "all")).toEqual(["ModelIdentifier"]);
  expect(titles("1a2b temperature", "all")).toEqual([]);
});

test("a track has values in real units, a hole, the band, the gaps, the set-up and the overdue span", async () => {
  const { tracks, timeOf, reports, configure, accepted } = await open();
  const [track] = tracks("temperature");
  expect(track).toMatchObject({
    subtitle: "MeasuredValue",
    config: "every 10 s to 1 min, or on a change of 0.5 °C",
    seen: "5 reports, 30 s to 5 min apart",
    latest: "23 °C",
    stepped: false,
    levels: [
      { value: 20, text: "20 °C" },
      { value: 23, text: "23 °C" },
    ],
    bands: [{ from: timeOf(configure), min: 10, max: 60, confirmed: true }],
    marks: [
      { kind: "bind" },
      { kind: "configure", frame: configure },
      { kind: "response", frame: accepted, refused: false },
    ],
    overdue: [{ from: timeOf(reports[3]) + 60, to: timeOf(reports[4]) }],
  });
  expect([...track.points.values]).toEqual([20, 21, Number.NaN, 22, 23]);
  expect([...track.points.frames]).toEqual(reports);
  expect([...track.gaps.values].map(Math.round)).toEqual([30, 30, 30, 300]);
});

test("states are named and stepped, and a refused set-up has its status and no band", async () => {
  const { tracks, refused } = await open();
  expect(tracks("onoff")).toMatchObject([{ stepped: true, levels: [{ text: "Off" }, { text: "On" }] }]);
  expect(tracks("humidity")).toMatchObject([
    {
      config: "refused: Unreportable attribute (0x8c)",
      seen: "no value heard",
      bands: [],
      marks: [{ kind: "configure" }, { kind: "response", frame: refused, refused: true }],
    },
  ]);
});

test("zoomed in, a track has the points in sight and their neighbours, and the last value up to its end", async () => {
  const { tracks, timeOf, reports } = await open();
  const [track] = tracks("temperature", "followed", { from: timeOf(reports[0]) + 1, to: timeOf(reports[1]) + 1 });
  expect([...track.points.frames]).toEqual(reports.slice(0, 3));
  expect(track).toMatchObject({ latest: "21 °C", marks: [], overdue: [] });
});

test("a frame leads to its point and its chart, and steps lead through the set-up and the values", async () => {
  const { api, reporting, tracks, timeOf, reports, configure, accepted } = await open();
  const [{ id }] = tracks("temperature");
  const time = timeOf(reports[1]);
  expect(reporting.momentsOf(reports[1])).toMatchObject([
    { series: id, text: "21 °C", source: "report", next: { from: time + 10, to: time + 60 } },
  ]);
  expect(reporting.momentsOf(1)).toEqual([]);
  expect(api.frame.detail(reports[1], false).links.at(-1)).toMatchObject({
    view: "reporting",
    title: "Chart of Temperature",
  });
  expect(reporting.moment(id, reports[2]).text).toBe("no value");
  expect(reporting.moment(id, accepted).text).toBe("Accepted: every 10 s to 1 min, or on a change of 0.5 °C");

  expect(reporting.step(id, undefined, 1).text).toMatch(/^Bind to /);
  expect([configure, accepted, reports[4]].map((frame) => reporting.step(id, frame, 1)?.frame)).toEqual([
    accepted,
    reports[0],
    undefined,
  ]);
  expect([undefined, reports[0]].map((frame) => reporting.step(id, frame, -1).frame)).toEqual([reports[4], accepted]);
  expect(reporting.moment(999, reports[0])).toBeUndefined();
});

test("the filter picks series and points, and the time span also narrows what is exported", async () => {
  const { api, engine, reporting, tracks, timeOf, reports } = await open();
  await api.capture.setFilter("zcl.temperature_measurement.measured_value >= 21");
  await engine.loaded();
  const shown = tracks();
  expect(shown.map(({ points }) => [...points.values])).toEqual([[21, 22, 23]]);
  expect(reporting.extent([shown[0].id])).toEqual({ from: timeOf(reports[1]), to: timeOf(reports[4]) });

  api.capture.setSpan({ from: timeOf(reports[0]), to: timeOf(reports[3]) });
  expect(reporting.points({ start: 0, count: 10 }, { scope: "all", search: "" }).rows).toMatchObject([
    { frame: reports[1], cluster: "Temperature Measurement", attribute: "MeasuredValue", value: 21, unit: "°C" },
    { frame: reports[3], value: 22 },
  ]);
});

test("with no key given, the temperature of 0x7b65 in the IoTMap capture is in °C", async (context) => {
  const { tracks } = viewOf(await openedEngine(corpusFile(context, "iotmap-home-sensors-plugs.pcapng").path));
  expect(tracks("0x7b65 temperature")).toMatchObject([
    { latest: "19.24 °C", levels: [{ text: "16.71 °C" }, { text: "20.74 °C" }] },
  ]);
});

test("the temperature of 0x4238 in the SmartThings capture has its band of 30 to 300 s", async (context) => {
  const { tracks } = viewOf(await openedEngine(corpusFile(context, "smartthings-sth3-duos.pcap").path));
  expect(tracks("0x4238 temperature")[0].bands.at(-1)).toMatchObject({ min: 30, max: 300, confirmed: true });
});
