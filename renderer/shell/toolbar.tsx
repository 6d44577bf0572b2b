import { ChevronDown, EllipsisVertical, FolderOpen } from "lucide-react";
import type { ReactNode } from "react";
import { type CommandId, commandsOf, GROUP_STARTS, type MenuName } from "../../main/desktop/commands.ts";
import { MenuButton, type MenuItem } from "../components/menu.tsx";
import { engine } from "../engine/engine.ts";
import { ExportControl } from "../export/export-control.tsx";
import { chooseAndOpen, openCaptures } from "../files/open-files.ts";
import { FilterBox } from "../filter/filter-box.tsx";
import { KeysControl } from "../keys/keys-control.tsx";
import { SniffControl } from "../live/sniff-control.tsx";
import { commandItem, describeCommand } from "../state/commands.ts";
import { NetworkPicker } from "./network-picker.tsx";
import { isInForce } from "./window-commands.ts";

export function menuItemsOf(menu: MenuName): MenuItem[] {
  return commandsOf(menu).flatMap((id: CommandId) => [GROUP_STARTS.has(id) && "line", commandItem(id, isInForce(id))]);
}

async function openItems(): Promise<MenuItem[]> {
  const recent = await engine.capture.recent();
  return [
    ...recent.map(({ name, folder, path }) => ({ label: name, shortcut: folder, run: () => openCaptures([path]) })),
    "line",
    commandItem("newWindow"),
    commandItem("openSample"),
    commandItem("reload"),
    commandItem("close"),
  ];
}

function allItems(): MenuItem[] {
  const menus: MenuName[] = ["File", "Edit", "View", "Time", "Go"];
  return [...menus.map((menu) => ({ label: menu, submenu: menuItemsOf(menu) })), "line", commandItem("shortcuts")];
}

export function Toolbar(): ReactNode {
  return (
    <header className="toolbar">
      <button type="button" className="button quiet" title={describeCommand("open")} onClick={chooseAndOpen}>
        <FolderOpen />
        Open
      </button>
      <MenuButton label="Recent files" className="button quiet chevron" items={openItems}>
        <ChevronDown />
      </MenuButton>
      <SniffControl />
      <KeysControl />
      <NetworkPicker />
      <div className="toolbar-filter">
        <FilterBox />
      </div>
      <ExportControl />
      <MenuButton label="Menu" className="button quiet icon" items={allItems}>
        <EllipsisVertical />
      </MenuButton>
    </header>
  );
}
