interface Node {
  name: string;
  needs: string[];
}

export interface Lanes {
  /** [row] */
  lanes: number[];
  edges: { from: number; to: number }[];
}

/**
 * Lays out a graph one node to a row, each after those that it needs. A node keeps its lane clear
 * down to its last reader, so that no edge passes through another node.
 */
export function lanesOf(nodes: Node[]): Lanes {
  const rows = new Map(nodes.map(({ name }, row) => [name, row]));
  const edges = nodes.flatMap(({ needs }, to) =>
    needs.map((need) => ({ from: rows.get(need) ?? to, to })),
  );
  const heldUntil: number[] = [];
  const lanes = nodes.map((_, row) => {
    const free = heldUntil.findIndex((last) => last <= row);
    const lane = free < 0 ? heldUntil.length : free;
    heldUntil[lane] = Math.max(
      row,
      ...edges.filter(({ from }) => from === row).map(({ to }) => to),
    );
    return lane;
  });
  return { lanes, edges };
}
