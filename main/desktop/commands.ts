export interface WindowCommand {
  label: string;
  /** As Electron writes them, with Ctrl standing for Command on a Mac. The first is the one that menus show. */
  keys: readonly string[];
  /** Menus tick it while it is in force. */
  isChoice?: true;
}

const command = (label: string, ...keys: string[]): WindowCommand => ({ label, keys });
const choice = (label: string, ...keys: string[]): WindowCommand => ({ label, keys, isChoice: true });

/**
 * What the user can ask of the window, by menu. The native menus, the key handler and the list of shortcuts are all
 * made from this. Shortcuts are Wireshark's where it has one; a second is for those that a browser keeps to itself.
 */
export const MENUS = {
  File: {
    open: command("Open…", "Ctrl+O"),
    newWindow: command("New window", "Ctrl+Alt+N"),
    openSample: command("Open the sample"),
    reload: command("Reload", "Ctrl+R"),
    close: command("Close", "Ctrl+W", "Alt+W"),
    sniff: command("Start or stop sniffing", "Ctrl+E"),
    save: command("Save", "Ctrl+S"),
    export: command("Export…", "Ctrl+Shift+S"),
    summary: command("Summary to send…", "Alt+S"),
    keys: command("Keys…", "Ctrl+K"),
  },
  Edit: {
    focusFilter: command("Filter", "Ctrl+/"),
    clearNarrowing: command("Clear the filter and time span", "Ctrl+Shift+X"),
    find: command("Find…", "Ctrl+F"),
    findNext: command("Find next", "Ctrl+N", "F3"),
    findPrevious: command("Find previous", "Ctrl+B", "Shift+F3"),
    mark: command("Mark or unmark the frame", "Ctrl+M"),
    unmarkAll: command("Unmark all", "Ctrl+Alt+M"),
    comment: command("Comment on the frame…", "Ctrl+Alt+C"),
    commentOnCapture: command("Comment on the capture…", "Ctrl+Alt+Shift+C"),
    timeReference: command("Count time from this frame", "Ctrl+T", "Alt+T"),
    addColumn: command("Add the field as a column", "Ctrl+Shift+I", "Alt+I"),
  },
  View: {
    overview: command("Overview", "Alt+O"),
    packets: command("Packets", "Alt+1"),
    transactions: command("Transactions", "Alt+2"),
    defaultResponses: command("Default responses", "Alt+3"),
    reporting: command("Reporting", "Alt+4"),
    devices: command("Devices", "Alt+5"),
    procedures: command("Procedures", "Alt+6"),
    firmware: command("Firmware", "Alt+7"),
    findings: command("Findings", "Alt+8"),
    compare: command("Compare"),
    dissectors: command("Dissectors", "Alt+9"),
    toggleDetail: command("Show or hide the frame's detail", "Alt+0"),
    hideRoutine: choice("Hide acks, polls, link status and repeats", "Alt+H"),
    colourRows: choice("Colour the packet list"),
    colouringRules: command("Colouring rules…"),
    keepFirstView: choice("Open captures on this view"),
    toggleSecrets: choice("Show keys and PINs"),
    themeSystem: choice("Theme of the system"),
    themeLight: choice("Light theme"),
    themeDark: choice("Dark theme"),
  },
  Time: {
    timeDate: choice("Date and time of day", "Ctrl+Alt+1"),
    timeOfDay: choice("Time of day", "Ctrl+Alt+2"),
    timeEpoch: choice("Seconds since 1970", "Ctrl+Alt+3"),
    timeRelative: choice("Seconds since the first frame", "Ctrl+Alt+4"),
    timeDelta: choice("Seconds since the previous frame", "Ctrl+Alt+5"),
    timeDeltaShown: choice("Seconds since the previous shown frame", "Ctrl+Alt+6"),
    timeUtc: choice("UTC date and time of day", "Ctrl+Alt+7"),
  },
  Go: {
    goTo: command("Go to frame…", "Ctrl+G"),
    nextFrame: command("Next frame", "Ctrl+Down", "F8"),
    previousFrame: command("Previous frame", "Ctrl+Up", "F7"),
    firstFrame: command("First frame", "Ctrl+Home"),
    lastFrame: command("Last frame", "Ctrl+End"),
    nextMark: command("Next mark", "Ctrl+Shift+N", "F2"),
    previousMark: command("Previous mark", "Ctrl+Shift+B", "Shift+F2"),
    back: command("Back to the frame before", "Alt+Left"),
    forward: command("Forward again", "Alt+Right"),
  },
  Help: {
    shortcuts: command("Keyboard shortcuts", "F1"),
  },
};

export type MenuName = keyof typeof MENUS;
export type CommandId = { [Name in MenuName]: keyof (typeof MENUS)[Name] }[MenuName];

export const COMMANDS: Record<CommandId, WindowCommand> = Object.assign({}, ...Object.values(MENUS));

export interface CommandState {
  id: CommandId;
  enabled: boolean;
  checked: boolean;
}

/** Menus draw a line above each of these. */
export const GROUP_STARTS: ReadonlySet<CommandId> = new Set([
  "sniff",
  "keys",
  "find",
  "mark",
  "addColumn",
  "toggleDetail",
  "themeSystem",
  "nextFrame",
  "nextMark",
  "back",
]);

export const commandsOf = (menu: MenuName): CommandId[] => Object.keys(MENUS[menu]) as CommandId[];
