import type { ReactNode } from "react";
import { grouped } from "../../../captures/counts.ts";
import { FrameLink } from "../../components/frame-link.tsx";
import { Section } from "../../components/sheet.tsx";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { useMomentText } from "../../state/time-format.ts";
import { CauseList } from "../overview/cause-list.tsx";
import { Lanes } from "../overview/lanes.tsx";

/** What a device's page begins with: what is wrong with it, its lane, and the commands to it that failed. */
export function DeviceTrouble({ device }: { device: number }): ReactNode {
  const causes = useQuery(engine.overview.causesOf, device).data;
  const failed = useQuery(engine.devices.failedCommands, device).data;
  const timeText = useMomentText();
  if (!causes) return null;
  return (
    <>
      <Section title="What is wrong">
        {causes.length === 0 ? (
          <p className="muted">No error or warning is about this device.</p>
        ) : (
          <CauseList causes={causes} />
        )}
        <Lanes device={device} />
      </Section>
      {failed && failed.count > 0 && (
        <Section
          title="Failed commands"
          note={
            failed.count > failed.latest.length
              ? `the last ${failed.latest.length} of ${grouped(failed.count)}`
              : undefined
          }
        >
          <ul className="failed-commands">
            {failed.latest.map(({ frame, time, command, outcome }) => (
              <li key={frame}>
                <FrameLink frame={frame} />
                <span className="muted">{timeText(time)}</span>
                <span>
                  {command}: <span className="muted">{outcome}</span>
                </span>
              </li>
            ))}
          </ul>
        </Section>
      )}
    </>
  );
}
