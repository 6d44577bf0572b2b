import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { beforeEach, describe, expect, test } from "vitest";
import { busyNetwork } from "../../captures/samples/busy.ts";
import { bytes } from "../../captures/samples/bytes.ts";
import { syntheticHomePcapng } from "../../captures/samples/home.ts";
import { join, leave, rejoin, switchKey } from "../../captures/samples/joining.ts";
import { SyntheticNetwork } from "../../captures/samples/network.ts";
import { mmoHash } from "../../captures/samples/security.ts";
import { scratchFolder } from "../support/cli.ts";
import { needs, SAMPLE } from "../support/outside.ts";

test("the committed sample is what the generator writes (npx tsx scripts/write-sample.ts)", () => {
  const committed = readFileSync(SAMPLE);
  expect(committed.equals(syntheticHomePcapng())).toBe(true);
  expect(committed.toString("latin1", 0, 100)).toContain("Synthetic");
});

test("an install code hashes to the link key in the Base Device Behavior specification", () => {
  expect(mmoHash(bytes("83FED3407A939723A5C639B26916D505C3B5")).toString("hex")).toBe(
    "66b6900981e1ee3ca4206b6b861c02bb",
  );
});

test("a message reports the frames of each of its copies, acks and polls", () => {
  const net = new SyntheticNetwork();
  const sensor = net.endDevice({ parent: net.router() });
  const sent = net.zcl(net.coordinator, sensor, 0x0006, "01 2a 02", { macRetries: 1, apsAck: true });
  expect(sent).toEqual({ frames: [1, 2, 6], macAcks: [3, 7], polls: [4], apsAcks: [8, 10] });
});

test("a held frame waits for its child's poll, and a missed one takes no number", () => {
  const net = new SyntheticNetwork();
  const sensor = net.endDevice({ parent: net.router() });
  const sent = net.zcl(net.coordinator, sensor, 0x0006, "01 2a 02", { hold: true, miss: [0] });
  expect(net.frames).toEqual([]);
  net.wait(5).poll(sensor);
  expect(sent.frames).toEqual([3]);
});

test("the busy network gives exactly the frames asked for, the same each time", () => {
  const frames = [...busyNetwork({ frames: 1001, devices: 10 })];
  expect(frames).toHaveLength(1001);
  expect([...busyNetwork({ frames: 1001, devices: 10 })].at(-1)).toEqual(frames.at(-1));
});

describe("tshark, given only the well-known link key,", () => {
  beforeEach((context) => void needs(context, "tshark"));

  function select(capture, filter, field = "frame.number") {
    const path = joinPath(scratchFolder(), "capture.pcapng");
    writeFileSync(path, capture);
    const key = 'uat:zigbee_pc_keys:"5A6967426565416C6C69616E63653039","Normal",""';
    const options = ["-r", path, "-o", key, "-Y", filter, "-T", "fields", "-e", field];
    return execFileSync("tshark", options, { encoding: "utf8", stdio: "pipe" }).split(/\s+/).filter(Boolean);
  }

  test("opens all of the sample after the join, and finds nothing wrong", () => {
    expect(select(syntheticHomePcapng(), "_ws.expert || wpan.fcs_ok == 0")).toEqual(["1", "2", "3", "4"]);
  });

  test("reads every kind of delivery that the builder has", () => {
    const net = new SyntheticNetwork();
    const far = net.router({ parent: net.router({ parent: net.router() }) });
    const hub = net.coordinator;
    join(net, far);
    const report = `18 07 0a 0500 42 28 ${"41".repeat(40)}`;
    net.zcl(hub, far, 0x0006, "01 01 02", { sourceRoute: true, ieeeAddresses: true });
    net.zcl(hub, far, 0x0006, "01 02 02", { apsSecurity: "link", apsAck: true });
    net.zcl(hub, { group: 1 }, 0x0006, "11 03 02");
    net.interPan(far, "broadcast", 0x1000, "11 04 00 78563412 02 33");
    net.zcl(far, hub, 0x0000, report, { fragmentSize: 20, via: [] });
    rejoin(net, far, { address: 0x4444 });
    switchKey(net, "00112233445566778899aabbccddeeff");
    net.zcl(hub, far, 0x0006, "01 08 02");
    leave(net, far);
    expect([...new Set(select(net.pcapng(), "zbee_zcl", "zbee_zcl.cmd.tsn"))]).toEqual(["1", "2", "3", "4", "7", "8"]);
  });
});
