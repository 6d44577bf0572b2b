import { create } from "zustand";
import { showView } from "../../state/selection.ts";

/** The dissector that the tab shows. With none, it shows the overview. */
export const useOpenDissector = create<{ name?: string }>(() => ({}));

export function openDissector(name: string | undefined): void {
  useOpenDissector.setState({ name });
  showView("dissectors");
}
