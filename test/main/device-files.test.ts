import { readFileSync, truncateSync } from "node:fs";
import { dirname, join } from "node:path";
import initSqlJs from "sql.js";
import { describe, expect, onTestFinished, test } from "vitest";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { readDeviceFile } from "../../main/devices/device-file.ts";
import { looksLikeDeviceFile } from "../../main/devices/given-files.ts";
import { Engine } from "../../main/engine.ts";
import { openCapture } from "../../main/library.ts";
import { scratchFolder, zigscope } from "../support/cli.ts";
import {
  CSV,
  DATABASE,
  DEVICES_MESSAGE,
  FRIENDLY_NAMES,
  fileWith,
  HUB,
  PLUG,
  VALVE,
  valveHome,
  ZHA_DEVICE,
  ZHA_NETWORK,
} from "../support/device-files.ts";
import { homeOfVersion } from "../support/stored-formats.ts";

async function read(content: string | Uint8Array) {
  const warnings: string[] = [];
  const file = await readDeviceFile(Buffer.from(content), "file", { warn: (message) => warnings.push(message) });
  return file && { ...file, ...file.list, warnings };
}

async function sqlite(statements: string): Promise<Uint8Array> {
  const database = new (await initSqlJs()).Database();
  database.run(statements);
  return database.export();
}

const ZIGBEE_DB = `
  CREATE TABLE devices_v9 (ieee, nwk); CREATE TABLE endpoints_v9 (ieee, endpoint_id);
  INSERT INTO devices_v9 VALUES ('${PLUG}', 1);
  CREATE TABLE devices_v13 (ieee ieee, nwk INTEGER, status INTEGER, last_seen REAL);
  CREATE TABLE endpoints_v13 (ieee ieee, endpoint_id, profile_id, device_type, status);
  CREATE TABLE clusters_v13 (ieee ieee, endpoint_id, cluster_type, cluster_id);
  CREATE TABLE attributes_cache_v13 (ieee ieee, endpoint_id, cluster_type, cluster_id, attr_id, value BLOB);
  CREATE TABLE node_descriptors_v13 (ieee ieee, logical_type, mac_capability_flags, manufacturer_code);
  CREATE TABLE network_backups_v13 (id INTEGER PRIMARY KEY, backup_json TEXT);
  INSERT INTO devices_v13 VALUES ('${VALVE}', 19569, 2, 0);
  INSERT INTO endpoints_v13 VALUES ('${VALVE}', 1, 260, 81, 1);
  INSERT INTO clusters_v13 VALUES ('${VALVE}', 1, 0, 61184), ('${VALVE}', 1, 1, 25);
  INSERT INTO attributes_cache_v13 VALUES ('${VALVE}', 1, 0, 0, 4, '_TZE200_aoclfnxz'), ('${VALVE}', 1, 0, 0, 5, X'545330363031');
  INSERT INTO node_descriptors_v13 VALUES ('${VALVE}', 1, 142, 4417);
  INSERT INTO network_backups_v13 VALUES (1, '{"network_info":{"pan_id":"1A62","network_key":{"key":"${SYNTHETIC_KEY}"}}}');`;

describe("reads", () => {
  const reporting = [{ endpoint: 1, cluster: 0x0b04, attribute: 0x050b, minInterval: 5, maxInterval: 60, change: 20 }];
  const binding = { endpoint: 1, cluster: 0x0b04, target: HUB, targetEndpoint: 1 };

  test("Zigbee2MQTT's database, less its groups and a line that is cut off", async () => {
    const { devices, warnings } = await read(`${DATABASE}{"id":5,"type":"Rou`);
    expect(devices.map(({ ieee }) => ieee)).toEqual([HUB, PLUG, VALVE]);
    expect(devices[1]).toMatchObject({
      address: 0x1a2b,
      model: "Plug 2",
      powerSource: "Mains (single phase)",
      bindings: [binding, { cluster: 6, target: "group 0x0385" }],
      reporting,
    });
    expect(warnings).toEqual(["file: skipped 1 line of JSON that is cut off or wrong"]);
  });

  test.each(["", "zigbee2mqtt/bridge/devices "])("its bridge/devices message after '%s'", async (topic) => {
    expect((await read(topic + DEVICES_MESSAGE)).devices).toMatchObject([
      { name: "Kettle", bindings: [binding], reporting, endpoints: [{ servers: [0, 6, 0xfc7c], clients: [0x19] }] },
    ]);
  });

  test("its friendly names, with an address in quotes or not", async () => {
    expect((await read(FRIENDLY_NAMES)).devices).toEqual([
      { ieee: PLUG, name: "Kettle <b>plug</b>" },
      { ieee: VALVE, name: "Hall thermostat" },
      { ieee: HUB },
    ]);
  });

  test("ZHA's diagnostics, and Home Assistant's names", async () => {
    expect(await read(ZHA_NETWORK)).toMatchObject({ pan: 0x1a62, devices: [{ ieee: VALVE, address: 0x4c71 }] });
    expect((await read(ZHA_DEVICE)).devices).toMatchObject([
      { ieee: undefined, address: 0x4c71, model: "TS0601", endpoints: [{ deviceType: 81, servers: [0xef00] }] },
    ]);
    const devices = [{ identifiers: [["zha", VALVE]], name_by_user: "Hall" }, { identifiers: [["hue", "1"]] }];
    const registry = JSON.stringify({ key: "core.device_registry", data: { devices } });
    expect((await read(registry)).devices).toEqual([{ ieee: VALVE, name: "Hall" }]);
  });

  test("the newest tables of zigbee.db", async () => {
    expect(await read(await sqlite(ZIGBEE_DB))).toMatchObject({
      pan: 0x1a62,
      devices: [
        {
          ieee: VALVE,
          address: 0x4c71,
          role: "router",
          powerSource: "Mains",
          manufacturerName: "_TZE200_aoclfnxz",
          model: "TS0601",
          endpoints: [{ id: 1, servers: [0xef00], clients: [0x19] }],
        },
      ],
    });
  });

  test("a CSV, with headings or without", async () => {
    expect((await read(CSV)).devices).toMatchObject([{ ieee: VALVE, name: 'Hall; the "old" one', model: "TS0601" }]);
    expect((await read("0x4c71,Hall\n000b57fffe000002,Kettle,Tervo,P2\n")).devices).toMatchObject([
      { address: 0x4c71, name: "Hall" },
      { ieee: PLUG, name: "Kettle", manufacturerName: "Tervo", model: "P2" },
    ]);
  });

  test.each([
    ["a table of keys", `name,key,pan\nHome,${SYNTHETIC_KEY},0x1a62\n`],
    ["install codes by address", `${VALVE},83FED3407A939723A5C639B26916D505C3B5\n`],
    [
      "a coordinator's backup",
      `{"network_key":{"key":"${SYNTHETIC_KEY}"},"devices":[{"ieee_address":"00124b0000000001"}]}`,
    ],
    ["a log", `[2026-01-05 10:00:00] info: z2m:mqtt: payload '{"friendly_name":"Hall"}'\n`],
  ])("nothing in %s", async (_, text) => expect(await read(text)).toBeUndefined());
});

describe("on a capture with no pairing", () => {
  const devicesOf = (home, ...files: [name: string, text: string][]) => {
    const options = files.flatMap(([name, text]) => ["--devices", fileWith(name, text)]);
    const { json, stderr } = zigscope(["devices", ...home.saved(), ...options, "--format", "ndjson"]);
    return { stderr, ...Object.fromEntries(json().map((device) => [device.address, device])) };
  };

  test("two files give names and models, and each fact says which", () => {
    const devices = devicesOf(valveHome(), ["database.db", DATABASE], ["devices.yaml", FRIENDLY_NAMES]);
    expect(devices.stderr).toBe("");
    expect(devices["0x4c71"]).toMatchObject({
      label: "Hall thermostat (0x4c71)",
      product: expect.stringMatching(/^Moes BHT/),
    });
    expect(devices["0x4c71"].origins).toMatchObject({ name: "devices.yaml", model: "database.db" });
    expect(devices["0x4c71"].origins.ieee).toBeUndefined();
    expect(devices["0x1a2b"].bindings[0]).toMatchObject({
      cluster: { id: 0x0b04 },
      frame: null,
      origin: "database.db",
    });
  });

  test("values are in real units, by the catalogue and by the gateway's divisors", async () => {
    const [path] = valveHome().saved();
    const capture = await openCapture(path, {
      keys: [SYNTHETIC_KEY],
      deviceFiles: [fileWith("database.db", DATABASE)],
    });
    const summaries = (filter: string) => [...capture.frames(filter)].map(({ summary }) => summary);
    expect(summaries("zcl.tuya.local_temperature < 18")).toEqual(["Data Report LocalTemperature 17.9 °C"]);
    expect(summaries("zcl.tuya.dp24 == 180")).toEqual(["Data Report LocalTemperature 18 °C"]);
    expect(summaries("zcl.electrical_measurement")[0]).toBe("Report ActivePower 123.4 W");
  });

  test("with no file, a device shows who owns its address and what it seems to be", () => {
    const { stdout } = zigscope(["devices", ...valveHome().saved()]);
    expect(stdout).toMatch(/0x1a2b.*Silicon Laboratories \(by address\) +\(meter\)/);
  });

  test.each([
    ["database.db", DATABASE, { ieee: VALVE, model: "TS0601", origins: { ieee: "database.db" } }],
    ["network.json", ZHA_NETWORK, { ieee: VALVE, model: null }],
    ["device.json", ZHA_DEVICE, { ieee: null, model: "TS0601" }],
  ])("%s tells of a device whose IEEE address is not heard", (name, text, expected) => {
    expect(devicesOf(valveHome(4, { unheard: true }), [name, text])["0x4c71"]).toMatchObject(expected);
  });

  test("another network's file names nothing, though its short addresses are the same", () => {
    const other = DATABASE.replace(/"0x(\w{15})\w"/g, '"0x$1f"');
    const devices = devicesOf(valveHome(4, { unheard: true }), ["database.db", other]);
    expect(devices.stderr).toContain("database.db lists 3 devices, and none is in this capture");
    expect(devices["0x4c71"]).toMatchObject({ ieee: null, model: null });
    expect(devices["0x1a2b"]).toMatchObject({ ieee: PLUG, model: null });
  });

  test("a stale file is said to be so, and the air wins", () => {
    const home = valveHome();
    home.hub.identify(home.valve, { manufacturer: "Tervo", model: "V9", deviceType: 0, servers: [] });
    const swapped = DATABASE.replace('"nwkAddr":6699', '"nwkAddr":19569').replace(
      '"nwkAddr":19569,"manufId":4417',
      '"nwkAddr":6699',
    );
    const devices = devicesOf(home, ["database.db", swapped]);
    expect(devices.stderr).toContain(`${PLUG} is 0x1a2b, not 0x4c71`);
    expect(devices.stderr).toContain('0x4c71 is a "V9", not a "TS0601"');
    expect(devices["0x1a2b"].model).toBe("Plug 2");
    expect(devices["0x4c71"]).toMatchObject({ model: "V9", manufacturer: "Tervo", product: null });
  });

  test("a name stays text in a terminal and in a spreadsheet", () => {
    const args = [
      "devices",
      ...valveHome().saved(),
      "--devices",
      fileWith("names.csv", `${VALVE},=HYPERLINK(1)\x1b[2J\n`),
    ];
    expect(zigscope(args).stdout).toContain("=HYPERLINK(1)\\x1b[2J");
    expect(zigscope([...args, "--format", "csv"]).stdout).not.toMatch(/,"?=HYPER/);
  });

  test("Ubiqua's table of addresses is used, from a file of its own or the capture's", async () => {
    const home = valveHome(2, { unheard: true });
    const rows = home.net.frames.map(
      ({ buffer, start, end, time }) => `(X'${Buffer.from(buffer.subarray(start, end)).toString("hex")}ffff', ${time})`,
    );
    const cubx = fileWith(
      "home.cubx",
      await sqlite(`CREATE TABLE [Packets] ([Raw] BLOB, [Timestamp] REAL); INSERT INTO Packets VALUES ${rows};
        CREATE TABLE [Addresses] ([Long] TEXT, [Short] TEXT); INSERT INTO Addresses VALUES ('A4C1380000000003', '0x4C71');`),
    );
    for (const input of [
      [cubx, "--key", SYNTHETIC_KEY],
      [...home.saved(), "--devices", cubx],
    ])
      expect(zigscope(["devices", ...input]).stdout).toContain(`0x4c71   ${VALVE}`);
    expect(await looksLikeDeviceFile(cubx)).toBe(false);
  });
});

describe("reports are judged by a file's configuration", () => {
  async function overdue(home, database = DATABASE) {
    const deviceFiles = [fileWith("database.db", database)];
    const capture = await openCapture(home.saved()[0], { keys: [SYNTHETIC_KEY], deviceFiles });
    return [...capture.findings()].filter(({ code }) => code.startsWith("report"));
  }
  function stopped() {
    const home = valveHome();
    home.pass(300);
    return home;
  }

  test("with nothing to say while they keep to it", async () => expect(await overdue(valveHome())).toEqual([]));

  test("when they stop, with the file as the evidence", async () => {
    const [finding, ...others] = await overdue(stopped());
    expect(others).toEqual([]);
    expect(finding).toMatchObject({ code: "report-overdue", device: "0x1a2b" });
    expect(finding.evidence).toContain(
      "By database.db, which may be out of date, it was set to report every 5 s to 1 min, or on a change of 2 W.",
    );
  });

  test("but not with no binding to report to", async () => {
    expect(await overdue(stopped(), DATABASE.replace('"binds":[{"cluster":2820', '"binds":[{"cluster":8'))).toEqual([]);
  });

  test("nor before a configuration that the capture holds, since the file may be from after it", async () => {
    const home = stopped();
    home.net.zcl(home.coordinator, home.plug, 0x0b04, "10 70 06 00 0b05 29 0500 3c00 1400");
    home.net.wait(0.05).zcl(home.plug, home.coordinator, 0x0b04, "18 70 07 00");
    expect(await overdue(home)).toEqual([]);
  });
});

describe("the options", () => {
  test("--keys takes a database, and the key in zigbee.db opens the capture", async () => {
    const [path, ...key] = valveHome().saved();
    const withDatabase = zigscope(["decode", path, ...key, "--keys", fileWith("database.db", DATABASE)]);
    expect(withDatabase.stderr).toBe(
      "zigscope: database.db is Zigbee2MQTT's database, which holds no network key; its devices are used\n",
    );
    const bytes = await sqlite(ZIGBEE_DB);
    const zigbeeDb = fileWith("zigbee.db", bytes);
    for (const { stdout } of [withDatabase, zigscope(["decode", path, "--keys", zigbeeDb])])
      expect(stdout).toContain("17.9 °C");
    expect(readFileSync(zigbeeDb).equals(bytes)).toBe(true);
  });

  test("--devices takes Zigbee2MQTT's folder, whose settings keep the names in another file", () => {
    const folder = dirname(fileWith("database.db", DATABASE));
    fileWith(
      "configuration.yaml",
      `devices: names.yaml\nadvanced:\n  network_key: [${[...Buffer.from(SYNTHETIC_KEY, "hex")]}]\n`,
      folder,
    );
    fileWith("names.yaml", `'0xa4c1380000000003':\n  friendly_name: Hall\n`, folder);
    expect(zigscope(["reports", valveHome().saved()[0], "--devices", folder]).stdout).toMatch(
      /Hall \(0x4c71\)[\s\S]*LocalTemperature/,
    );
  });

  test("what is no device file, is cut off or is too large is refused with the reason", () => {
    const refusal = (path: string) => zigscope(["devices", ...valveHome(1).saved(), "--devices", path]).stderr;
    expect(refusal(fileWith("notes.txt", "some words\n"))).toContain("lists no devices. Give Zigbee2MQTT's");
    expect(refusal(fileWith("devices.json", DEVICES_MESSAGE.slice(0, 200)))).toContain("is cut off or wrong");
    expect(refusal(fileWith("zigbee.db", `SQLite format 3\0${"x".repeat(500)}`))).toContain(
      "database that cannot be read",
    );
    const large = fileWith("large.db", DATABASE);
    truncateSync(large, 65 * 2 ** 20);
    expect(refusal(large)).toContain("larger than the limit of 64 MiB");
  });

  test("--use-app adds the app's dissectors, which win over the catalogue", () => {
    const applied = 'export default { id: 0xef00, name: "Tuya", attributes: { 24: { name: "Mine", type: "int32" } } };';
    const env = {
      ZIGSCOPE_HOME: dirname(
        fileWith("dissectors.json", JSON.stringify({ version: 1, data: [{ name: "a.ts", applied }] })),
      ),
    };
    const args = ["zcl", "tuya", "097002000218020004000000b3", "--manufacturer", "_TZE200_aoclfnxz"];
    expect(zigscope(args, { env }).stdout).toMatch(
      /LocalTemperature 17.9 °C[\s\S]*Meaning from: zigbee-herdsman-converters/,
    );
    expect(zigscope([...args, "--use-app"], { env }).stdout).toMatch(/mine 179[\s\S]*Meaning from: your own dissector/);
  });

  test("fields puts first what a capture holds", () => {
    const [path, ...key] = valveHome().saved();
    const { lines } = zigscope([
      "fields",
      "tuya",
      "temp",
      "--in",
      path,
      ...key,
      "--devices",
      fileWith("d.db", DATABASE),
    ]);
    expect(lines[1]).toMatch(/^zcl.tuya.local_temperature +number +yes/);
  });
});

describe("the app's memory of models", () => {
  async function open(home: string, [path]: string[], devices: string[] = []) {
    const engine = new Engine("browser", home);
    onTestFinished(() => engine.stop());
    await engine.launch({ files: [path], key: [SYNTHETIC_KEY], devices });
    await engine.loaded();
    engine.workspace.tellNow();
    const valve = async () => (await engine.api.devices.rows({ start: 0, count: 9 }, "0x4c71")).rows[0];
    return { engine, valve };
  }

  test("holds one that was heard for the next capture, and the command line", async () => {
    const [home, paired] = [scratchFolder(), valveHome()];
    paired.hub.identify(paired.valve, {
      manufacturer: "_TZE200_aoclfnxz",
      model: "TS0601",
      deviceType: 0,
      servers: [],
    });
    await open(home, paired.saved());
    const later = valveHome().saved();
    expect(await (await open(home, later)).valve()).toMatchObject({
      model: "TS0601",
      origins: { model: "an earlier capture" },
    });
    expect(zigscope(["decode", ...later], { env: { ZIGSCOPE_HOME: home } }).stdout).toContain("17.9 °C");
  });

  test("puts what the user states before a file, until it is forgotten", async () => {
    const home = scratchFolder();
    const { engine, valve } = await open(home, valveHome().saved(), [fileWith("database.db", DATABASE)]);
    expect(engine.api.filters.complete("zcl.tuya.lo", 11).suggestions[0].text).toBe("zcl.tuya.local_temperature");
    engine.api.deviceFiles.stateModel((await valve()).id, "V9", "");
    await engine.loaded();
    expect(await valve()).toMatchObject({ model: "V9", product: null, origins: { model: "you" } });
    engine.api.deviceFiles.stateModel((await valve()).id, "", "");
    await engine.loaded();
    expect(await valve()).toMatchObject({ model: "TS0601", origins: { model: "database.db" } });
    expect(JSON.parse(readFileSync(join(home, "models.json"), "utf8")).data).toEqual({ stated: {}, heard: {} });
  });

  test("opens as version 1 stored it", () => {
    const { stdout } = zigscope(["devices", ...valveHome().saved()], { env: { ZIGSCOPE_HOME: homeOfVersion(1) } });
    expect(stdout).toMatch(
      /0x1a2b.*IKEA of Sweden[\s\S]*0x4c71.*TS0601[\s\S]*from an earlier capture: [\s\S]*from you: /,
    );
  });
});
