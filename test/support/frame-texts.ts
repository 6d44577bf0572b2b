// One beacon request and one ack, as each program prints them.
export const FRAME_TEXTS = {
  "Wireshark's dump of TAP frames, with their summaries": `    1   0.250000  → Broadcast IEEE 802.15.4 Beacon Request

Frame (30 bytes):
0000  00 00 14 00 00 00 01 00 01 00 00 00 03 00 03 00   ................
0010  0f 00 00 00 03 08 09 ff ff ff ff 07 4b 0c         ............K.
IEEE 802.15.4 Data (10 bytes):
0000  03 08 09 ff ff ff ff 07 4b 0c                     ........K.

    2   1.500000  → IEEE 802.15.4 Ack

0000  00 00 04 00 02 00 0b                              .......
`,
  "a dump with no FCS": "0000   03 08 09 ff ff ff ff 07\n\n0000   02 00 0b\n",
  "xxd's dump":
    "00000000: 0308 09ff ffff ff07 4b0c                 ........K.\n00000000: 0200 0b6b 0b                             ...k.\n",
  "Wireshark's JSON": JSON.stringify(
    [
      ["030809ffffffff074b0c", "1700000000.250000000"],
      ["02000b6b0b", "2023-11-14T22:13:21.500000000Z"],
    ].map(([hex, time]) => ({
      _source: { layers: { frame_raw: [hex, 0, hex.length / 2, 0, 1], frame: { "frame.time_epoch": time } } },
    })),
    null,
    2,
  ),
  "Ubiqua's export": `[17:51:03.250000] Beacon Request
03-08-09-FF-FF-FF-FF-07-FF-FF
Frame Information: (10 bytes)
    Channel: 15
[17:51:04.500000] Acknowledgement
02-00-0B-FF-FF
`,
  "an nRF sniffer's lines": `uart:~$ channel 15
received: 030809ffffffff073700 power: -60 lqi: 110 time: 2147000000
received: 02000b3700 power: -61 lqi: 108 time: -2146717296
`,
  "lines of hex": "# from the console\n0x03, 0x08, 0x09, 0xff, 0xff, 0xff, 0xff, 0x07, 0x4b, 0x0c\n02:00:0b:6b:0b\n",
};
