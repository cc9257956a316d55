/** How the branches of the event trees hang together. */

import type { Branch, Initiator, Sequence } from "../api/types";
import { type ProjectModel, tableOf } from "./projectModel";
import type { Table } from "./table";

const rank = ({ state }: Branch) => (state === "works" ? 0 : state === "fails" ? 2 : 1);

export const isUnconditional = ({ event, probability, houses }: Branch) =>
  !event && probability === null && Object.keys(houses).length === 0;

/** A step that only leads on. */
export const isBare = (branch: Branch) => !branch.barrier && !branch.label && isUnconditional(branch);

export class Forks {
  private readonly byTree = new Map<string, Branch[]>();
  private readonly byBranchBefore = new Map<string, Branch[]>();

  constructor(private readonly branches: Table<Branch>) {
    for (const branch of branches.toArray().toSorted((a, b) => rank(a) - rank(b))) {
      const { event_tree: tree, after } = branch;
      if (!this.byTree.get(tree)?.push(branch)) this.byTree.set(tree, [branch]);
      if (!this.byBranchBefore.get(after)?.push(branch)) this.byBranchBefore.set(after, [branch]);
    }
  }

  of(eventTree: string): readonly Branch[] {
    return this.byTree.get(eventTree) ?? [];
  }

  /** The branches after one, or with "" at the start. The one that works comes first. */
  after(eventTree: string, branch: string): readonly Branch[] {
    return (this.byBranchBefore.get(branch) ?? []).filter((each) => each.event_tree === eventTree);
  }

  /** From the start of its own event tree. Two edits that crossed can close a loop, until the server refuses one. */
  pathTo(branch: Branch): Branch[] {
    const path = new Set([branch]);
    for (const each of path) path.add(this.branches.get(each.after) ?? each);
    return [...path].reverse();
  }

  /** An event tree, and all that it links to. */
  reachedFrom(eventTree: string): Set<string> {
    const reached = new Set([eventTree]);
    for (const each of reached) for (const { link } of this.of(each)) if (link) reached.add(link);
    return reached;
  }
}

const indexes = new WeakMap<Table<Branch>, Forks>();

export function forksOf({ branches }: Pick<ProjectModel, "branches">): Forks {
  const forks = indexes.get(branches) ?? new Forks(branches);
  indexes.set(branches, forks);
  return forks;
}

export const hasEventTrees = ({ event_trees, initiators, consequences }: ProjectModel) =>
  event_trees.size + initiators.size + consequences.size > 0;

/** Those that start an event tree, and then those that reach it through links. */
export function initiatorsOf(
  model: Pick<ProjectModel, "branches" | "initiators">,
  eventTree: string,
): Initiator[] {
  const forks = forksOf(model);
  return model.initiators
    .toArray()
    .filter((initiator) => forks.reachedFrom(initiator.event_tree).has(eventTree))
    .sort((a, b) => Number(a.event_tree !== eventTree) - Number(b.event_tree !== eventTree));
}

export function consequencesOf(sequence: Sequence | undefined, initiator: string | undefined): string[] {
  const outcomes = sequence?.outcomes.filter((each) => !each.initiator || each.initiator === initiator);
  return [...new Set(outcomes?.map((each) => each.consequence))];
}

/** The event tree in which to show a part. One that is in none can still be edited beside the first. */
export function homeOf(model: ProjectModel, kind: string, id: string): string | undefined {
  if (kind === "event_tree") return model.event_trees.get(id)?.id;
  if (kind === "branch" || kind === "sequence") return tableOf(model, kind).get(id)?.event_tree;
  const trees = model.event_trees.toArray();
  if (kind === "initiator" && model.initiators.has(id))
    return model.initiators.get(id)?.event_tree || trees[0]?.id;
  if (kind !== "barrier" || !model.barriers.has(id)) return undefined;
  const asking = model.branches.toArray().find((branch) => branch.barrier === id);
  return asking?.event_tree ?? (trees.find((tree) => tree.barriers.includes(id)) ?? trees[0])?.id;
}

const NUMBERED_KINDS = ["initiator", "barrier", "branch"] as const;

/** The part whose number a result lists as this leaf. Where its id was taken, the leaf is "ID (kind)". */
export function standInOf(model: ProjectModel, leaf: string) {
  if (model.events.has(leaf)) return undefined;
  for (const kind of NUMBERED_KINDS) {
    const id = leaf.replace(new RegExp(`( \\(${kind}\\))+$`), "");
    if (tableOf(model, kind).has(id)) return { kind, id };
  }
}
