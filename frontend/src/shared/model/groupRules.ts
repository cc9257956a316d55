/** The members and the factors that a common-cause group takes. */

import type { Group, LeafModel, ModelEvent } from "../api/types";

const GREEK = "βγδεζηθικλμ";

export function canBeMember({ gate, model }: ModelEvent): boolean {
  return gate === null && model?.type !== "house" && model?.type !== "limit-state";
}

/** Whether splitting its rate differs from splitting its probability. */
export const hasRate = (leaf: LeafModel | null | undefined) =>
  leaf?.type === "probability" ? leaf.per === "year" : Boolean(leaf) && leaf?.type !== "inspection";

/** A new group splits the rate, unless its first member is known to have none. */
export function withMember(
  group: Pick<Group, "members" | "split">,
  event: ModelEvent,
): Pick<Group, "members" | "split"> {
  const isNew = group.members.length === 0 && group.split === null;
  const split = isNew && (!event.model || hasRate(event.model)) ? "rate" : group.split;
  return { members: [...group.members, event.id], split };
}

/** The names of the factors that a method takes for so many members. */
export function factorNames({ method, members }: Pick<Group, "method" | "members">): string[] {
  const size = Math.max(members.length, 2);
  if (method === "alpha-factor") return Array.from({ length: size }, (_, index) => `α${index + 1}`);
  return [...GREEK].slice(0, method === "mgl" ? size - 1 : 1);
}
