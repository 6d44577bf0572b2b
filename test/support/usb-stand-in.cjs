// Preloaded, it takes the place of the `usb` package, with that package's calls and the wording of its errors. The file
// that USB_STAND_IN names says which simulated device is plugged in. With no such variable, the package is missing.
const { existsSync, readFileSync } = require("node:fs");
const { once } = require("node:events");
const Module = require("node:module");
const { connect } = require("node:net");

const PACKET_BYTES = 64;
const MOST_UNREAD_BYTES = 4096;
const viewOf = (bytes) => new DataView(Uint8Array.from(bytes).buffer);

class Device {
  vendorId = 0x0451;
  bus = "001";
  ports = [2, 4];
  #port;
  #socket;
  #claimed = false;
  #unread = Buffer.alloc(0);
  #answers = [];
  #wake = () => {};

  constructor({ productId, port }) {
    this.productId = productId;
    this.#port = port;
  }

  async open() {
    const socket = connect({ host: "127.0.0.1", port: this.#port, noDelay: true });
    this.#socket = socket;
    let rest = Buffer.alloc(0);
    socket.on("data", (chunk) => {
      const bulk = [this.#unread];
      for (rest = Buffer.concat([rest, chunk]); rest.length >= 3 && rest.length >= 3 + rest.readUInt16LE(1); ) {
        const data = rest.subarray(3, 3 + rest.readUInt16LE(1));
        if (rest[0] === 0) this.#answers.shift()(data);
        else bulk.push(data);
        rest = rest.subarray(3 + data.length);
      }
      this.#unread = Buffer.concat(bulk);
      if (this.#unread.length > MOST_UNREAD_BYTES) socket.pause();
      this.#wake();
    });
    socket.on("error", () => {});
    socket.on("close", () => {
      for (const answer of this.#answers.splice(0)) answer(undefined);
      this.#wake();
    });
    await once(socket, "connect");
  }

  async close() {
    this.#socket.destroy();
  }

  async selectConfiguration(value) {
    if (value !== 1) throw new Error("selectConfiguration error: invalid configuration");
  }

  async claimInterface(number) {
    this.#claimed = number === 0;
  }

  async releaseInterface() {
    this.#claimed = false;
  }

  async controlTransferIn(setup, length) {
    return { status: "ok", data: viewOf(await this.#control(0xc0, setup, length, [])) };
  }

  async controlTransferOut(setup, data) {
    await this.#control(0x40, setup, data.byteLength, data);
    return { status: "ok", bytesWritten: data.byteLength };
  }

  /** One packet at a time, so records span reads. */
  async transferIn(endpoint, length, timeoutMs = 1000) {
    if (endpoint !== 3 || !this.#claimed) throw new Error("transferIn error: endpoint not found");
    await new Promise((resolve) => {
      if (this.#unread.length > 0 || this.#socket.destroyed) return setImmediate(resolve);
      const timer = setTimeout(resolve, timeoutMs);
      this.#wake = () => {
        if (this.#unread.length === 0 && !this.#socket.destroyed) return;
        clearTimeout(timer);
        resolve();
      };
    });
    const packet = this.#unread.subarray(0, Math.min(length, PACKET_BYTES));
    if (packet.length === 0)
      throw new Error(`transferIn error: ${this.#socket.destroyed ? "Disconnected" : "Cancelled"}`);
    this.#unread = this.#unread.subarray(packet.length);
    if (this.#unread.length <= MOST_UNREAD_BYTES) this.#socket.resume();
    return { status: "ok", data: viewOf(packet) };
  }

  async #control(type, { requestType, recipient, request, value, index }, length, data) {
    if (!this.#claimed || requestType !== "vendor" || recipient !== "device")
      throw new Error("controlTransfer error: invalid state");
    this.#socket.write(Buffer.of(type, request, value, 0, index, 0, length, length >> 8, ...data));
    const answer = this.#socket.destroyed ? undefined : await new Promise((resolve) => this.#answers.push(resolve));
    if (!answer) throw new Error("controlTransfer error: device disconnected");
    return answer;
  }
}

const descriptor = process.env.USB_STAND_IN;
const getDevices = async () => (existsSync(descriptor) ? [new Device(JSON.parse(readFileSync(descriptor)))] : []);
const load = Module._load;
Module._load = (name, ...rest) => {
  if (name !== "usb") return load(name, ...rest);
  if (!descriptor) throw Object.assign(new Error("Cannot find module 'usb'"), { code: "MODULE_NOT_FOUND" });
  return { usb: { getDevices } };
};
