import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import {
  ACK,
  BEACON_REQUEST,
  CUBX,
  dataFrames,
  fixture,
  hex,
  pcap,
  read,
  records,
  sqlite,
  withFcs,
  words,
} from "../support/capture-files.ts";

describe("Daintree", () => {
  it("reads time, channel and signal, and drops the placeholder", async () => {
    expect((await read(fixture("daintree.dcf"))).frames).toMatchObject([
      { time: 1233783799.3264, data: BEACON_REQUEST, trailer: "placeholder", lqi: 42, rssi: -69, channel: 25 },
      { data: ACK },
    ]);
  });

  it("names a line that cannot be read, and a last line that is cut off", async () => {
    const text = `${fixture("daintree.dcf").toString().replace("0308", "03zz")}3 1233783800.0 10 0308`;
    const { data, warnings } = await read(Buffer.from(text));
    expect(data).toEqual([ACK]);
    expect(warnings).toEqual([
      "damaged before the first frame: line 3 cannot be read; skipped it",
      "cut off after frame 1: the last record is incomplete",
    ]);
  });
});

describe.each(["daintree.dcf", "silabs-event.log", "zha.log", "zigbee2mqtt-zstack.log"])("%s", (name) => {
  const text = fixture(name).toString().replaceAll("\r\n", "\n");
  it.each([
    ["a BOM and CRLF", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["big-endian UTF-16 with no BOM", Buffer.from(text, "utf16le").swap16()],
    ["a title, indents and no last newline", Buffer.from(`My capture\n\n${text.replaceAll("\n", " \n  ").trim()}`)],
    ["no-break spaces", Buffer.from(text.replaceAll(", ", ",\u00a0"))],
    ["gzip", gzipSync(text)],
  ])("is the same with %s", async (_, bytes) => {
    const [plain, varied] = [await read(fixture(name)), await read(bytes, 33)];
    expect(varied.frames).toEqual(plain.frames);
    expect(varied.warnings).toEqual(plain.warnings);
  });
});

it("reads Silicon Labs' received, sent, aborted, split and EM3xx packets from an .isd", async () => {
  const isd = zipSync({ ".emberVersion": Buffer.from("2.0"), "event.log": fixture("silabs-event.log") });
  const { frames, info } = await read(isd);
  expect(info.format).toBe("Silicon Labs in ZIP");
  expect(frames).toMatchObject([
    { time: 1_700_000_001, data: BEACON_REQUEST, fcs: "good", channel: 15, rssi: -60 },
    { time: 1_700_000_001.5, data: ACK, fcs: "good", rssi: Number.NaN },
    { data: "6188", fcs: "bad" },
    { data: ACK, fcs: "good" },
    { data: ACK, fcs: "good", channel: 20, lqi: 254, rssi: -60, sniffer: 1 },
  ]);
});

describe("TI Packet Sniffer", () => {
  const current = (number) => `03 ${words([number]).toString("hex")} 0048e80100000000 0600 05 ${ACK} 09ec`;

  it.each([
    ["the current layout", records(151, [current(1)]), -64],
    ["one length byte", records(151, [`03 01000000 0048e80100000000 05 ${ACK} 09ec`]), -64],
    ["a length that leaves out the trailer", records(151, [`02 01000000 0048e80100000000 03 ${ACK} 09ec`]), -64],
    ["the CC2420's layout", Buffer.concat([words([1, 0]), records(128, [`05 ${ACK} 09ec`]), words([1e6])]), -36],
  ])("reads %s", async (_, file, rssi) => {
    expect((await read(file)).frames).toMatchObject([{ time: 1, data: ACK, fcs: "good", rssi, lqi: 108 }]);
  });

  it("finds the records again after bytes were lost", async () => {
    const file = records(
      151,
      Array.from({ length: 30 }, (_, n) => current(n + 1)),
    );
    const { frames, warnings } = await read(Buffer.concat([file.subarray(0, 151 * 20), file.subarray(151 * 20 + 40)]));
    expect(frames).toHaveLength(29);
    expect(warnings).toEqual([expect.stringContaining("damaged after frame 20")]);
  });

  it("says when it is Bluetooth", async () => {
    const file = records(271, ["01 01000000 0048e80100000000 2000", "01 02000000 0049e80100000000 2000"]);
    await expect(read(file)).rejects.toThrow("input is a TI Packet Sniffer capture of Bluetooth LE");
  });
});

describe("Ubiqua", () => {
  it("reads frames and keys", async () => {
    const { frames, keys } = await read(await sqlite(CUBX));
    expect(frames).toMatchObject([
      { time: 1700000000.25, data: BEACON_REQUEST, trailer: "placeholder", channel: 15, lqi: 110, rssi: -60 },
      { time: 1700000000.5, data: ACK, rssi: Number.NaN },
    ]);
    expect(keys).toEqual(["network 000102030405060708090a0b0c0d0e0f", `link ${"aa".repeat(16)}`]);
  });

  it("reads the layout that keeps numbers as text", async () => {
    const { frames, keys } = await read(
      await sqlite(`CREATE TABLE Keys (Key TEXT, Type TEXT); INSERT INTO Keys VALUES ('0x${"AB".repeat(16)}', 'NetworkKey');
        CREATE TABLE Packets (id INTEGER, Raw BLOB, UnixTimeStamp TEXT, Channel TEXT, LinkQuality TEXT, LinkQualityDBm TEXT);
        INSERT INTO Packets VALUES (1, x'${ACK}ffff', '1400000000,5', '20', '200', '-48')`),
    );
    expect(frames).toMatchObject([{ time: 1400000000.5, data: ACK, channel: 20, lqi: 200, rssi: -48 }]);
    expect(keys).toEqual([`network ${"ab".repeat(16)}`]);
  });

  it("gives the rows before a cut", async () => {
    const file = await sqlite(
      CUBX + "INSERT INTO Packets (Raw, Timestamp) SELECT Raw, 1800000000 FROM Packets;".repeat(10),
    );
    const { frames, warnings } = await read(file.subarray(0, file.length - 5000));
    expect(frames.length).toBeGreaterThan(1500);
    expect(warnings).toContainEqual(expect.stringContaining("the rest of the Packets table cannot be read"));
  });

  it("does not run a view that poses as the table", async () => {
    const endless =
      "CREATE VIEW Packets AS WITH RECURSIVE n(Raw) AS (SELECT 1 UNION ALL SELECT Raw FROM n) SELECT * FROM n";
    await expect(read(await sqlite(endless))).rejects.toThrow("it is an SQLite database, and not Ubiqua's");
  });
});

describe("archives", () => {
  const capture = pcap(dataFrames(5000).map(withFcs));

  it("reads gzip, also in several members, and a zipped capture", async () => {
    const members = Buffer.concat([gzipSync(capture.subarray(0, 1000)), gzipSync(capture.subarray(1000))]);
    expect((await read(members)).info).toMatchObject({ format: "pcap in gzip", frames: 5000 });
    const zip = zipSync({ "__MACOSX/._join.pcap": hex("0005"), "README.txt": hex("41"), "join.pcap": capture });
    expect((await read(zip)).info).toMatchObject({ format: "pcap in ZIP", frames: 5000 });
  });

  it.each([
    ["gzip", gzipSync(capture)],
    ["ZIP", zipSync({ "join.pcap": capture })],
  ])("gives what comes before the cut in a %s archive", async (format, archive) => {
    const { frames, warnings } = await read(archive.subarray(0, archive.length / 2));
    expect(frames.length).toBeGreaterThan(2000);
    expect(warnings[0]).toBe(`the ${format} archive is cut off; what came before was read`);
  });

  it("warns when gzip's checksum is wrong", async () => {
    const archive = gzipSync(capture);
    archive[archive.length - 6] ^= 1;
    expect((await read(archive)).warnings[0]).toBe(
      "the gzip archive is damaged (incorrect data check); what came before was read",
    );
  });
});

it.each([
  ["", "input is empty"],
  ["\x89PNG\r\n\x1a\n", "input is not a capture: it is a PNG image"],
  ["<!DOCTYPE html>\n<html>", "input is not a capture: it is a web page (download the raw file instead)"],
  ["advanced:\n  network_key: GENERATE\n", "input is not a capture: it is a file of keys (give it with --keys)"],
  ['{"a": 1}', "input is not a capture: it is JSON"],
  ["\0\x01\x02\x03\x04", "input is not a capture: binary data of an unknown kind, beginning 00010203"],
  ["\xd4\xc3\xb2\xa1\x02", "input is a pcap file cut off inside its header"],
  [Buffer.from(zipSync({ "a.png": hex("00") })).toString("latin1"), "input is a ZIP archive with no capture in it"],
  [gzipSync(gzipSync(gzipSync(gzipSync("x")))).toString("latin1"), "input nests archives deeper than the limit of 3"],
])("says in one line what file %# is", async (content, message) => {
  await expect(read(Buffer.from(content, "latin1"))).rejects.toMatchObject({ name: "CaptureError", message });
});
