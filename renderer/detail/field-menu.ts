import type { TreeNode } from "../../dissectors/output/tree.ts";
import type { FrameDetail } from "../../main/api/packets/frame.ts";
import type { MenuItem } from "../components/menu.tsx";
import { copyText } from "../components/toast.tsx";
import { shortcutsOf } from "../state/commands.ts";
import { showView, toggleSecrets, useSelection } from "../state/selection.ts";
import { addField } from "../views/packets/column-menu.tsx";
import { filterItems, frameMenu } from "../views/packets/frame-menu.ts";

export function addColumn(field: string): void {
  addField(field);
  showView("packets");
}

export const lineOf = ({ label, text }: TreeNode): string => (text ? `${label}: ${text}` : label);

const jsonOf = ({ label, field, text, children }: TreeNode): object => ({
  label,
  field,
  text,
  children: children?.map(jsonOf),
});

/** What can be done with a line of the tree, and then with its frame. */
export async function fieldMenu({ frame, bytes }: FrameDetail, node: TreeNode): Promise<MenuItem[]> {
  const { field, filter, text } = node;
  const source = (node.reassembled ? bytes.reassembled : bytes.decrypted) ?? bytes.raw;
  const hex = source.slice(node.start, node.end).join("");
  const copyItem = (name: string, content: string | undefined): MenuItem =>
    content ? { label: name, run: () => copyText(content) } : undefined;
  return [
    ...filterItems(filter),
    field !== undefined && {
      label: "Add as a column",
      shortcut: shortcutsOf("addColumn")[0],
      run: () => addColumn(field),
    },
    {
      label: "Copy the field",
      submenu: [
        copyItem("Its value", text),
        copyItem("Its name", field),
        "line",
        copyItem("As text", lineOf(node)),
        copyItem("As hex", hex),
        copyItem("As JSON", JSON.stringify(jsonOf(node), null, 2)),
        copyItem("As a filter", filter),
      ],
    },
    node.secret && { label: "Show keys and PINs", checked: useSelection.getState().secretsShown, run: toggleSecrets },
    "line",
    ...(await frameMenu(frame, "none")),
  ];
}
