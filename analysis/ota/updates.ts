import { ClusterId, General, OtaCommand, ZclStatus } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { type Item, numberOf, textOf } from "../../dissectors/layout/item.ts";
import { bytesOfHex, hex16 } from "../../dissectors/notation.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { ABSENT } from "../../dissectors/packet.ts";
import type { Devices } from "../devices/devices.ts";
import type { Capture } from "../store/capture.ts";
import type { SteadyClock } from "../store/clock.ts";
import { Image, type ImageParts, isDeviceSpecific } from "./image.ts";
import type { ImageReport } from "./image-report.ts";
import { reportOn } from "./image-report.ts";
import { BlockEvent, Transfer } from "./transfer.ts";

const WAIT_FOR_COMMAND = 0xffffffff;
const ANY = 0xffff;
/** Sniffers' time stamps and the client's timer are both loose. */
const DELAY_TOLERANCE = 0.8;
/** A client may query once more before it restarts. */
const RESTART_S = 10;

/** A client's questions about one kind of image, which say what it runs. */
export interface Inquiry {
  client: Node;
  server: Node | undefined;
  manufacturer: number;
  imageType: number;
  version: number;
  hardwareVersion: number | undefined;
  queries: number;
  answers: number;
  lastQueryFrame: number;
  lastAnswerFrame: number;
}

class Client {
  /** By manufacturer and image type: a device with a co-processor has several. */
  readonly inquiries = new Map<number, Inquiry>();
  readonly transfers = new Map<number, Transfer>();
  lastInquiry: Inquiry | undefined;
  lastTransfer: Transfer | undefined;
  fileQueryFrame = 0;
  notifyFrame = 0;

  hearAnswer(frame: number): void {
    if (this.lastInquiry === undefined) return;
    this.lastInquiry.answers++;
    this.lastInquiry.lastAnswerFrame = frame;
  }
}

const kindOf = (body: Item[]): number =>
  (numberOf(body, "manufacturerCode") ?? ANY) * 0x10000 + (numberOf(body, "imageType") ?? ANY);

/** A server with no clock gives a delay in place of a time. */
function secondsUntil(body: Item[], name: "request" | "upgrade"): number {
  const [time, delay] = [numberOf(body, `${name}Time`), numberOf(body, `${name}Delay`)];
  if ((time ?? delay) === WAIT_FOR_COMMAND) return Number.POSITIVE_INFINITY;
  return Math.max(0, delay ?? (time ?? 0) - (numberOf(body, "currentTime") ?? 0));
}

interface UpdateInputs {
  readonly capture: Capture;
  readonly clock: SteadyClock;
  readonly devices: Devices;
}

/** Follows the OTA Upgrade cluster. */
export class Updates {
  readonly transfers: Transfer[] = [];
  readonly #inputs: UpdateInputs;
  readonly #clients = new Map<Node, Client>();
  #images: Map<string, ImageReport> | undefined;

  constructor(inputs: UpdateInputs) {
    this.#inputs = inputs;
  }

  get inquiries(): Inquiry[] {
    return [...this.#clients.values()].flatMap(({ inquiries }) => [...inquiries.values()]);
  }

  runningVersionOf(node: Node): number | undefined {
    return this.#clients.get(node)?.inquiries.values().next().value?.version;
  }

  /** The firmware images of which something was heard, by key. */
  get images(): Map<string, ImageReport> {
    if (this.#images) return this.#images;
    this.#images = new Map();
    // One at a time, so that only one image's blocks are in memory.
    for (const key of new Set(this.transfers.map(({ key }) => key))) {
      const [parts] = this.gather(this.transfers.filter((transfer) => transfer.key === key)).values();
      this.#images.set(key, reportOn(new Image(parts)));
    }
    return this.#images;
  }

  /** Takes in the first copy of a ZCL message. */
  hear(packet: Packet): void {
    const { zcl, nwk, aps } = packet;
    if (aps.cluster !== ClusterId.ota || packet.command === undefined || zcl.manufacturer !== ABSENT) return;
    this.#images = undefined;
    const isDefaultResponse = !zcl.clusterSpecific && zcl.command === General.defaultResponse;
    if (!zcl.clusterSpecific && !isDefaultResponse) return;
    const [node, server] = (zcl.toClient ? [nwk.destination, nwk.source] : [nwk.source, nwk.destination]).map(
      (address) => packet.node(address),
    );
    if (node === undefined) return;
    const client = this.#clients.get(node) ?? new Client();
    this.#clients.set(node, client);
    if (isDefaultResponse) this.#hearDefaultResponse(packet, client);
    else if (zcl.command === OtaCommand.notify) client.notifyFrame = packet.number;
    else if (zcl.command === OtaCommand.query) this.#hearQuery(packet, client, node, server);
    else if (zcl.command === OtaCommand.fileQuery) client.fileQueryFrame = packet.number;
    else {
      if (zcl.command === OtaCommand.offer) client.hearAnswer(packet.number);
      const isOffer = zcl.command === OtaCommand.offer || zcl.command === OtaCommand.fileOffer;
      if (isOffer && numberOf(packet.body(), "status") !== ZclStatus.success) return;
      const transfer = this.#transferOf(packet, client, node, server);
      if (transfer === undefined) return;
      transfer.lastFrame = packet.number;
      transfer.lastAt = this.#inputs.clock.now;
      if (isOffer) this.#hearOffer(packet, client, transfer);
      else this.#hearProgress(packet, transfer);
    }
  }

  #hearQuery(packet: Packet, client: Client, node: Node, server: Node | undefined): void {
    const body = packet.body();
    const version = numberOf(body, "fileVersion");
    if (version === undefined) return;
    const kind = kindOf(body);
    const earlier = client.inquiries.get(kind);
    client.lastInquiry = {
      client: node,
      server,
      manufacturer: Math.floor(kind / 0x10000),
      imageType: kind % 0x10000,
      version,
      hardwareVersion: numberOf(body, "hardwareVersion"),
      queries: (earlier?.queries ?? 0) + 1,
      answers: earlier?.answers ?? 0,
      lastQueryFrame: packet.number,
      lastAnswerFrame: earlier?.lastAnswerFrame ?? 0,
    };
    client.inquiries.set(kind, client.lastInquiry);
    const transfer = client.transfers.get(kind);
    if (transfer === undefined || transfer.nextQuery?.version === transfer.image.version) return;
    const { clock, devices } = this.#inputs;
    const hasRestarted = (devices.of(node).timeline.restarts.at(-1)?.frame ?? 0) > transfer.endResponseFrame;
    const isDue = transfer.endResponseFrame !== 0 && (hasRestarted || clock.now > transfer.upgradeAt + RESTART_S);
    if (
      version === transfer.image.version ? transfer.runningVersion !== version || isDue : isDue && !transfer.nextQuery
    ) {
      transfer.nextQuery = { frame: packet.number, version };
    }
  }

  /** A frame that names no image, or any, belongs to the client's latest transfer. */
  #transferOf(packet: Packet, client: Client, node: Node, server: Node | undefined): Transfer | undefined {
    const body = packet.body();
    const [manufacturer, imageType, version] = ["manufacturerCode", "imageType", "fileVersion"].map((key) =>
      numberOf(body, key),
    );
    const { command } = packet.zcl;
    const isEnd = command === OtaCommand.endRequest || command === OtaCommand.endResponse;
    if (manufacturer === undefined || imageType === undefined || version === undefined) return client.lastTransfer;
    if (isEnd && (manufacturer === ANY || imageType === ANY || version === 0xffffffff)) return client.lastTransfer;

    let transfer = client.transfers.get(kindOf(body));
    const isLateBlock = command === OtaCommand.block && this.#inputs.clock.now - (transfer?.lastAt ?? 0) < RESTART_S;
    if (transfer?.image.version !== version || (transfer.hasEnded && !isEnd && !isLateBlock)) {
      const owner = isDeviceSpecific(imageType) ? (node.ieee ?? hex16(node.address)) : undefined;
      transfer = new Transfer(node, server, { manufacturer, imageType, version, owner }, packet.number);
      transfer.runningVersion = client.inquiries.get(kindOf(body))?.version;
      client.transfers.set(kindOf(body), transfer);
      this.transfers.push(transfer);
    }
    transfer.server ??= server;
    client.lastTransfer = transfer;
    return transfer;
  }

  #hearOffer(packet: Packet, client: Client, transfer: Transfer): void {
    transfer.size = numberOf(packet.body(), "imageSize");
    if (transfer.offerFrame !== 0) return;
    transfer.offerFrame = packet.number;
    transfer.queryFrame =
      packet.zcl.command === OtaCommand.fileOffer ? client.fileQueryFrame : (client.lastInquiry?.lastQueryFrame ?? 0);
    transfer.notifyFrame = client.notifyFrame;
    client.notifyFrame = 0;
  }

  #hearProgress(packet: Packet, transfer: Transfer): void {
    const body = packet.body();
    const frame = packet.number;
    const { now } = this.#inputs.clock;
    const { command } = packet.zcl;
    const [status, offset] = [numberOf(body, "status"), numberOf(body, "fileOffset")];
    if ((command === OtaCommand.blockRequest || command === OtaCommand.pageRequest) && offset !== undefined) {
      const isHasty =
        now - transfer.lastRequestAt < (DELAY_TOLERANCE * (transfer.blockDelay ?? 0)) / 1000 ||
        now < transfer.waitUntil - 1;
      if (isHasty && packet.frame.kind === "air") transfer.hastyRequests.add(frame);
      if (command === OtaCommand.pageRequest) transfer.pageRequests++;
      transfer.lastRequestAt = now;
      transfer.maxDataSize = numberOf(body, "maximumDataSize");
      transfer.addRequest(frame, now, offset);
    } else if (command === OtaCommand.block && status === ZclStatus.waitForData) {
      transfer.blockDelay = numberOf(body, "minimumBlockPeriod") ?? transfer.blockDelay;
      transfer.lastRequestAt = Number.NaN;
      transfer.addWait(frame, now, Math.min(secondsUntil(body, "request"), 86_400));
    } else if (command === OtaCommand.block && status !== undefined && status !== ZclStatus.success)
      transfer.abort = { frame, status };
    else if (command === OtaCommand.block && offset !== undefined) {
      const length = (textOf(body, "imageData")?.length ?? 0) / 2;
      if (length > (transfer.maxDataSize ?? length)) transfer.oversizeBlocks.add(frame);
      transfer.addBlock(frame, now, offset, length);
    } else if (command === OtaCommand.endRequest && status !== undefined) transfer.endRequest ??= { frame, status };
    else if (command === OtaCommand.endResponse) {
      transfer.endResponseFrame = frame;
      transfer.upgradeAt = now + secondsUntil(body, "upgrade");
    }
  }

  /** A Default Response in place of a block or of the end response aborts the download. */
  #hearDefaultResponse(packet: Packet, client: Client): void {
    const [command, status] = [numberOf(packet.body(), "commandId"), numberOf(packet.body(), "status")];
    const transfer = client.lastTransfer;
    if (!packet.zcl.toClient || !status) return;
    if (command === OtaCommand.query) client.hearAnswer(packet.number);
    // A client whose page request is refused falls back on block requests.
    const isFatal =
      command === OtaCommand.blockRequest ||
      (command === OtaCommand.endRequest && transfer?.endRequest?.status === ZclStatus.success);
    if (transfer && isFatal) transfer.abort ??= { frame: packet.number, status };
  }

  /** Reads the blocks of these transfers from the capture again, adding to those of other captures. */
  gather(transfers = this.transfers, images = new Map<string, ImageParts>(), file?: string): Map<string, ImageParts> {
    for (const { key, image, size, frames, offsets, events } of transfers) {
      const parts = images.get(key) ?? { id: image, sizes: [], blocks: [] };
      images.set(key, parts);
      if (size !== undefined) parts.sizes.push(size);
      for (let row = 0; row < frames.length; row++) {
        if (events.at(row) !== BlockEvent.block && events.at(row) !== BlockEvent.repeatedBlock) continue;
        const frame = frames.at(row);
        const data = textOf(this.#inputs.capture.packet(frame).body(), "imageData");
        if (data) parts.blocks.push({ file, frame, offset: offsets.at(row), bytes: bytesOfHex(data) });
      }
    }
    return images;
  }
}
