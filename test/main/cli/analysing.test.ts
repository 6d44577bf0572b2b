// The commands check, transactions and reports.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { bytes, text } from "../../../captures/samples/bytes.ts";
import { TEMPERATURE } from "../../../captures/samples/hub.ts";
import { scratchFolder, zigscope } from "../../support/cli.ts";
import { SAMPLE } from "../../support/outside.ts";
import { Cluster, home } from "../../support/scenario.ts";

/** The far lamp is toggled, then refuses a colour twice; the sensor reports three times, the last too soon. */
function evening() {
  const { scenario, net, well, hub, farLamp, sensor } = home();
  net.zcl(hub, farLamp, Cluster.onOff, "01 2a 02", { macRetries: 1 });
  net.wait(0.03).zcl(farLamp, hub, Cluster.onOff, "18 2a 0b 02 00");
  for (const sequence of ["2b", "2c"]) {
    net.wait(1).zcl(hub, farLamp, 0x0300, `01 ${sequence} 0a 7201 0a00`);
    net.zcl(farLamp, hub, 0x0300, `18 ${sequence} 0b 0a c3`);
  }
  well.bind(sensor, Cluster.temperature);
  well.configure(sensor, TEMPERATURE, { min: 10, max: 60, change: 50 });
  for (const [gap, value] of [
    [1, 2150],
    [30, 2200],
    [2, 2300],
  ]) {
    scenario.idle(gap);
    well.report(sensor, TEMPERATURE, value);
  }
  return scenario.saved();
}

function healthy() {
  const { scenario, well, lamp } = home();
  well.command(lamp, Cluster.onOff, 0x01);
  return scenario.saved();
}

const squeezed = (lines: string[]) => lines.map((line) => line.replace(/ +/g, " ").trim());

describe("check", () => {
  it("prints the worst first with its repeats grouped, and exits with 1 for an error", () => {
    const { status, lines, stderr } = zigscope(["check", ...evening()]);
    expect([status, stderr]).toEqual([1, ""]);
    expect(lines).toMatchInlineSnapshot(`
      [
        "PAN 0x1a62 on channel 15, with 5 devices, is degraded.",
        "Command refused: 0x7e05, twice. Report too soon: 0x52d4.",
        "(59 frames over 36 s; ZCL transactions: 7)",
        "",
        "error    Command refused: 0x7e05, twice  [default-response-error]",
        "         At 0:00:01 (frame 14), 0:00:02 (frame 22)",
        "         Frame 14: 0x7e05 refused Move to Color Temperature (Colour Control) from coordinator (0x0000) with Unsupported",
        "         cluster (0xc3). That endpoint does not have the cluster: check its simple descriptor, and the endpoint and",
        "         direction of the command.",
        "         Evidence: The Default Response from endpoint 1 says so; it answers frame 10.",
        "",
        "warning  Report too soon: 0x52d4  [report-too-soon]",
        "         At 0:00:35 (frame 58)",
        "         0x52d4 reported MeasuredValue (Temperature Measurement) again after 2 s, though the minimum interval is 10 s.",
        "         Its firmware reports on its own: look for a vendor's setting or an update.",
        "         Evidence: In frame 36 it agreed to report every 10 s to 1 min, or on a change of 0.5 °C. The report before is",
        "         frame 52, and this is no retry or repeat of it.",
      ]
    `);
  });

  it("spells out each occurrence with --all", () => {
    const { lines } = zigscope(["check", ...evening(), "--all"]);
    expect(squeezed(lines.filter((line) => line.startsWith("error")))).toEqual([
      "error default-response-error at 0:00:01 (frame 14)",
      "error default-response-error at 0:00:02 (frame 22)",
    ]);
  });

  it("fits a screen however many causes there are, and says how many it leaves out", () => {
    const { scenario, net, well } = home();
    for (let address = 1; address <= 80; address++)
      well.command(net.router({ address }), Cluster.onOff, 0x02, "", 0x81);
    const { lines } = zigscope(["check", ...scenario.saved()]);
    expect(lines.length).toBeLessThan(60);
    const shown = lines.filter((line) => line.startsWith("error")).length;
    expect(lines.at(-1).trim()).toBe(`And ${80 - shown} more causes. --all spells out every finding.`);
  });

  it.each([
    [["--ignore", "default-response-error"], 0],
    [["--ignore", "default-response-error", "--fail-on", "warning"], 1],
    [["--fail-on", "report-too-soon"], 1],
    [["--fail-on", "device-silent,unknown"], 0],
    [["--fail-on", "nonsense"], 2],
  ])("with %j exits with %i", (options, status) => {
    expect(zigscope(["check", ...evening(), ...options]).status).toBe(status);
  });

  it("fails on unknown when no key opens the capture", () => {
    expect(zigscope(["check", healthy()[0], "--fail-on", "unknown"]).status).toBe(1);
  });

  it("prints JUnit, with a failure for each cause that fails the run", () => {
    const { stdout, status } = zigscope(["check", ...evening(), "--format", "junit"]);
    expect(status).toBe(1);
    expect(stdout).toContain('<testsuites name="zigscope check" tests="3" failures="1">');
    expect(stdout).toContain('<failure type="error" message="default-response-error: Command refused: 0x7e05, twice">');
  });

  it("prints a line of NDJSON for each occurrence", () => {
    const findings = zigscope(["check", ...evening(), "--format", "ndjson"]).json();
    expect(findings.map(({ code }) => code)).toEqual([
      "default-response-error",
      "default-response-error",
      "report-too-soon",
    ]);
    expect(findings[0]).toEqual({
      code: "default-response-error",
      severity: "error",
      frame: 14,
      device: "0x7e05",
      message: expect.stringContaining("refused Move to Color Temperature"),
      evidence: "The Default Response from endpoint 1 says so; it answers frame 10.",
      time: expect.closeTo(1_750_000_001, 0),
      relatedFrames: [10],
      id: 1,
      cause: null,
      ieee: "02:5a:1a:62:00:00:00:04",
      network: "0x1a62",
      endFrame: null,
      endTime: null,
    });
  });

  it("prints CSV", () => {
    const { lines } = zigscope(["check", ...evening(), "--format", "csv"]);
    expect(lines).toHaveLength(4);
    expect(lines[0]).toBe(
      "code,severity,frame,time,device,message,evidence,relatedFrames,id,cause,ieee,network,endFrame,endTime",
    );
    expect(lines[1]).toMatch(
      /^default-response-error,error,14,1750000001\.\d+,0x7e05,".*answers frame 10\.",10,1,,[\d:a]+,0x1a62,,$/,
    );
  });

  it("judges the whole capture under -Y, and exits by what it shows", () => {
    const { status, json } = zigscope(["check", ...evening(), "-Y", "zbee_nwk.src == 0x52d4", "--format", "ndjson"]);
    expect([status, ...json().map(({ code }) => code)]).toEqual([0, "report-too-soon"]);
    expect(zigscope(["check", ...evening(), "-Y", "frame.number == 1"]).stdout).toMatch(
      /^No finding matches the filter/,
    );
  });

  it("finds nothing in a healthy capture", () => {
    expect(zigscope(["check", ...healthy()])).toMatchObject({
      status: 0,
      lines: ["PAN 0x1a62 on channel 15, with 2 devices, is healthy.", "(6 frames; ZCL transactions: 1)"],
    });
  });

  it("says what it could not check without the key", () => {
    const { status, stdout, stderr } = zigscope(["check", healthy()[0]]);
    expect(status).toBe(0);
    expect(stdout).toContain("not checked for want of a key: 3");
    expect(stderr).toContain("3 of 3 encrypted frames could not be opened");
  });

  it("says how much the sniffer missed", () => {
    const { scenario, net, hub, lamp } = home();
    for (let count = 0; count < 400; count++)
      net.zcl(hub, lamp, Cluster.onOff, bytes(0x11, count & 0xff, 0x02), { miss: count % 10 === 5 });
    expect(zigscope(["check", ...scenario.saved()]).stdout).toContain("not heard, by the counters: 10 %");
  });

  it("calls a device by the name that the user gave it", () => {
    const env = { ZIGSCOPE_HOME: scratchFolder() };
    expect(zigscope(["check", SAMPLE], { env }).stdout).toContain("GU10 White (0x7e05)");
    zigscope(["devices", SAMPLE, "--name", "0x7e05=Hall"], { env });
    expect(zigscope(["check", SAMPLE], { env }).stdout).toContain("Hall (0x7e05) refused");
  });
});

describe("transactions", () => {
  it("prints a row for each", () => {
    expect(zigscope(["transactions", ...evening()]).lines).toMatchInlineSnapshot(`
      [
        "7 transactions: 2 success, 2 failure, 3 no-reply-expected",
        "",
        "Frame    Time  From → to        Outcome            Reply  After  Cluster                  Request ⇒ result",
        "    1   0.000  0x0000 → 0x7e05  success                6  43 ms  On/Off                   Toggle",
        "   10   1.052  0x0000 → 0x7e05  failure               14   7 ms  Colour Control           Move to Color Temperature 370 mired in 1 s ⇒ Unsupported cluster",
        "   18   2.068  0x0000 → 0x7e05  failure               22   9 ms  Colour Control           Move to Color Temperature 370 mired in 1 s ⇒ Unsupported cluster",
        "   34   2.442  0x0000 → 0x52d4  success               36  17 ms  Temperature Measurement  Configure Reporting MeasuredValue every 10 s to 1 min, or on a change of 0.5 °C",
        "   42   3.502  0x52d4 → 0x0000  no-reply-expected                Temperature Measurement  Report MeasuredValue 21.5 °C",
        "   52  33.560  0x52d4 → 0x0000  no-reply-expected                Temperature Measurement  Report MeasuredValue 22 °C",
        "   58  35.599  0x52d4 → 0x0000  no-reply-expected                Temperature Measurement  Report MeasuredValue 23 °C",
      ]
    `);
  });

  it("lists every hop with -V", () => {
    expect(zigscope(["transactions", ...evening(), "-V", "-Y", "frame.number == 8"]).lines).toMatchInlineSnapshot(`
      [
        "1 transaction: 1 success",
        "",
        "0x0000 → 0x7e05  On/Off, sequence 42: success after 43 ms",
        "  0x0000: Toggle",
        "         1      0.000  0x0000 → 0x4c71  first      no MAC ack heard",
        "         2      0.004  0x0000 → 0x4c71  mac-retry  MAC ack in 3",
        "         4      0.010  0x4c71 → 0x7e05  relay      MAC ack in 5",
        "  0x7e05: Default Response to Toggle: Success",
        "         6      0.043  0x7e05 → 0x4c71  first      MAC ack in 7",
        "         8      0.047  0x4c71 → 0x0000  relay      MAC ack in 9",
        "",
      ]
    `);
  });

  it("prints NDJSON with every copy", () => {
    const [toggle] = zigscope(["transactions", ...evening(), "--format", "ndjson"]).json();
    expect(toggle).toMatchObject({
      source: "0x0000",
      destination: "0x7e05",
      cluster: { id: 6, name: "On/Off" },
      command: { id: 2, name: "Toggle" },
      requestFrames: [1, 2, 4],
      responseFrames: [6, 8],
      outcome: "success",
      latencyMs: expect.closeTo(42, -1),
    });
  });

  it("prints CSV, narrowed by a field of the analysis", () => {
    const { lines } = zigscope([
      "transactions",
      ...evening(),
      "--format",
      "csv",
      "-Y",
      'transaction.outcome == "failure"',
    ]);
    expect(lines).toMatchInlineSnapshot(`
      [
        "frame,time,source,destination,cluster,command,outcome,latencyMs,request,result,requestFrames,responseFrames",
        "10,1750000001.054384,0x0000,0x7e05,Colour Control,Move to Color Temperature,failure,7,Move to Color Temperature 370 mired in 1 s,Unsupported cluster,10 12,14 16",
        "18,1750000002.071216,0x0000,0x7e05,Colour Control,Move to Color Temperature,failure,9,Move to Color Temperature 370 mired in 1 s,Unsupported cluster,18 20,22 24",
      ]
    `);
  });

  it("adds the ZDP's with --zdp", () => {
    const names = (...options: string[]) =>
      zigscope(["transactions", ...evening(), "--format", "ndjson", ...options])
        .json()
        .map(({ command }) => command.name);
    expect(names()).not.toContain("Bind Request");
    expect(names("--zdp")).toContain("Bind Request");
  });

  it("sums up each device with --by-device", () => {
    const devices = zigscope(["transactions", ...evening(), "--by-device", "--format", "ndjson"]).json();
    expect(devices[0]).toMatchObject({ device: "0x7e05", requests: 3, failureRate: 2 / 3, latencyMs: { count: 3 } });
    expect(squeezed(zigscope(["transactions", ...evening(), "--by-device"]).lines)[3]).toMatch(
      /^0x7e05 3 1 2 0 66\.7 % /,
    );
  });
});

describe("reports", () => {
  it("prints each series with its set-up and the gaps heard", () => {
    expect(zigscope(["reports", ...evening(), "-V"]).lines).toMatchInlineSnapshot(`
      [
        "1 series from 1 device",
        "",
        "0x52d4",
        "  Temperature Measurement: MeasuredValue    ▁                   ▃█  23 °C (last of 3, 21.5 to 23 °C)",
        "      set to report every 10 s to 1 min, or on a change of 0.5 °C (frame 34)",
        "      heard 2 s to 30 s apart",
        "          42      3.502  report        21.5 °C",
        "          52     33.560  report        22 °C",
        "          58     35.599  report        23 °C",
      ]
    `);
  });

  it("prints a line of NDJSON for each series", () => {
    expect(zigscope(["reports", ...evening(), "--format", "ndjson"]).json()).toMatchObject([
      {
        device: "0x52d4",
        endpoint: 1,
        cluster: { id: 1026, name: "Temperature Measurement" },
        attribute: { id: 0, name: "MeasuredValue" },
        config: { minInterval: 10, maxInterval: 60, change: { raw: 50, value: 0.5, unit: "°C" } },
        points: [
          { frame: expect.any(Number), time: expect.any(Number), source: "report", raw: 2150, value: 21.5 },
          { value: 22 },
          { value: 23 },
        ],
      },
    ]);
  });

  it("prints a row of CSV for each point that passes -Y", () => {
    const filter = "zcl.temperature_measurement.measured_value > 21.9";
    expect(zigscope(["reports", ...evening(), "--format", "csv", "-Y", filter]).lines).toMatchInlineSnapshot(`
      [
        "device,endpoint,cluster,attribute,frame,time,source,raw,value,unit",
        "0x52d4,1,Temperature Measurement,MeasuredValue,52,1750000033.562849,report,2200,22,°C",
        "0x52d4,1,Temperature Measurement,MeasuredValue,58,1750000035.601847,report,2300,23,°C",
      ]
    `);
  });

  it("leaves out what was only read, until --all", () => {
    const { scenario, well, lamp } = home();
    for (let count = 0; count < 3; count++) well.read(lamp, Cluster.basic, [[0x0005, bytes(0x42, text("A60"))]]);
    expect(zigscope(["reports", ...scenario.saved()]).lines).toEqual([
      "No reports  (--all adds 1 that were only read)",
    ]);
    expect(zigscope(["reports", ...scenario.saved(), "--all"]).stdout).toContain('"A60" (last of 3)');
  });

  it("gives a set-up that is sent again one line", () => {
    const { scenario, well, plug } = home();
    for (let count = 0; count < 2; count++) well.configure(plug, TEMPERATURE, { min: 30, max: 300, change: 100 });
    expect(squeezed(zigscope(["reports", ...scenario.saved()]).lines).at(-1)).toMatch(
      /^set to report every 30 s to 5 min, or on a change of 1 °C \(2 times: frames 1, \d+\)$/,
    );
  });
});

describe.each(["check", "transactions", "reports"])("%s", (command) => {
  it("names the file in each record when there are several, under one CSV heading", () => {
    const [[first, ...key], [second]] = [evening(), evening()];
    const run = (format: string) => zigscope([command, first, second, ...key, "--format", format]);
    expect([
      ...new Set(
        run("ndjson")
          .json()
          .map(({ file }) => file),
      ),
    ]).toEqual([first, second]);
    expect([...new Set(run("csv").lines.map((line) => line.split(",")[0]))]).toEqual(["file", first, second]);
    expect(run("csv").lines.filter((line) => line.startsWith("file,"))).toHaveLength(1);
    expect(run("text").lines).toEqual(expect.arrayContaining([first, second]));
  });

  it("goes on past a file that is no capture, and exits with 2", () => {
    const junk = join(scratchFolder(), "junk.pcap");
    writeFileSync(junk, "no capture");
    const { status, stderr, json } = zigscope([command, junk, ...evening(), "--format", "ndjson"]);
    expect([status, stderr.includes("junk.pcap"), json().length > 0]).toEqual([2, true, true]);
  });

  it("refuses a bad filter with 2", () => {
    expect(zigscope([command, ...healthy(), "-Y", "no.such.field"])).toMatchObject({ status: 2, stdout: "" });
  });

  it.each(["text", "ndjson", "csv"])("lets no device steer the terminal through %s", (format) => {
    const { scenario, net, well, hub, lamp } = home();
    net.zcl(lamp, hub, Cluster.basic, bytes("18 01 0a 0500 42", text("A\u001b[2J\u009b\u202eB")));
    well.command(lamp, Cluster.onOff, 0x02, "", 0x81);
    const { stdout } = zigscope([command, ...scenario.saved(), "--format", format]);
    expect(stdout).toContain("[2J");
    expect(["\u001b", "\u009b", "\u202e"].filter((character) => stdout.includes(character))).toEqual([]);
  });
});
