import { createCipheriv } from "node:crypto";
import { expect, test } from "vitest";
import { profileGreenPowerDevice } from "../../../analysis/results/green-power-profile.ts";
import { procedureJson } from "../../../analysis/results/procedure-json.ts";
import { summarise } from "../../../dissectors/output/summary.ts";
import { hex } from "../../support/capture-files.ts";
import { settledHome } from "../../support/scenario.ts";

const SOURCE = "78563401";
const KEY = "9f1e2d3c4b5a69788796a5b4c3d2e1f0";

function withSwitch() {
  const cast = settledHome();
  const { net, hub, lamp, scenario } = cast;
  let sequence = 0;
  const cluster = (from, to, frame: string) => net.wait(0.05).zcl(from, to, 0x0021, frame).frame;
  return {
    ...cast,
    /** A switch sends each frame three times. */
    press(command: string) {
      const frame = `0108 ${(++sequence).toString(16).padStart(2, "0")} ffff ffff 0c ${SOURCE} ${command}`;
      for (let copy = 0; copy < 3; copy++) net.wait(0.002).raw(frame);
    },
    open: () => cluster(hub, lamp, "19 01 02 0b b400"),
    forward: (rest: string) => cluster(lamp, hub, `11 02 04 ${rest}`),
    pair: () => cluster(hub, lamp, `19 03 01 280000 ${SOURCE} 840b 02`),
    runs() {
      const analysis = scenario.analysis();
      return analysis.procedures.all
        .filter(({ kind }) => kind === "green-power")
        .map((each) => procedureJson(analysis, each));
    },
  };
}

test("a switch is commissioned through a proxy, and is then among the devices", () => {
  const { scenario, open, press, forward, pair, runs } = withSwitch();
  open();
  press("e0 02 00");
  forward(`0008 ${SOURCE} 01000000 e0 02 0200 2b1a cf`);
  pair();
  const [run, ...others] = runs();
  expect(others).toEqual([]);
  expect(run).toMatchObject({
    outcome: "complete",
    device: { address: "0x01345678" },
    summary: "It was paired with coordinator (0x0000).",
  });
  expect(run.steps.map(({ step, tries }) => `${step} ${tries}`)).toEqual([
    "mode 1",
    "command 1",
    "forwarded 1",
    "pairing 1",
  ]);
  const { capture, devices } = scenario.analysis();
  expect(devices.greenPower.all.map((device) => profileGreenPowerDevice(capture, device))).toMatchObject([
    {
      address: "0x01345678",
      role: "green-power",
      likelyKind: "On/off switch",
      transmissions: 3,
      parent: { address: "0x1a2b" },
    },
  ]);
});

test("one that nobody takes up is incomplete, and one that leaves is told apart", () => {
  const { scenario, press, runs } = withSwitch();
  press("e0 02 00");
  press("e0 02 00");
  scenario.idle(30);
  press("e1");
  expect(runs().map(({ title, outcome, summary }) => `${title}, ${outcome}: ${summary}`)).toEqual([
    "Green Power commissioning, incomplete: It asked to be commissioned twice, and no proxy or sink was heard to take that up. No proxy was heard being put in commissioning mode.",
    "Green Power decommissioning, complete: It asked to be forgotten.",
  ]);
});

test("a command that a proxy could not decrypt is read once its key is heard", () => {
  const { scenario, press, forward } = withSwitch();
  const cipher = createCipheriv("aes-128-ccm", hex(KEY), hex(`${SOURCE} ${SOURCE} 07000000 05`), { authTagLength: 4 });
  cipher.setAAD(hex(`8c 38 ${SOURCE} 07000000`), { plaintextLength: 2 });
  const [command, rate] = Buffer.concat([cipher.update(hex("30 19")), cipher.final()])
    .toString("hex")
    .match(/../g);
  const frame = forward(`300b ${SOURCE} 07000000 ${command} 01 ${rate} 2b1a cf ${cipher.getAuthTag().toString("hex")}`);
  const packet = () => scenario.analysis().capture.packet(frame);
  expect(summarise(packet())).toContain(`encrypted command 0x${command}`);
  press(`e0 02 80 33 ${KEY}`);
  expect(summarise(packet())).toBe("GP Commissioning Notification Move Up from 0x01345678");
  expect(
    packet()
      .body()
      .find(({ key }) => key === "payload").children[0].raw,
  ).toBe(25);
});
