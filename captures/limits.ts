export const MIB = 2 ** 20;

/** Each is far above real use. docs/files.md lists them. */
export const LIMITS = {
  /** The longest frame of any 802.15.4 PHY. Zigbee's are at most 127 bytes. */
  frameBytes: 2047,
  /** libpcap's own limit, for records that may hold any traffic. */
  recordBytes: 262_144,
  blockBytes: 16 * MIB,
  interfaces: 4096,
  lineBytes: MIB,
  /** A log that runs newest first is held whole, to be turned round. */
  reversedLogBytes: 64 * MIB,
  /** How far to search for the next sound record after damage. */
  damageBytes: 64 * MIB,
  /** An archive may unpack to this many bytes, or to `unpackedRatio` times its own size if that is more. */
  unpackedBytes: 256 * MIB,
  unpackedRatio: 200,
  nestedArchives: 3,
  archivedFiles: 10_000,
  /** An archive's logs, key files and lists of devices are held until its end. */
  heldFilesBytes: 64 * MIB,
  /** What the zstd command itself takes without being told. */
  zstandardWindowBytes: 128 * MIB,
  /** A database is read into memory whole. */
  databaseBytes: 512 * MIB,
  storedKeys: 4096,
} as const;
