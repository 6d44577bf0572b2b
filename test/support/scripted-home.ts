// Plays a made-up network to the analysis, and reads what it makes of it.
import { Analysis } from "../../analysis/analysis.ts";
import { Topology } from "../../analysis/devices/topology.ts";
import { profileDevice } from "../../analysis/results/device-profile.ts";
import { type ProcedureJson, procedureJson } from "../../analysis/results/procedure-json.ts";
import type { Capture } from "../../analysis/store/capture.ts";
import { type Bytes, bytes } from "../../captures/samples/bytes.ts";
import type { Device } from "../../captures/samples/device.ts";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { type Destination, SyntheticNetwork } from "../../captures/samples/network.ts";
import { captureOf } from "./engine.ts";

export function readingOf(capture: Capture) {
  const analysis = new Analysis(capture).finish();
  const topology = new Topology(analysis);
  const procedures = analysis.procedures.all.map((procedure) => procedureJson(analysis, procedure));
  const findings = Array.from(analysis.findings.ids)
    .filter((id) => !["requests", "reporting"].includes(analysis.findings.groupOf(id).topic))
    .map((id) => analysis.findings.get(id));
  return {
    analysis,
    topology,
    procedures,
    findings,
    devices: topology.devices.map((device) => profileDevice(analysis, topology, device)),
    /** Each finding as its severity and code. */
    faults: findings.map(({ severity, kind }) => `${severity} ${kind.code}`),
    ofKind: (kind: string) => procedures.filter((procedure) => procedure.kind === kind),
  };
}

/** A hub with a lamp, and a sleeping sensor that is the lamp's child. */
export class Home extends SyntheticNetwork {
  readonly hub = this.coordinator;
  readonly lamp = this.router({ address: 0x1a2b });
  readonly sensor = this.endDevice({ address: 0x52d4, parent: this.lamp });

  constructor() {
    super();
    this.linkStatus();
  }

  linkStatus(router = this.hub) {
    this.nwkCommand(router, 0xfffc, "08 60", { radius: 1 });
  }

  /** A ZCL frame: its frame control, then what follows the sequence number. */
  say(from: Device, to: Destination, cluster: number, control: number, ...rest: Bytes[]) {
    return this.wait(0.05).zcl(from, to, cluster, bytes(control, from.next("zcl"), ...rest));
  }

  /** The same, under the sequence number that `to` used last. */
  answer(from: Device, to: Device, cluster: number, control: number, ...rest: Bytes[]) {
    return this.wait(0.05).zcl(from, to, cluster, bytes(control, (to.counters.zcl - 1) & 0xff, ...rest));
  }

  /** Each record is an attribute's id, type and value. */
  report(device: Device, cluster: number, ...records: Bytes[]) {
    return this.say(device, this.hub, cluster, 0x18, 0x0a, ...records);
  }

  unheard(happen: () => void) {
    this.air.deaf = true;
    happen();
    this.air.deaf = false;
  }

  /** The sniffer goes on for this many seconds more. */
  read(seconds = 90, keys: string[] = [SYNTHETIC_KEY]) {
    this.wait(seconds).linkStatus();
    return readingOf(captureOf(this.frames, keys));
  }
}

/** What happens at each step of a procedure, in order. */
export type Script = Record<string, (home: Home) => unknown>;

/** The sniffer misses the step `missed`. The step `stopAt` never happens, nor any after it. */
export function play(script: Script, { missed = "", stopAt = "" } = {}, home = new Home()) {
  for (const [step, happen] of Object.entries(script)) {
    if (step === stopAt) break;
    home.wait(0.1);
    if (step === missed) home.unheard(() => happen(home));
    else happen(home);
  }
  return home;
}

/** The steps of a procedure that are in one state. */
export const stepsThatAre = (state: string, { steps }: ProcedureJson) =>
  steps.filter((step) => step.state === state).map(({ step }) => step);

/** The faults of a home in which this happens. */
export function faultsOf(happen: (home: Home) => unknown) {
  const home = new Home();
  happen(home);
  return home.read().faults;
}
