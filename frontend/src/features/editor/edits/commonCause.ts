/** Starting a common-cause group from the diagram. */

import type { Group, ModelEvent } from "../../../shared/api/types";
import { quoted } from "../../../shared/editing/eventEdits";
import type { Edit } from "../../../shared/editing/gesture";
import { canBeMember, withMember } from "../../../shared/model/groupRules";
import { type ProjectModel, sameValue } from "../../../shared/model/projectModel";

const MOST_SUGGESTED = 8;

/**
 * The leaves to start a group with: those of a redundant gate that have one and the same model.
 *
 * A leaf that has no like one beside it starts a group alone.
 */
export function suggestedMembers(model: ProjectModel, event: ModelEvent, parent?: ModelEvent): ModelEvent[] {
  const grouped = new Set(model.groups.toArray().flatMap(({ members }) => members));
  const isFree = (leaf: ModelEvent) => canBeMember(leaf) && !grouped.has(leaf.id);
  if (!event.gate && !isFree(event)) return [];
  const gate = event.gate ? event : parent;
  const isRedundant =
    (gate?.gate === "and" || gate?.gate === "atleast") && gate.inputs.length <= MOST_SUGGESTED;
  const leaves = (isRedundant ? gate.inputs : []).flatMap((id) => model.events.get(id) ?? []).filter(isFree);
  const alike = (event.gate ? leaves : [event])
    .map((one) => leaves.filter((other) => one.model && sameValue(one.model, other.model)))
    .find((like) => like.length > 1);
  return alike ?? (event.gate ? [] : [event]);
}

/** The group has no factor yet: no default could be right, and the tree has no figure until one is given. */
export function startGroup(id: string, members: readonly ModelEvent[]): Edit {
  const empty: Pick<Group, "members" | "split"> = { members: [], split: null };
  const set = members.reduce(withMember, empty);
  const names = new Intl.ListFormat("en-GB").format(members.map(quoted));
  return {
    operations: [{ op: "create", group: id, set: { method: "beta-factor", ...set } }],
    notes: [`Started the common-cause group “${id}” with ${names}.`],
  };
}
