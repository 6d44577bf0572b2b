import { Menu, type MenuItemConstructorOptions } from "electron";
import { COMMANDS, type CommandId, type CommandState, commandsOf, GROUP_STARTS, type MenuName } from "./commands.ts";

const LINE: MenuItemConstructorOptions = { type: "separator" };

export function updateMenu(states: CommandState[]): void {
  const menu = Menu.getApplicationMenu();
  for (const { id, enabled, checked } of states) Object.assign(menu?.getMenuItemById(id) ?? {}, { enabled, checked });
}

export function installMenu(run: (id: CommandId) => void): void {
  const isMac = process.platform === "darwin";
  const itemsOf = (menu: MenuName): MenuItemConstructorOptions[] =>
    commandsOf(menu).flatMap((id) => [
      ...(GROUP_STARTS.has(id) ? [LINE] : []),
      {
        id,
        label: COMMANDS[id].label,
        accelerator: COMMANDS[id].keys[0]?.replace("Ctrl", "CommandOrControl"),
        // The page handles the keys, as it does in a browser, and knows when a text box needs them.
        registerAccelerator: false,
        type: COMMANDS[id].isChoice ? "checkbox" : "normal",
        click(item): void {
          // Electron has turned the tick over, but that is for the page to say.
          if (COMMANDS[id].isChoice) item.checked = !item.checked;
          run(id);
        },
      },
    ]);
  const roles = (...names: MenuItemConstructorOptions["role"][]): MenuItemConstructorOptions[] =>
    names.map((role) => ({ role }));

  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? roles("appMenu") : []),
      { label: "&File", submenu: [...itemsOf("File"), ...(isMac ? [] : [LINE, ...roles("quit")])] },
      {
        label: "&Edit",
        submenu: [...roles("undo", "redo", "cut", "copy", "paste", "selectAll"), LINE, ...itemsOf("Edit")],
      },
      {
        label: "&View",
        submenu: [
          ...itemsOf("View"),
          LINE,
          { label: "Time", submenu: itemsOf("Time") },
          LINE,
          ...roles("zoomIn", "zoomOut", "resetZoom", "togglefullscreen"),
        ],
      },
      { label: "&Go", submenu: itemsOf("Go") },
      { label: "&Help", role: "help", submenu: [...itemsOf("Help"), ...(isMac ? [] : roles("about"))] },
    ]),
  );
}
