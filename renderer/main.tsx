import { firstView, useSelection } from "./state/selection.ts";
import "./styles/tokens.css";
import "./styles/base.css";
import { createRoot } from "react-dom/client";
import { toastError } from "./components/toast.tsx";
import { desktop } from "./engine/host.ts";
import { openFiles } from "./files/open-files.ts";
import { Shell } from "./shell/shell.tsx";
import { listenForCommands } from "./state/commands.ts";
import { loadSettings } from "./state/settings.ts";

window.addEventListener("unhandledrejection", ({ reason }) => {
  // Monaco rejects with this whenever typing overtakes a suggestion.
  if (reason?.name !== "Canceled") toastError(reason);
});
listenForCommands();
desktop?.onOpenFiles(openFiles);

await loadSettings();
useSelection.setState({ view: firstView() });
createRoot(document.getElementById("root") as HTMLElement).render(<Shell />);
