// The fields that several ZDP commands share.
import { defineField, defineFields } from "../define.ts";

export const status = defineField({ type: "enum8", names: "zdpStatus", filter: "zbee_zdp.status" });
export const nwkAddress = defineField({ type: "uint16", label: "NWK address", hex: true, filter: "zbee_zdp.nwk_addr" });
export const ieeeAddress = defineField({ type: "EUI64", label: "IEEE address", filter: "zbee_zdp.ext_addr" });
export const endpoint = defineField({ type: "uint8", filter: "zbee_zdp.endpoint" });
export const profile = defineField({ type: "uint16", names: "profile", hex: true, filter: "zbee_zdp.profile" });
export const startIndex = defineField({ type: "uint8", filter: "zbee_zdp.index" });
export const updateId = defineField({ type: "uint8", label: "Update ID", filter: "zbee_zdp.update_id" });
export const inputCount = defineField({ type: "uint8", filter: "zbee_zdp.in_count" });
export const outputCount = defineField({ type: "uint8", filter: "zbee_zdp.out_count" });

export const clusterLists = defineFields({
  inputCount,
  inputClusters: { type: "clusterId", count: { field: "inputCount" }, filter: "zbee_zdp.in_cluster" },
  outputCount,
  outputClusters: { type: "clusterId", count: { field: "outputCount" }, filter: "zbee_zdp.out_cluster" },
});

export const capability = defineField({
  type: "map8",
  filter: "zbee_zdp.cinfo",
  bits: {
    0: { name: "Alternate coordinator", filter: "zbee_zdp.cinfo.alt_coord" },
    1: { name: "Full-function device", filter: "zbee_zdp.cinfo.ffd" },
    2: { name: "Mains powered", filter: "zbee_zdp.cinfo.power" },
    3: { name: "Receiver on when idle", filter: "zbee_zdp.cinfo.idle_rx" },
    6: { name: "Security capable", filter: "zbee_zdp.cinfo.security" },
    7: { name: "Allocate address", filter: "zbee_zdp.cinfo.alloc" },
  },
});

export const serverMask = defineField({
  type: "map16",
  filter: "zbee_zdp.server",
  bits: {
    0: { name: "Primary trust centre", filter: "zbee_zdp.server.pri_trust" },
    1: { name: "Backup trust centre", filter: "zbee_zdp.server.bak_trust" },
    2: { name: "Primary binding table cache", filter: "zbee_zdp.server.pri_bind" },
    3: { name: "Backup binding table cache", filter: "zbee_zdp.server.bak_bind" },
    4: { name: "Primary discovery cache", filter: "zbee_zdp.server.pri_disc" },
    5: "Backup discovery cache",
    6: { name: "Network manager", filter: "zbee_zdp.server.nwk_mgr" },
    "9-15": { name: "Stack revision", filter: "zbee_zdp.server.stack_compliance_revision" },
  },
});

export const binding = defineFields({
  source: { type: "EUI64", filter: "zbee_zdp.bind.src64" },
  sourceEndpoint: { type: "uint8", filter: "zbee_zdp.bind.src_ep" },
  cluster: { type: "clusterId", filter: "zbee_zdp.cluster" },
  addressMode: { type: "enum8", values: { 1: "Group", 3: "Device" }, filter: "zbee_zdp.addr_mode" },
  group: { type: "uint16", hex: true, when: { field: "addressMode", is: 1 }, filter: "zbee_zdp.bind.dst" },
  destination: { type: "EUI64", when: { field: "addressMode", is: 3 }, filter: "zbee_zdp.bind.dst64" },
  destinationEndpoint: { type: "uint8", when: { field: "addressMode", is: 3 }, filter: "zbee_zdp.bind.dst_ep" },
});
