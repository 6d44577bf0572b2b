import { Download } from "lucide-react";
import type { ReactNode } from "react";
import type { ImageReport } from "../../../analysis/ota/image-report.ts";
import { transferFacts } from "../../../analysis/results/wording.ts";
import type { TransferRow } from "../../../main/api/firmware/firmware.ts";
import { DeviceLink } from "../../components/device-link.tsx";
import { FrameLink } from "../../components/frame-link.tsx";
import { Facts, Section, Sheet } from "../../components/sheet.tsx";
import { frameColumn, TableSection } from "../../components/table/table-section.tsx";
import { durationText } from "../../components/time-axis.ts";
import { toast } from "../../components/toast.tsx";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { saveFromEngine } from "../../files/save-file.ts";
import { ImageSections } from "./image-sections.tsx";
import { ProgressChart } from "./progress-chart.tsx";

const STEP_NAMES: Record<keyof TransferRow["frames"], string> = {
  notify: "notice",
  query: "query",
  offer: "offer",
  endRequest: "end request",
  endResponse: "end response",
  abort: "abort",
  nextQuery: "next query",
};

async function save({ key, fileName, complete }: ImageReport): Promise<void> {
  const saved = await saveFromEngine(fileName, (path) => engine.firmware.saveImage(path, key, fileName));
  if (saved) toast(complete ? "The image is saved." : "The partial image is saved, with 0xff in its holes.");
}

/** How one transfer went, beside what was heard of its image. */
export function TransferPage({ transfer }: { transfer: TransferRow }): ReactNode {
  const image = useQuery(engine.firmware.image, transfer.image).data;
  const steps = Object.entries(STEP_NAMES).flatMap(([step, name]) => {
    const frame = transfer.frames[step as keyof typeof STEP_NAMES];
    return frame === null ? [] : { name, frame };
  });
  const links = steps.map(({ name, frame }) => (
    <FrameLink key={name} frame={frame}>
      {name}
    </FrameLink>
  ));
  const head = (
    <>
      <h2>
        <DeviceLink device={transfer.device} />
      </h2>
      <span className="transfer-summary spacer">{transfer.summary}</span>
      <button type="button" className="button" disabled={!image?.heardBytes} onClick={() => image && save(image)}>
        <Download />
        {image?.heardBytes && !image.complete ? "Save the partial image" : "Save the image"}
      </button>
    </>
  );
  return (
    <Sheet label="Transfer" head={head}>
      <div className="transfer-halves">
        <div>
          <ProgressChart transfer={transfer} />
          <Section title="Download">
            <Facts
              facts={[
                ...transferFacts(transfer),
                ["Steps heard", links.length > 0 && <span className="transfer-steps">{links}</span>],
              ]}
            />
          </Section>
          <TableSection<TransferRow["pauses"][number]>
            title="Pauses"
            subject={transfer.device.address}
            rows={transfer.pauses}
            columns={[
              {
                id: "kind",
                title: "Kind",
                width: 0,
                grow: true,
                value: ({ kind }) => (kind === "stall" ? "Stall" : "Wait that the server asked for"),
              },
              { id: "offset", title: "At offset", width: 80, align: "right", value: ({ offset }) => offset },
              {
                id: "seconds",
                title: "Lasted",
                width: 84,
                align: "right",
                value: ({ seconds }) => seconds,
                render: ({ seconds }) => durationText(seconds),
              },
              frameColumn(({ frame }) => frame),
            ]}
          />
        </div>
        <div>{image && <ImageSections image={image} />}</div>
      </div>
    </Sheet>
  );
}
