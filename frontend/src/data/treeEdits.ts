import type { Tree } from "../api/types";
import { freshId, randomId } from "../project/ids";
import type { ProjectModel } from "../project/model";
import type { Operation } from "../project/operations";

/** A tree over an existing event, or over a new gate that bears the tree's name. */
export function newTree(model: ProjectModel, name: string, existingTop: string | null) {
  const id = randomId("tree");
  const top = existingTop ?? (model.events.has("TOP") ? freshId(model.events, "TOP") : "TOP");
  const operations: Operation[] = [{ op: "create", tree: id, set: { name, top } }];
  if (existingTop === null)
    operations.unshift({ op: "create", event: top, set: { label: name, gate: "or" } });
  return { id, top, operations };
}

function eventsBelow(model: ProjectModel, tops: string[]): Set<string> {
  const below = new Set(tops);
  for (const id of below) for (const input of model.events.get(id)?.inputs ?? []) below.add(input);
  return below;
}

/** The events that nothing outside this tree needs. */
export function eventsOnlyIn(model: ProjectModel, tree: Tree): string[] {
  const own = eventsBelow(model, [tree.top]);
  const otherTops = model.trees.toArray().flatMap((other) => (other.id === tree.id ? [] : other.top));
  const shared = [...own].filter((id) => model.parents.get(id)?.some((parent) => !own.has(parent)));
  const needed = eventsBelow(model, [...otherTops, ...shared]);
  return [...own].filter((id) => !needed.has(id));
}
