import { expect, test } from "vitest";
import type { EventTree } from "../../../shared/api/types";
import { type Cell, layOut, neighbour } from "../../../shared/diagram/eventTreeLayout";
import { forksOf } from "../../../shared/model/forks";
import { indexModel } from "../../../shared/model/projectModel";

/** Each branch is "id after barrier", and one whose id ends in "+" works. One without a barrier is a factor. */
function layoutOf(barriers: string[], ...lines: string[]) {
  const branches = lines.map((line) => {
    const [id = "", after, barrier] = line.split(" ");
    const own = barrier
      ? { barrier, state: id.endsWith("+") ? ("works" as const) : ("fails" as const) }
      : { probability: 2 };
    return { id, event_tree: "T", after, ...own };
  });
  const model = indexModel({ event_trees: [{ id: "T", barriers }], branches });
  return layOut(forksOf(model), model.event_trees.get("T") as EventTree);
}

const named = (cell?: Cell) => `${cell?.kind} ${cell?.id} ${cell?.column}`;

test("the branch that works goes straight on, and a barrier that it passes is a gap", () => {
  const layout = layoutOf(["A", "B"], "a-  A", "a+  A", "b+ a- B", "b- a- B");
  expect(layout.rows.map(({ cells }) => cells.map(named))).toEqual([
    ["branch a+ 0", "gap a+ 1", "end a+ 2"],
    ["branch a- 0", "branch b+ 1", "end b+ 2"],
    ["branch b- 1", "end b- 2"],
  ]);
  expect(layout.forks).toEqual([
    { column: 1, first: 1, last: 2 },
    { column: 0, first: 0, last: 1 },
  ]);
  const cellsOf = (row: number) => layout.rows[row]?.cells ?? [];
  const from = (key: string) => named(neighbour(cellsOf(2)[0] as Cell, key, layout, cellsOf));
  expect(["ArrowLeft", "ArrowUp", "ArrowRight"].map(from)).toEqual([
    "branch a- 0",
    "branch b+ 1",
    "end b- 2",
  ]);
});

test("a step, and a barrier that is asked out of turn, get columns of their own", () => {
  expect(layoutOf(["A", "B"], "step ", "b- step B", "a- b- A").columns).toEqual(["", "A", "B", "A"]);
});
