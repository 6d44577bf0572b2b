import { createHash } from "node:crypto";
import { expect, it } from "vitest";
import { readCapture } from "../../captures/read.ts";
import {
  ACK,
  BEACON_REQUEST,
  describeInterface,
  ethernet,
  inPieces,
  ipv4,
  ipv6,
  packet,
  pcap,
  read,
  section,
  udp,
  withFcs,
} from "../support/capture-files.ts";

const REQUEST = `${BEACON_REQUEST}4b0c`;
const ZEP1 = `4558010f0001016e${"00".repeat(7)}0a${REQUEST}`;
const ZEP2 = `455802010f0001016e${"00".repeat(22)}0a${REQUEST}`;
const NXP = `00000f4240434f4d34000f6e0a${REQUEST}`;

it.each([
  ["ZEP 1 in padded Ethernet", 1, `${ethernet(ipv4(udp(17754, ZEP1)))}00000000`],
  ["ZEP 2 in a VLAN", 1, ethernet(`00010800${ipv4(udp(17754, ZEP2))}`, "8100")],
  ["ZEP 2 over IPv6 on another port", 1, ethernet(ipv6(udp(5000, ZEP2)), "86dd")],
  ["NXP's datagram on loopback", 0, `02000000${ipv4(udp(49999, NXP))}`],
  ["NXP's datagram on another port, in Linux cooked", 113, `${"00".repeat(14)}0800${ipv4(udp(5000, NXP))}`],
  ["ZEP 2 in Linux cooked version 2", 276, `0800${"00".repeat(18)}${ipv4(udp(17754, ZEP2))}`],
  ["ZEP 2 in raw IP", 101, ipv4(udp(17754, ZEP2))],
])("unwraps %s", async (_, linkType, record) => {
  const { frames } = await read(pcap([record], { linkType }));
  expect(frames).toMatchObject([
    { data: BEACON_REQUEST, fcs: "good", channel: 15, lqi: 110, wireLength: record.length / 2 },
  ]);
});

it.each([
  [215, `00000000a70a${REQUEST}`],
  [192, `00000800c3000000${REQUEST}`],
  [113, `${"00".repeat(14)}00f6${REQUEST}`],
])("unwraps link type %i", async (linkType, record) => {
  expect((await read(pcap([record], { linkType }))).frames).toMatchObject([{ data: BEACON_REQUEST, fcs: "good" }]);
});

it("reads channel and signal from TAP, with or without an FCS", async () => {
  const full = `00002400 0000010001000000 01000400000070c2 030003000f000000 0a0001006e000000 ${REQUEST}`;
  const { frames } = await read(pcap([full, `00000400${BEACON_REQUEST}`], { linkType: 283 }));
  expect(frames).toMatchObject([
    { data: BEACON_REQUEST, fcs: "good", channel: 15, rssi: -60, lqi: 110 },
    { data: BEACON_REQUEST, trailer: "none", channel: -1, rssi: Number.NaN, lqi: -1 },
  ]);
});

it("keeps the numbers of other traffic, ZEP acks and a firmware's notices", async () => {
  const other = [ethernet("0001", "0806"), ethernet(ipv4(udp(17754, "4558020200000001")))];
  const mixed = await read(pcap([...other, ethernet(ipv4(udp(17754, ZEP2))), other[0]], { linkType: 1 }));
  expect(mixed.frames.map((frame) => frame.kind)).toEqual(["other", "other", "air", "other"]);
  expect((await read(pcap(["070000144a158940", REQUEST]))).frames.map((frame) => frame.kind)).toEqual(["other", "air"]);
});

it.each([
  [1, "input is a pcap file of Ethernet traffic (link type 1), with no 802.15.4 frames"],
  [127, "input is a pcap file of Wi-Fi traffic (link type 127), with no 802.15.4 frames"],
])("delivers nothing from link type %i with no 802.15.4, and says what it holds", async (linkType, message) => {
  const stream = inPieces(pcap([ethernet(ipv4(udp(53, "00".repeat(40))))], { linkType }));
  const receiver = { frame: () => expect.unreachable(), warning() {} };
  await expect(readCapture({ name: "input", stream }, receiver)).rejects.toThrow(message);
});

const TOGGLE = "618821621a2b1a000008002b1a00001e050001060004010107012a02";
const TRAFFIC = [ACK, TOGGLE, ACK, BEACON_REQUEST, TOGGLE.replace("21", "22"), ACK];

it.each([
  ["no header", 147, "", withFcs, "", "good"],
  ["a header of zeros, which leave an FCS as it is", 150, "00000000", withFcs, "", "good"],
  ["a header, and a trailer after the FCS", 162, "aa5501020304ff", withFcs, "0000c8", "good"],
  ["a header, and no FCS", 148, "0102030405", String, "", "unknown"],
  ["no FCS, and a trailer of one byte", 148, "0102", String, "c8", "unknown"],
  ["TI's signal trailer in the place of the FCS", 149, "0f", String, "c4eb", "good"],
])("finds the frame in a user link type with %s", async (_, linkType, header, ending, trailer, fcs) => {
  const records = TRAFFIC.map((frame) => header + ending(frame) + trailer);
  const { frames } = await read(pcap(records, { linkType }));
  expect(frames).toMatchObject(TRAFFIC.map((data, n) => ({ data, fcs, time: 1_700_000_000 + n })));
});

it("takes channel and signal from CatSniffer's header", async () => {
  const { frames } = await read(pcap([`00130000030002036f0900000d00e0800809ff0a${REQUEST}`], { linkType: 147 }));
  expect(frames).toMatchObject([{ data: BEACON_REQUEST, fcs: "good", channel: 13, rssi: -32, wireLength: 30 }]);
});

it("keeps a user link's records in order among those of another interface", async () => {
  const records = [packet(`ffff${REQUEST}`), packet(withFcs(ACK), { id: 1 }), packet(`ffff${withFcs(TOGGLE)}`)];
  const file = Buffer.concat([section(), describeInterface(147), describeInterface(195), ...records]);
  expect((await read(file)).data).toEqual([BEACON_REQUEST, ACK, TOGGLE]);
});

it("finds no frame in a user link type that holds something else", async () => {
  const noise = Array.from({ length: 2000 }, (_, n) => createHash("sha512").update(String(n)).digest("hex"));
  await expect(read(pcap(noise, { linkType: 147 }))).rejects.toThrow("user-defined traffic (link type 147), with no");
});
