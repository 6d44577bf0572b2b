// A small encrypted home in which a test tells what happens, and then asks what the analysis makes of it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Analysis } from "../../analysis/analysis.ts";
import { findingJson } from "../../analysis/results/finding-json.ts";
import { pointJson, seriesHeadJson } from "../../analysis/results/series-json.ts";
import { transactionJson } from "../../analysis/results/transaction-json.ts";
import { Hub } from "../../captures/samples/hub.ts";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../captures/samples/network.ts";
import { scratchFolder } from "./cli.ts";
import { captureOf } from "./engine.ts";

export const Cluster = { basic: 0x0000, groups: 0x0004, onOff: 0x0006, level: 0x0008, temperature: 0x0402 };

/** All that the analysis says, as JSON. */
export function resultsOf(analysis: Analysis) {
  const { transactions, reporting, findings } = analysis;
  return {
    transactions: Array.from(transactions.select(), (id) => transactionJson(analysis, id)),
    series: reporting.series.map((series) => ({
      ...seriesHeadJson(analysis, series),
      points: Array.from({ length: series.points.count }, (_, index) => pointJson(analysis, series, index + 1)),
    })),
    findings: Array.from(findings.ids, (id) => findingJson(analysis, findings.get(id))),
  };
}

/**
 *     hub 0x0000 ─┬─ lamp 0x1a2b
 *                 ├─ sensor 0x52d4 (sleeps)
 *                 └─ plug 0x4c71 ─┬─ farLamp 0x7e05
 *                                 └─ farSensor 0xb61c (sleeps)
 */
export class Scenario {
  readonly net = new SyntheticNetwork();
  /** Whole conversations that go well. */
  readonly well = new Hub(this.net);
  /** Set to `[]` to read it with no key. */
  keys = [SYNTHETIC_KEY];
  readonly hub = this.net.coordinator;
  readonly lamp = this.net.router({ address: 0x1a2b });
  readonly plug = this.net.router({ address: 0x4c71 });
  readonly farLamp = this.net.router({ address: 0x7e05, parent: this.plug });
  readonly sensor = this.net.endDevice({ address: 0x52d4 });
  readonly farSensor = this.net.endDevice({ address: 0xb61c, parent: this.plug });

  /** Time passes, in which every router sends its link status now and then. */
  idle(seconds: number) {
    const end = this.net.now + seconds;
    do {
      this.net.wait(Math.min(15, end - this.net.now));
      for (const router of [this.hub, this.lamp, this.plug, this.farLamp]) this.well.linkStatus(router);
    } while (this.net.now < end);
    return this;
  }

  analysis() {
    return new Analysis(captureOf(this.net.frames, this.keys)).finish();
  }

  transactions() {
    return resultsOf(this.analysis()).transactions;
  }

  series() {
    return resultsOf(this.analysis()).series;
  }

  findings() {
    return resultsOf(this.analysis()).findings;
  }

  /** Each finding as `severity code device`, in order of time. */
  verdicts() {
    return this.findings().map(({ severity, code, device }) => `${severity} ${code} ${device}`);
  }

  /** The same for one code, each followed by the code of its cause, if it has one. */
  verdictsOf(wanted: string) {
    const findings = this.findings();
    return findings
      .filter(({ code }) => code === wanted)
      .map(({ severity, device, cause }) => `${severity} ${device}${cause ? ` from ${findings[cause - 1].code}` : ""}`);
  }

  /** The arguments with which a command reads the scenario. */
  saved() {
    const path = join(scratchFolder(), "scenario.pcapng");
    writeFileSync(path, this.net.pcapng());
    return [path, "--key", SYNTHETIC_KEY];
  }
}

/** A scenario, with its cast at hand: `const { scenario, hub, lamp, net } = home()`. */
export function home() {
  const scenario = new Scenario();
  return { scenario, ...scenario };
}

/** A home in which every router has been heard. */
export function settledHome() {
  const cast = home();
  cast.scenario.idle(15);
  return cast;
}

/** A home that has run for five minutes, so that the rhythm of each router is known. */
export function runningHome() {
  const cast = home();
  cast.scenario.idle(300);
  return cast;
}
