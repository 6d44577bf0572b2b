import type { TreeNode } from "../../../dissectors/output/tree.ts";
import { colours, output } from "./output.ts";

const SEVERITY_COLOURS = { error: colours.red, warning: colours.yellow, note: colours.dim };

export function printTree(nodes: TreeNode[], level: number): void {
  for (const { label, text, severity, derived, children } of nodes) {
    const name = children && level <= 1 ? colours.bold(label) : label;
    const line = text === "" ? name : `${name}: ${text}`;
    // Brackets mark what was worked out, as in Wireshark.
    output.line("  ".repeat(level) + (severity ? SEVERITY_COLOURS[severity](line) : derived ? `[${line}]` : line));
    if (children) printTree(children, level + 1);
  }
}
