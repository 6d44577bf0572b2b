import { Image } from "../../../analysis/ota/image.ts";
import { type ImageReport, reportOn } from "../../../analysis/ota/image-report.ts";
import type { Transfer } from "../../../analysis/ota/transfer.ts";
import {
  type InquiryReport,
  reportInquiry,
  reportTransfer,
  type TransferReport,
} from "../../../analysis/results/transfer-json.ts";
import { refuseToReplace } from "../../export/export.ts";
import { writeImage } from "../../firmware/save-image.ts";
import type { ApiContext } from "../context.ts";
import { type DeviceName, deviceName } from "../device-name.ts";
import { narrowingOf, perVersion } from "../per-version.ts";
import { progressOf, type TransferProgress, transferWith } from "./transfer-progress.ts";

export interface TransferRow extends TransferReport {
  device: DeviceName;
}

export interface InquiryRow extends InquiryReport {
  device: DeviceName;
  /** Of its last query. */
  time: number;
}

export interface FirmwareOverview {
  /** Those with a frame that passes the filter and the time span. */
  transfers: TransferRow[];
  inquiries: InquiryRow[];
  /** How many of either do not. */
  hidden: number;
}

/** A transfer is named by its first frame, and an image by its key. */
export interface FirmwareApi {
  overview(): FirmwareOverview;
  progress(transfer: number, buckets: number): TransferProgress | undefined;
  /** From every transfer of it, whatever the filter and the time span. */
  image(key: string): ImageReport | undefined;
  transferOf(frame: number): number | undefined;
  /** `fileName` is the name that was offered for it, which says whether it has holes. */
  saveImage(path: string, key: string, fileName: string): Promise<void>;
}

export function firmwareApi({ workspace, files }: ApiContext): FirmwareApi {
  const transfers = (): Transfer[] => workspace.analysis.updates.transfers;

  return {
    overview: perVersion(workspace, (): FirmwareOverview => {
      const { capture, updates } = workspace.analysis;
      const passes = narrowingOf(workspace) ?? (() => true);
      const { inquiries } = updates;
      const shownTransfers = transfers().filter((transfer) => transfer.hasFrame(passes));
      const shownInquiries = inquiries.filter(({ lastQueryFrame }) => passes(lastQueryFrame));
      return {
        transfers: shownTransfers.map((transfer) => ({
          ...reportTransfer(workspace.analysis, transfer),
          device: deviceName(capture, transfer.client),
        })),
        inquiries: shownInquiries.map((inquiry) => ({
          ...reportInquiry(capture, inquiry),
          device: deviceName(capture, inquiry.client),
          time: capture.timeOf(inquiry.lastQueryFrame),
        })),
        hidden: transfers().length + inquiries.length - shownTransfers.length - shownInquiries.length,
      };
    }),

    progress(firstFrame, buckets): TransferProgress | undefined {
      const transfer = transfers().find((each) => each.firstFrame === firstFrame);
      return transfer && progressOf(workspace, transfer, buckets);
    },

    image: (key) => workspace.analysis.updates.images.get(key),

    transferOf: (frame) => transferWith(workspace.analysis, frame)?.firstFrame,

    async saveImage(path, key, fileName): Promise<void> {
      files.writable(path);
      await refuseToReplace(path, workspace.feed?.source.paths ?? []);
      const parts = workspace.analysis.updates.gather().get(key);
      if (!parts?.blocks.length) throw new Error("No block of that image was heard.");
      const image = new Image(parts);
      const report = reportOn(image);
      if (report.fileName !== fileName) throw new Error("More of the image has been heard meanwhile. Save it again.");
      await writeImage(path, image, report);
    },
  };
}
