import { create } from "zustand";
import { COMMANDS } from "../../main/desktop/commands.ts";
import { useWorkspace } from "../engine/engine.ts";
import { useSettings } from "./settings.ts";

export type ViewId =
  | "overview"
  | "packets"
  | "transactions"
  | "defaultResponses"
  | "reporting"
  | "devices"
  | "procedures"
  | "firmware"
  | "findings"
  | "compare"
  | "dissectors";

interface Selection {
  view: ViewId;
  /** The one frame that every view shares. */
  frame: number | undefined;
  /** The id of the device that the Devices view shows. */
  device: number | undefined;
  /** Keys and PINs stay masked until this is set. */
  secretsShown: boolean;
}

export const useSelection = create<Selection>(() => ({
  view: "overview",
  frame: undefined,
  device: undefined,
  secretsShown: false,
}));

const HISTORY_LENGTH = 200;
type Place = Pick<Selection, "view" | "frame">;
const history: Record<"back" | "forward", Place[]> = { back: [], forward: [] };

let viewChosen = (_view: ViewId): void => {};

/** The listener hears of each view that the user goes to, and of none that the window chooses. */
export function onViewChosen(listener: (view: ViewId) => void): void {
  viewChosen = listener;
}

function visit(place: Partial<Place>): void {
  const { view, frame } = useSelection.getState();
  if ((place.view ?? view) === view && (place.frame ?? frame) === frame) return;
  if (frame !== undefined) history.back = [...history.back.slice(-HISTORY_LENGTH), { view, frame }];
  history.forward = [];
  useSelection.setState(place);
  if (place.view !== undefined && place.view !== view) viewChosen(place.view);
}

/** Stays in the present view; the frame's detail opens beside it. */
export const selectFrame = (frame: number): void => visit({ frame });

export const showView = (view: ViewId): void => visit({ view });

/** Goes to the frame in another view, by default the packet list. */
export const showFrame = (frame: number, view: ViewId = "packets"): void => visit({ view, frame });

export function showDevice(device: number): void {
  useSelection.setState({ device });
  showView("devices");
}

export function travel(direction: "back" | "forward"): void {
  const place = history[direction].pop();
  if (!place) return;
  const { view, frame } = useSelection.getState();
  history[direction === "back" ? "forward" : "back"].push({ view, frame });
  useSelection.setState(place);
  if (place.view !== view) viewChosen(place.view);
}

/** The view that a capture opens on. One that a later release stored may not be here. */
export function firstView(): ViewId {
  const chosen = useSettings.getState().firstView;
  return chosen !== undefined && Object.hasOwn(COMMANDS, chosen) ? (chosen as ViewId) : "overview";
}

export const toggleSecrets = (): void => useSelection.setState((state) => ({ secretsShown: !state.secretsShown }));

useWorkspace.subscribe((now, before) => {
  if (now.source?.id === before.source?.id) return;
  history.back = [];
  history.forward = [];
  if (now.source?.name !== before.source?.name) useSelection.setState({ view: firstView() });
  useSelection.setState({ frame: undefined, device: undefined, secretsShown: false });
});
