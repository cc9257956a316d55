import type { Branch, EventTree, Initiator, Result } from "../api/types";
import type { ProjectModel } from "../model/projectModel";

export const initiatorIn = (result: Result | undefined, id = "") =>
  result?.initiators && Object.hasOwn(result.initiators, id) ? result.initiators[id] : undefined;

interface Shown {
  model: ProjectModel;
  tree: EventTree;
  initiator: Initiator | undefined;
  run: { result: Result | undefined };
}

/** The figures of the branches after the initiator on show. Each is null where it is not known. */
export function branchFigures({ model, tree, initiator, run }: Shown) {
  const { frequency: whole = null, branches = {} } = initiatorIn(run.result, initiator?.id) ?? {};
  const shareOf = (id: string) => (Object.hasOwn(branches, id) ? branches[id] : undefined);
  const links = model.branches
    .toArray()
    .filter(({ id, link }) => link === tree.id && shareOf(id) !== undefined);
  const entering =
    initiator?.event_tree === tree.id
      ? 1
      : links.reduce((sum, { id }) => sum + (shareOf(id) ?? Number.NaN), 0);
  const known = (value: number) => (Number.isFinite(value) ? value : null);
  const share = (id: string) => (id ? (shareOf(id) ?? Number.NaN) : entering);
  return {
    /** How often a branch is taken; with "", how often the event tree is entered. */
    frequency: (id: string) => known(share(id) * (whole ?? Number.NaN)),
    /** Given the initiator, and the path before it. */
    probability: ({ id, after }: Branch) => known(share(id) / share(after)),
  };
}

export type BranchFigures = ReturnType<typeof branchFigures>;
