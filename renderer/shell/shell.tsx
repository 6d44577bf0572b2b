import { type ReactNode, useEffect } from "react";
import { QuestionHost } from "../components/dialog.tsx";
import { MenuHost } from "../components/menu.tsx";
import { Split } from "../components/split.tsx";
import { ToastHost } from "../components/toast.tsx";
import { FrameDetail } from "../detail/frame-detail.tsx";
import { useWorkspace } from "../engine/engine.ts";
import { KeyPrompt } from "../keys/key-prompt.tsx";
import { useSelection } from "../state/selection.ts";
import { useSettings } from "../state/settings.ts";
import { FindBar } from "../views/packets/find-bar.tsx";
import { FrameCommands } from "../views/packets/frame-commands.tsx";
import { ListCommands } from "../views/packets/list-commands.tsx";
import { Contained } from "./contained.tsx";
import { DropZone } from "./drop-zone.tsx";
import { EngineStopped } from "./engine-stopped.tsx";
import { Notices } from "./notices.tsx";
import { ShortcutList } from "./shortcut-list.tsx";
import { StartScreen } from "./start-screen.tsx";
import { StatusBar } from "./status-bar.tsx";
import { Toolbar } from "./toolbar.tsx";
import { TrafficStrip } from "./traffic-strip.tsx";
import { ViewPanels, ViewTabs } from "./view-tabs.tsx";
import { useWindowCommands } from "./window-commands.ts";
import "./shell.css";

export function Shell(): ReactNode {
  const source = useWorkspace((state) => state.source);
  useWindowCommands();
  useEffect(() => {
    document.title = source ? `${source.name} · zigscope` : "zigscope";
  }, [source]);

  return (
    <div className="shell">
      <Toolbar />
      <main className="view">
        <Notices />
        {source ? <OpenCapture key={source.id} name={source.name} /> : <StartScreen />}
      </main>
      <StatusBar />
      <DropZone />
      <ShortcutList />
      <EngineStopped />
      <QuestionHost />
      <MenuHost />
      <ToastHost />
    </div>
  );
}

function OpenCapture({ name }: { name: string }): ReactNode {
  // The packet list is never without the detail; other views have the room until a frame is chosen.
  const wanted = useSelection(
    ({ view, frame }) => view === "packets" || (view !== "dissectors" && frame !== undefined),
  );
  const detailShown = useSettings((settings) => settings.detailShown) && wanted;
  // The rest of a file may bring the key.
  const isRead = useWorkspace(({ progress }) => progress?.task !== "reading");
  return (
    <>
      <h1 className="visually-hidden">{name}</h1>
      {isRead && <KeyPrompt />}
      <TrafficStrip />
      <ViewTabs detailShown={detailShown} />
      <FindBar />
      <Split
        id="detail"
        orientation="horizontal"
        share={30}
        first={<ViewPanels />}
        second={
          detailShown && (
            <Contained>
              <FrameDetail />
            </Contained>
          )
        }
      />
      <FrameCommands />
      <ListCommands />
    </>
  );
}
