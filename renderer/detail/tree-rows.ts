import type { TreeNode } from "../../dissectors/output/tree.ts";

export interface TreeRow {
  node: TreeNode;
  /** The same for the same place in another frame's tree, so that folds and the cursor carry over. */
  path: string;
  parent: TreeRow | undefined;
  level: number;
  /** Whether it is unfolded until the user says otherwise. */
  openAtFirst: boolean;
}

const MANY_CHILDREN = 12;

/** Every node, in reading order. */
export function rowsOf(tree: TreeNode[]): TreeRow[] {
  const rows: TreeRow[] = [];
  // The last two layers say what the frame is about; those below are the envelope.
  const layers = tree.filter((node) => node.children && node.field !== "frame.number");
  const main = layers.slice(layers.length > 2 ? -2 : -1);

  const add = (nodes: TreeNode[], parent: TreeRow | undefined): void => {
    const seen = new Map<string, number>();
    for (const node of nodes) {
      const name = (!parent && node.field) || node.label;
      seen.set(name, (seen.get(name) ?? 0) + 1);
      // Flags only repeat their parent's line.
      const isFlags = node.children?.every(
        (child) => child.start === node.start && child.end === node.end && !child.children,
      );
      const openAtFirst = parent
        ? !isFlags && node.field !== "zbee.sec" && nodes.length <= MANY_CHILDREN
        : main.includes(node);
      const row = {
        node,
        parent,
        openAtFirst,
        path: `${parent?.path ?? ""}/${name}#${seen.get(name)}`,
        level: (parent?.level ?? 0) + 1,
      };
      rows.push(row);
      add(node.children ?? [], row);
    }
  };
  add(tree, undefined);
  return rows;
}

export const ancestorsOf = (row: TreeRow): TreeRow[] => (row.parent ? [row.parent, ...ancestorsOf(row.parent)] : []);

/** The field that a byte belongs to: the narrowest, and of equals the outermost that is no layer. */
export function rowAtByte(rows: TreeRow[], offset: number, reassembled: boolean): TreeRow | undefined {
  const size = ({ node, level }: TreeRow): number => node.end - node.start + (level === 1 ? 0.5 : 0);
  return rows
    .filter(
      ({ node }) =>
        !node.severity && Boolean(node.reassembled) === reassembled && node.start <= offset && offset < node.end,
    )
    .sort((a, b) => size(a) - size(b))[0];
}
