/** The diagrams that show the changes between two revisions. */

import { forksOf } from "../../../shared/model/forks";
import { partName } from "../../../shared/model/partNames";
import type { ProjectModel } from "../../../shared/model/projectModel";
import { above, latest, type Paired, pairUp, type Span, sidesOf } from "../comparison/span";

export interface Picture extends Paired {
  key: string;
  /** An "event" heads no tree: it is a barrier's failure, say, or is not yet in use. */
  kind: "tree" | "event" | "event_tree";
  name: string;
  /** Whether a part that is drawn in it differs. */
  differs: boolean;
}

function looseTops(model: ProjectModel): string[] {
  const tops = new Set(model.trees.toArray().map(({ top }) => top));
  const loose = model.events.toArray().filter(({ id }) => !model.parents.has(id) && !tops.has(id));
  return loose.map(({ id }) => id);
}

/** Those with a difference come first. Of the events that head no tree, only such are listed. */
export function picturesOf(span: Span): Picture[] {
  const { parts } = span;
  const tests = sidesOf(span).map(({ name, model }) => {
    const members = parts.ids(name, "group").flatMap((id) => model.groups.get(id)?.members ?? []);
    const events = above(model, [...parts.ids(name, "event"), ...members]);
    const has = (kind: string, id: string) => parts.of(name, kind, id) !== undefined;
    const starts = new Set(parts.ids(name, "initiator").map((id) => model.initiators.get(id)?.event_tree));
    const differs = {
      tree: (id: string) => has("tree", id) || events.has(model.trees.get(id)?.top ?? ""),
      event: (id: string) => events.has(id),
      event_tree: (id: string) =>
        has("event_tree", id) ||
        starts.has(id) ||
        forksOf(model)
          .of(id)
          .some(
            (each) =>
              has("branch", each.id) || has("barrier", each.barrier) || has("sequence", each.sequence),
          ),
    };
    return (kind: Picture["kind"], { [name]: id }: Paired) => id !== undefined && differs[kind](id);
  });
  const listed = (kind: Picture["kind"], pairs: Paired[]) =>
    pairs.map((pair) => {
      const { model, id, name } = latest(span, pair);
      const differs = tests.some((test) => test(kind, pair));
      return { ...pair, key: `${kind}/${name}/${id}`, kind, name: partName(model, kind, id), differs };
    });
  // An event that came loose, or was put to use, is still drawn in both revisions.
  const withCounterpart = ({ before, after }: Paired): Paired => ({
    before: before ?? parts.across("after", "event", after as string),
    after: after ?? parts.across("before", "event", before as string),
  });
  const loose = span.before ? pairUp(span, "event", looseTops).map(withCounterpart) : [];
  return [
    ...listed(
      "tree",
      pairUp(span, "tree", (model) => model.trees.keys()),
    ),
    ...listed(
      "event_tree",
      pairUp(span, "event_tree", (model) => model.event_trees.keys()),
    ),
    ...listed("event", loose).filter(({ differs }) => differs),
  ].sort((a, b) => Number(b.differs) - Number(a.differs));
}
