import { type ReactNode, useState } from "react";
import { Group, Panel, Separator } from "react-resizable-panels";
import { changeSettings, useSettings } from "../state/settings.ts";
import "./split.css";

interface SplitProps {
  /** Its size is remembered under this. */
  id: string;
  orientation: "horizontal" | "vertical";
  /** The second pane's share until the user drags it, in per cent. */
  share: number;
  first: ReactNode;
  /** Without it, the first takes all the room. */
  second: ReactNode;
}

export function Split({ id, orientation, share, first, second }: SplitProps): ReactNode {
  const [initial, setInitial] = useState(() => useSettings.getState().splits[id] ?? share);
  const hasSecond = Boolean(second);
  const [hadSecond, setHadSecond] = useState(hasSecond);
  if (hadSecond !== hasSecond) {
    setHadSecond(hasSecond);
    setInitial(useSettings.getState().splits[id] ?? share);
  }
  const secondId = `${id}-second`;
  const minSize = orientation === "horizontal" ? 240 : 64;
  return (
    <Group
      className="split"
      orientation={orientation}
      onLayoutChanged={(layout, { isUserInteraction }) => {
        if (isUserInteraction && secondId in layout)
          changeSettings({ splits: { ...useSettings.getState().splits, [id]: layout[secondId] } });
      }}
    >
      <Panel id={`${id}-first`} minSize={minSize} className="split-pane">
        {first}
      </Panel>
      {hasSecond && <Separator className="split-handle" aria-label="Resize the panes" />}
      {hasSecond && (
        <Panel id={secondId} defaultSize={`${initial}%`} minSize={minSize} className="split-pane">
          {second}
        </Panel>
      )}
    </Group>
  );
}
