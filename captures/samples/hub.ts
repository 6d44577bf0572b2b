import { type Bytes, bytes, integer, text, u16 } from "./bytes.ts";
import type { Device } from "./device.ts";
import type { MessageOptions, SyntheticNetwork } from "./network.ts";

export interface Product {
  manufacturer: string;
  model: string;
  deviceType: number;
  servers: number[];
  clients?: number[];
}

export interface Attribute {
  cluster: number;
  id: number;
  type: keyof typeof TYPES;
  manufacturer?: number;
}

export interface Reporting {
  min: number;
  max: number;
  /** Left out for a discrete type. */
  change?: number;
}

const TYPES = {
  boolean: { id: 0x10, size: 1 },
  uint8: { id: 0x20, size: 1 },
  uint16: { id: 0x21, size: 2 },
  uint48: { id: 0x25, size: 6 },
  int16: { id: 0x29, size: 2 },
};

export const ON_OFF: Attribute = { cluster: 0x0006, id: 0x0000, type: "boolean" };
export const LEVEL: Attribute = { cluster: 0x0008, id: 0x0000, type: "uint8" };
export const BATTERY: Attribute = { cluster: 0x0001, id: 0x0021, type: "uint8" };
export const TEMPERATURE: Attribute = { cluster: 0x0402, id: 0x0000, type: "int16" };
export const HUMIDITY: Attribute = { cluster: 0x0405, id: 0x0000, type: "uint16" };
export const POWER: Attribute = { cluster: 0x0b04, id: 0x050b, type: "int16" };
export const ENERGY: Attribute = { cluster: 0x0702, id: 0x0000, type: "uint48" };

/** The manufacturer code that the Connectivity Standards Alliance keeps for tests. */
export const TEST_MANUFACTURER = 0xfff1;

/** Link Status periods after which a neighbour's outgoing cost is 0 (nwkRouterAgeLimit), and it is no longer listed. */
const STALE_PERIODS = 3;
const FORGOTTEN_PERIODS = 6;

export const typedValue = ({ type }: Attribute, value: number): Buffer =>
  bytes(TYPES[type].id, integer(value, TYPES[type].size));

/** The everyday conversations between a coordinator and its devices, each of them correct. What is lost gets no reply. */
export class Hub {
  private readonly net: SyntheticNetwork;
  private readonly self: Device;

  constructor(net: SyntheticNetwork) {
    this.net = net;
    this.self = net.coordinator;
  }

  /** A ZCL request and its reply. Each is given as its frame control, then what follows the sequence number. */
  exchange(
    from: Device,
    to: Device,
    cluster: number,
    request: [control: Bytes, ...rest: Bytes[]],
    reply?: [control: Bytes, ...rest: Bytes[]],
    options: MessageOptions = {},
  ): void {
    const sequence = from.next("zcl");
    const frame = ([control, ...rest]: Bytes[]): Buffer => bytes(control, sequence, ...rest);
    const { loss } = this.net.zcl(from, to, cluster, frame(request), { ...this.luck(), ...options });
    if (reply && !loss) this.think().zcl(to, from, cluster, frame(reply), this.luck());
    this.think();
  }

  /** A cluster's command, answered by a Default Response. */
  command(device: Device, cluster: number, command: number, payload: Bytes = "", status = 0): void {
    this.exchange(this.self, device, cluster, [0x01, command, payload], [0x18, 0x0b, command, status], {
      apsAck: true,
    });
  }

  /** Reads attributes, given by id with their types and values. */
  read(device: Device, cluster: number, values: [id: number, typedValue: Bytes][]): void {
    const records = values.map(([id, value]) => bytes(u16(id), 0, value));
    this.exchange(this.self, device, cluster, [0x10, 0x00, ...values.map(([id]) => u16(id))], [0x18, 0x01, ...records]);
  }

  identify(device: Device, { manufacturer, model }: Product): void {
    this.read(device, 0x0000, [
      [0x0004, bytes(0x42, text(manufacturer))],
      [0x0005, bytes(0x42, text(model))],
      [0x0007, bytes(0x30, device.sleepy ? 3 : 1)],
    ]);
  }

  interview(device: Device, product: Product): void {
    const address = u16(device.address);
    const logicalType = device.role === "router" ? 1 : 2;
    const node = bytes(logicalType, 0x40, device.capabilities, u16(TEST_MANUFACTURER), "52 52 00 00 2c 52 00 00");
    this.zdp(device, 0x0002, address, bytes(address, node));
    this.zdp(device, 0x0005, address, bytes(address, "01 01"));
    const list = (clusters: number[] = []): Buffer => bytes(clusters.length, ...clusters.map(u16));
    const simple = bytes("01 04 01", u16(product.deviceType), 1, list(product.servers), list(product.clients));
    this.zdp(device, 0x0004, bytes(address, 1), bytes(address, simple.length, simple));
    this.identify(device, product);
  }

  bind(device: Device, cluster: number): void {
    this.zdp(device, 0x0021, bytes(device.ieeeOnAir, 1, u16(cluster), 0x03, this.self.ieeeOnAir, 1), "");
  }

  configure(device: Device, attribute: Attribute, { min, max, change }: Reporting): void {
    const type = TYPES[attribute.type];
    const record = bytes(
      0,
      u16(attribute.id),
      type.id,
      u16(min),
      u16(max),
      change === undefined ? "" : integer(change, type.size),
    );
    this.exchange(
      this.self,
      device,
      attribute.cluster,
      [control(0x10, attribute), 0x06, record],
      [control(0x18, attribute), "07 00"],
    );
  }

  /** A device's report. A router asks for a Default Response; a sleepy device saves its battery. */
  report(device: Device, attribute: Attribute, value: number): void {
    const report = bytes(0x0a, u16(attribute.id), typedValue(attribute, value));
    if (device.sleepy) this.exchange(device, this.self, attribute.cluster, [control(0x18, attribute), report]);
    else
      this.exchange(
        device,
        this.self,
        attribute.cluster,
        [control(0x08, attribute), report],
        [control(0x10, attribute), "0b 0a 00"],
      );
  }

  /** A router's list of the routers next to it in the tree. One that it no longer hears loses its cost, then its place. */
  linkStatus(router: Device): void {
    if (!router.isOn) return;
    const ages = router.neighbourAges;
    for (const other of this.net.devices) {
      if (other.role === "end-device" || (other.parent !== router && router.parent !== other)) ages.delete(other);
      else if (this.net.areInTouch(other, router) && other.stale.key === router.stale.key) ages.set(other, 0);
      else ages.set(other, (ages.get(other) ?? 0) + 1);
    }
    const neighbours = [...ages]
      .flatMap(([other, age]) => (age <= FORGOTTEN_PERIODS ? other : []))
      .sort((a, b) => a.address - b.address)
      .slice(0, 24);
    const entries = neighbours.map((other) => {
      const cost = Math.min(other.rssi, router.rssi) < -75 ? 3 : 1;
      return bytes(u16(other.address), (ages.get(other) ?? 0) > STALE_PERIODS ? cost : cost * 0x11);
    });
    this.net.nwkCommand(router, 0xfffc, bytes(0x08, 0x60 | entries.length, ...entries), { radius: 1 });
  }

  private zdp(device: Device, cluster: number, request: Bytes, response: Bytes): void {
    const sequence = this.self.next("zdp");
    this.net.zdp(this.self, device, cluster, bytes(sequence, request));
    this.think().zdp(device, this.self, cluster | 0x8000, bytes(sequence, 0, response));
    this.think();
  }

  private think(): SyntheticNetwork {
    return this.net.wait(0.008 + 0.03 * this.net.air.random());
  }

  /** Even a healthy link needs a second try now and then. */
  private luck(): MessageOptions {
    return { macRetries: this.net.air.random() < 0.03 ? 1 : 0, pollAfter: 0.05 + 0.2 * this.net.air.random() };
  }
}

function control(flags: number, { manufacturer }: Attribute): Bytes {
  return manufacturer === undefined ? flags : bytes(flags | 0x04, u16(manufacturer));
}
