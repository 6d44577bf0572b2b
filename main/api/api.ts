import { type CaptureApi, captureApi } from "./capture.ts";
import { type CompareApi, compareApi } from "./compare/compare.ts";
import type { ApiContext } from "./context.ts";
import { type DefaultResponsesApi, defaultResponsesApi } from "./default-responses/default-responses.ts";
import { type DeviceFilesApi, deviceFilesApi } from "./devices/device-files.ts";
import { type DevicesApi, devicesApi } from "./devices/devices.ts";
import { type DissectorsApi, dissectorsApi } from "./dissectors/dissectors.ts";
import { type ExportApi, exportApi } from "./export.ts";
import { type FiltersApi, filtersApi } from "./filters.ts";
import { type FindingsApi, findingsApi } from "./findings/findings.ts";
import { type FirmwareApi, firmwareApi } from "./firmware/firmware.ts";
import { type KeysApi, keysApi } from "./keys.ts";
import { type LiveApi, liveApi } from "./live.ts";
import type { OverviewApi } from "./overview/overview.ts";
import { overviewApi } from "./overview/overview.ts";
import { type FrameApi, frameApi } from "./packets/frame.ts";
import { type ListApi, listApi } from "./packets/list.ts";
import { type NotesApi, notesApi } from "./packets/notes.ts";
import { type PacketsApi, packetsApi } from "./packets/packets.ts";
import { type SearchApi, searchApi } from "./packets/search.ts";
import { type ProceduresApi, proceduresApi } from "./procedures/procedures.ts";
import { type ReportingApi, reportingApi } from "./reporting/reporting.ts";
import { type SettingsApi, settingsApi } from "./settings.ts";
import { type SummaryApi, summaryApi } from "./summary.ts";
import { type TrafficApi, trafficApi } from "./traffic.ts";
import { type TransactionsApi, transactionsApi } from "./transactions/transactions.ts";

/** All that a window can ask. A part is an object of methods that take and give plain data, and may be async. */
export interface Api {
  capture: CaptureApi;
  overview: OverviewApi;
  traffic: TrafficApi;
  packets: PacketsApi;
  list: ListApi;
  notes: NotesApi;
  frame: FrameApi;
  search: SearchApi;
  settings: SettingsApi;
  transactions: TransactionsApi;
  defaultResponses: DefaultResponsesApi;
  reporting: ReportingApi;
  findings: FindingsApi;
  devices: DevicesApi;
  deviceFiles: DeviceFilesApi;
  procedures: ProceduresApi;
  firmware: FirmwareApi;
  filters: FiltersApi;
  dissectors: DissectorsApi;
  keys: KeysApi;
  live: LiveApi;
  export: ExportApi;
  summary: SummaryApi;
  compare: CompareApi;
}

export function createApi(context: ApiContext): Api {
  return {
    capture: captureApi(context),
    overview: overviewApi(context),
    traffic: trafficApi(context),
    packets: packetsApi(context),
    list: listApi(context),
    notes: notesApi(context),
    frame: frameApi(context),
    search: searchApi(context),
    settings: settingsApi(context),
    transactions: transactionsApi(context),
    defaultResponses: defaultResponsesApi(context),
    reporting: reportingApi(context),
    findings: findingsApi(context),
    devices: devicesApi(context),
    deviceFiles: deviceFilesApi(context),
    procedures: proceduresApi(context),
    firmware: firmwareApi(context),
    filters: filtersApi(context),
    dissectors: dissectorsApi(context),
    keys: keysApi(context),
    live: liveApi(context),
    export: exportApi(context),
    summary: summaryApi(context),
    compare: compareApi(context),
  };
}
