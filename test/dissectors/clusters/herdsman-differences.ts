const commands = (cluster, side, ...ids) => ids.map((id) => `${cluster} ${side} 0x${id.toString(16).padStart(2, "0")}`);

/** Where our definitions differ from those of zigbee-herdsman 11, by reason. */
export const KNOWN_DIFFERENCES = {
  "herdsman stops before the list that ends the command, and we read on": [
    ...commands("0x000b", "toClient", 0x06),
    ...commands("0x0016", "toServer", 0x02),
    ...commands("0x0016", "toClient", 0x01),
    ...commands("0x001a", "toServer", 0x04, 0x05),
    ...commands("0x001a", "toClient", 0x00, 0x01, 0x02, 0x04, 0x07, 0x08),
    ...commands("0x001b", "toServer", 0x02),
    ...commands("0x0021", "toServer", 0x07, 0x0b),
    ...commands("0x0021", "toClient", 0x08, 0x0a),
    ...commands("0x0702", "toServer", 0x04),
    ...commands("0x0702", "toClient", 0x04, 0x06),
    ...commands("0x0704", "toClient", 0x05),
    ...commands("0x0905", "toClient", 0x01, 0x04, 0x06),
    ...commands("0x1000", "toClient", 0x03, 0x41, 0x42),
  ],
  "herdsman names the Information cluster's commands, but gives them no fields": [
    ...commands("0x0900", "toServer", 0x00, 0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x07, 0x08, 0x09),
    ...commands("0x0900", "toClient", 0x00, 0x01, 0x02, 0x04, 0x05, 0x06),
  ],
  "the same bytes: we have a time as either a date or a delay, whichever the server means": commands(
    "0x0019",
    "toClient",
    0x05,
    0x07,
  ),
  "the same bytes: herdsman repeats the sink's address for each mode": commands("0x0021", "toClient", 0x01),
  "the same bytes: herdsman counts the length as part of the device's payload": commands("0x0021", "toClient", 0x06),
  "the same bytes: sixteen sections of the zone map are one list to us": commands("0x0501", "toClient", 0x01),
  "herdsman gives several entries one id: GP Sink Commissioning Mode is 0x05, the voice commands are 0x00 to 0x03, and the alternative formats are 0x0313 and 0x0314":
    [...commands("0x0021", "toServer", 0x04), ...commands("0x0904", "toServer", 0x00), "0x0702 attribute 0x0312"],
  "herdsman also lists the 11073 tunnel's four commands under this BACnet cluster, which has none": commands(
    "0x0603",
    "toServer",
    0x00,
    0x01,
    0x02,
    0x03,
  ),
  "an 11073 APDU can exceed 254 bytes, so we read a long octet string; no real frame was at hand to settle it":
    commands("0x0614", "toServer", 0x00),
  "a notification scheme has up to eight words of flags, and herdsman reads only the first": commands(
    "0x0702",
    "toServer",
    0x09,
  ),
  "no count stands before the profiled attributes, as tshark reads them too": commands("0x0b04", "toClient", 0x00),
};
