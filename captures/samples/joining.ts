// The steps by which a device enters and leaves a made-up network. A scenario calls those that it wants heard.
import { type Bytes, bytes, eui64, u16 } from "./bytes.ts";
import type { Device } from "./device.ts";
import { type RouteOptions, Sent } from "./mesh.ts";
import type { SyntheticNetwork } from "./network.ts";
import { keyedHash } from "./security.ts";

const parentOf = (net: SyntheticNetwork, device: Device): Device => device.parent ?? net.coordinator;

export function permitJoining(net: SyntheticNetwork, seconds = 180, options: RouteOptions = {}): Sent {
  return net.zdp(net.coordinator, 0xfffc, 0x0036, bytes(net.coordinator.next("zdp"), seconds, 1), options);
}

export function beaconRequest(net: SyntheticNetwork, device: Device): Sent {
  return net.raw(bytes("03 08", device.next("mac"), "ff ff ff ff 07"), { from: device });
}

export function beacon(net: SyntheticNetwork, router: Device, { permit = true, capacity = true } = {}): Sent {
  const superframe = 0x0fff | (router === net.coordinator ? 0x4000 : 0) | (permit ? 0x8000 : 0);
  const depth = router.ancestry.length - 1;
  const mac = bytes("00 80", net.air.below(256), u16(net.panOf(router)), u16(router.address), u16(superframe), "00 00");
  const zigbee = bytes("00 22", (capacity ? 0x84 : 0) | (depth << 3), eui64(net.extendedPan), "ff ff ff 00");
  return net.raw(bytes(mac, zigbee), { from: router });
}

export function associationRequest(net: SyntheticNetwork, device: Device): Sent {
  const parent = parentOf(net, device);
  const header = bytes("23 c8", device.next("mac"), u16(net.pan), u16(parent.address), "ff ff", device.ieeeOnAir);
  const sent = new Sent();
  net.link(device, parent, bytes(header, 0x01, device.capabilities), sent);
  return sent;
}

/** The device's data request and its parent's answer. Status 1 is a full network, 2 a refusal. */
export function associationResponse(net: SyntheticNetwork, device: Device, status = 0): Sent {
  const parent = parentOf(net, device);
  const poll = new Sent();
  const request = bytes("63 c8", device.next("mac"), u16(net.pan), u16(parent.address), device.ieeeOnAir, 0x04);
  net.wait(0.2).link(device, parent, request, poll, { pending: true });
  const header = bytes("63 cc", parent.next("mac"), u16(net.pan), device.ieeeOnAir, parent.ieeeOnAir);
  const sent = new Sent();
  sent.polls.push(...poll.frames);
  net.link(parent, device, bytes(header, 0x02, u16(status === 0 ? device.address : 0xffff), status), sent);
  return sent;
}

/** A router tells the trust centre of its child. Status 0 is a secured rejoin, 1 a join, 2 a leave. */
export function updateDevice(net: SyntheticNetwork, device: Device, status = 1): Sent {
  const command = bytes(0x06, device.ieeeOnAir, u16(device.address), status);
  return net.apsCommand(parentOf(net, device), net.coordinator, command, { apsSecurity: "link" });
}

/**
 * The network key, under the device's link key. Through a router it comes after Update Device and in a tunnel; the
 * result and `options` are of the last hop, which has no NWK security.
 */
export function transportKey(net: SyntheticNetwork, device: Device, options: RouteOptions = {}): Sent {
  const { coordinator } = net;
  const parent = parentOf(net, device);
  const command = bytes("05 01", net.key, net.keySequence, device.ieeeOnAir, coordinator.ieeeOnAir);
  const frame = net.apsCommandFrame(coordinator, device, command, { apsSecurity: "transport" });
  if (parent !== coordinator) {
    updateDevice(net, device);
    net.apsCommand(coordinator, parent, bytes(0x0e, device.ieeeOnAir, frame));
  }
  const sent = new Sent();
  net.route(parent, device, "data", frame, { unsecured: true, radius: 1, ...options }, sent);
  return sent;
}

export function announce(net: SyntheticNetwork, device: Device, options: RouteOptions = {}): Sent {
  const message = bytes(device.next("zdp"), u16(device.address), device.ieeeOnAir, device.capabilities);
  return net.zdp(device, 0xfffd, 0x0013, message, options);
}

type JoinStep = "beaconRequest" | "beacon" | "associationRequest" | "associationResponse" | "transportKey" | "announce";

/** Every step from the scan to the announcement. */
export function join(net: SyntheticNetwork, device: Device): Record<JoinStep, Sent> {
  return {
    beaconRequest: beaconRequest(net, device),
    beacon: beacon(net, parentOf(net, device)),
    associationRequest: associationRequest(net.wait(0.14), device),
    associationResponse: associationResponse(net, device),
    transportKey: transportKey(net.wait(0.02), device),
    announce: announce(net.wait(0.02), device),
  };
}

/** Zigbee 3.0's exchange of the link key that the device joined with for one of its own. */
export function updateLinkKey(
  net: SyntheticNetwork,
  device: Device,
  key: Bytes,
): Record<"request" | "transport" | "verify" | "confirm", Sent> {
  const { coordinator } = net;
  const request = net.apsCommand(device, coordinator, "08 04", { apsSecurity: "link" });
  const command = bytes("05 04", key, device.ieeeOnAir, coordinator.ieeeOnAir);
  const transport = net.apsCommand(coordinator, device, command, { apsSecurity: "load" });
  device.linkKey = bytes(key);
  const verify = net.apsCommand(device, coordinator, bytes("0f 04", device.ieeeOnAir, keyedHash(device.linkKey, 0x03)));
  const confirm = net.apsCommand(coordinator, device, bytes("10 00 04", device.ieeeOnAir), { apsSecurity: "link" });
  return { request, transport, verify, confirm };
}

/** A rejoin, perhaps at another parent and under a new address. No announcement follows by itself. */
export function rejoin(
  net: SyntheticNetwork,
  device: Device,
  { parent = parentOf(net, device), address = device.address, unsecured = false, status = 0 } = {},
): Record<"request" | "response", Sent> {
  device.parent = parent;
  const request = net.nwkCommand(device, parent, bytes(0x06, device.capabilities), { radius: 1, unsecured });
  const response = net.nwkCommand(parent, device, bytes(0x07, u16(address), status), { radius: 1, unsecured });
  if (status === 0) device.address = address;
  return { request, response };
}

export function orphanNotification(net: SyntheticNetwork, device: Device): Sent {
  return net.raw(bytes("43 c8", device.next("mac"), "ff ff ff ff", device.ieeeOnAir, 0x06), { from: device });
}

/** A parent takes its orphan back, and tells it the network's PAN id and channel. */
export function realignment(net: SyntheticNetwork, device: Device): Sent {
  const parent = parentOf(net, device);
  const pan = u16(net.panOf(parent));
  const header = bytes("23 cc", parent.next("mac"), "ff ff", device.ieeeOnAir, pan, parent.ieeeOnAir);
  const body = bytes(0x08, pan, u16(parent.address), parent.channel ?? net.air.channel, u16(device.address));
  const sent = new Sent();
  net.link(parent, device, bytes(header, body), sent);
  return sent;
}

export function leave(net: SyntheticNetwork, device: Device, { toRejoin = false } = {}): Sent {
  return net.nwkCommand(device, 0xfffd, bytes(0x04, toRejoin ? 0x20 : 0), { radius: 1 });
}

/** Broadcasts a new network key under the old one, and switches to it. */
export function switchKey(net: SyntheticNetwork, key: Bytes): Record<"transport" | "switch", Sent> {
  const { coordinator } = net;
  const sequence = (net.keySequence + 1) & 0xff;
  const command = bytes("05 01", key, sequence, Buffer.alloc(8), coordinator.ieeeOnAir);
  const transport = net.apsCommand(coordinator, 0xffff, command);
  const order = net.wait(9).apsCommand(coordinator, 0xffff, bytes(0x09, sequence));
  net.key = bytes(key);
  net.keySequence = sequence;
  return { transport, switch: order };
}
