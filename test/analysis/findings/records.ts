// The records of a report: an attribute's id, its type and its value.
import { bytes, integer, u16 } from "../../../captures/samples/bytes.ts";

export const int16 = (id: number, value: number) => bytes(u16(id), 0x29, integer(value, 2));
export const uint16 = (id: number, value: number) => bytes(u16(id), 0x21, u16(value));
const byte = (type: number) => (id: number, value: number) => bytes(u16(id), type, value);
export const [boolean, map8, uint8, int8, enum8] = [0x10, 0x18, 0x20, 0x28, 0x30].map(byte);
export const map16 = (id: number, value: number) => bytes(u16(id), 0x19, u16(value));
