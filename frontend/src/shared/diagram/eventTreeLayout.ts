/** An event tree on a grid: a column for each barrier, and a row for each path. A fork's first branch goes straight on. */

import type { Branch, EventTree } from "../api/types";
import { type Forks, isBare } from "../model/forks";

/** Row -1 holds the headings, and column -1 the initiator. A "gap" is where the path after `id` passes a barrier by. */
export interface Cell {
  kind: "initiator" | "barrier" | "branch" | "gap" | "end";
  id: string;
  row: number;
  column: number;
}

export interface Row {
  /** The column in which its line leaves a fork, and the row of that fork's first branch. */
  from: { row: number; column: number };
  cells: Cell[];
}

export interface Layout {
  /** Their barriers. A plain step has a column with "", and a barrier that a path asks out of turn has a second one. */
  columns: string[];
  rows: Row[];
  forks: { column: number; first: number; last: number }[];
}

interface Column {
  barrier: string;
}

function placeBranches(forks: Forks, tree: EventTree): { columns: string[]; columnOf(id: string): number } {
  const columns: Column[] = tree.barriers.map((barrier) => ({ barrier }));
  const placed = new Map<string, Column | undefined>();

  function columnFor({ barrier }: Branch, before: Column | undefined): Column {
    const next = before ? columns.indexOf(before) + 1 : 0;
    const found = columns
      .slice(next, barrier ? undefined : next + 1)
      .find((each) => each.barrier === barrier);
    const column = found ?? { barrier };
    if (!found) columns.splice(barrier ? columns.length : next, 0, column);
    return column;
  }

  function place(after: string): void {
    for (const branch of forks.after(tree.id, after)) {
      placed.set(branch.id, isBare(branch) ? placed.get(after) : columnFor(branch, placed.get(after)));
      place(branch.id);
    }
  }

  place("");
  const indexes = new Map<Column | undefined, number>(columns.map((column, index) => [column, index]));
  return {
    columns: columns.map(({ barrier }) => barrier),
    columnOf: (id) => indexes.get(placed.get(id)) ?? -1,
  };
}

export function layOut(forks: Forks, tree: EventTree): Layout {
  const { columns, columnOf } = placeBranches(forks, tree);
  const layout: Layout = { columns, rows: [{ from: { row: 0, column: -1 }, cells: [] }], forks: [] };
  const { rows } = layout;
  const put = (kind: Cell["kind"], id: string, column: number) =>
    rows.at(-1)?.cells.push({ kind, id, column, row: rows.length - 1 });

  function follow(after: string): void {
    const following = forks.after(tree.id, after);
    const [row, next] = [rows.length - 1, columnOf(after) + 1];
    const column = Math.max(next, Math.min(columns.length, ...following.map(({ id }) => columnOf(id))));
    for (let passed = next; passed < column; passed++) if (columns[passed]) put("gap", after, passed);
    if (following.length === 0 && after) put("end", after, columns.length);
    let last = row;
    for (const [index, branch] of following.entries()) {
      if (index > 0) last = rows.push({ from: { row, column }, cells: [] }) - 1;
      if (!isBare(branch)) put("branch", branch.id, columnOf(branch.id));
      follow(branch.id);
    }
    if (last > row) layout.forks.push({ column, first: row, last });
  }

  follow("");
  return layout;
}

const nearest = (cells: readonly Cell[], column: number) =>
  cells.toSorted((a, b) => Math.abs(a.column - column) - Math.abs(b.column - column))[0];

/** Where an arrow key leads. `cellsOf` gives a row's cells from left to right. */
export function neighbour(
  cell: Cell,
  key: string,
  { rows }: Layout,
  cellsOf: (row: number) => readonly Cell[],
) {
  const { row, column } = cell;
  const leftOf = (at: number, edge: number) => cellsOf(at).findLast((each) => each.column < edge);
  const from = rows[row]?.from;
  const moves: Record<string, () => Cell | undefined> = {
    ArrowUp: () => nearest(cellsOf(row - 1), column),
    ArrowDown: () => nearest(cellsOf(row + 1), column),
    ArrowLeft: () => leftOf(row, column) ?? (from && leftOf(from.row, from.column)) ?? cellsOf(-1)[0],
    ArrowRight: () => cellsOf(row).find((each) => each.column > column),
    Home: () => nearest(cellsOf(0), column),
    End: () => nearest(cellsOf(rows.length - 1), column),
  };
  return moves[key]?.();
}
