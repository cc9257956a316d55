/** What an edit does to the logic, in a sentence. A change of wording or of a number needs none. */

import type { ModelEvent } from "../api/types";
import { TYPE_NAMES, typeOf } from "../model/eventTypes";
import { modelName } from "../model/leafModels";
import { type Operation, targetOf } from "../model/operations";
import { eventName, kindName, kindPlural, treeName } from "../model/partNames";
import { type Kind, type ProjectModel, sameValue, tableOf } from "../model/projectModel";
import { countOf } from "../numbers/format";
import { quoted } from "./eventEdits";

const MOST_SENTENCES = 2;

function describeDeletion(before: ProjectModel, operations: readonly Operation[]): string | undefined {
  const targets = operations.filter(({ op }) => op === "delete").map(targetOf);
  const [first] = targets;
  if (!first) return undefined;
  const { kind, id } = first;
  const like = targets.filter((each) => each.kind === kind);
  if (like.length > 1) {
    const events = kind === "event" ? like.flatMap((each) => before.events.get(each.id) ?? []) : [];
    const inputs = new Set(events.flatMap((event) => event.inputs));
    const [head, ...others] = events.filter((event) => !inputs.has(event.id));
    return head && !others.length
      ? `Deleted ${quoted(head)} and ${countOf(like.length - 1, "event")} under it.`
      : `Deleted ${countOf(like.length, kindName(kind), kindPlural(kind))}.`;
  }
  const tree = kind === "tree" && before.trees.get(id);
  const part: { label?: string; name?: string } = tableOf(before, kind as Kind).get(id) as object;
  return `Deleted the ${kindName(kind)} “${tree ? treeName(before, tree) : part?.label || part?.name || id}”.`;
}

function describeInputs(old: ModelEvent, event: ModelEvent, after: ProjectModel): string | undefined {
  const named = (ids: string[]) =>
    ids.length > 1
      ? countOf(ids.length, "event")
      : `“${eventName(after.events.get(ids[0] as string) as ModelEvent)}”`;
  const lacking = (some: string[], others: string[]) => {
    const known = new Set(others);
    return some.filter((id) => !known.has(id) && after.events.has(id));
  };
  const [gained, lost] = [lacking(event.inputs, old.inputs), lacking(old.inputs, event.inputs)];
  if (gained.length) return `Put ${named(gained)} under ${quoted(event)}.`;
  if (lost.length) return `Took ${named(lost)} out of ${quoted(event)}.`;
  const condition = event.gate === "inhibit" && event.inputs[1];
  if (condition && condition !== old.inputs[1])
    return `The condition of ${quoted(event)} is ${named([condition])}.`;
}

function describeChange(old: ModelEvent, event: ModelEvent): string | undefined {
  const { model } = event;
  const changed = (from: string, to: string) => `Changed ${quoted(event)} from ${from} to ${to}.`;
  if (typeOf(old) !== typeOf(event)) return changed(TYPE_NAMES[typeOf(old)], TYPE_NAMES[typeOf(event)]);
  if (old.k !== event.k && event.k)
    return `${quoted(event)} occurs with ${event.k} of its ${event.inputs.length} inputs.`;
  if (old.enabler !== event.enabler) return `${quoted(event)} is ${event.enabler ? "an" : "no"} enabler.`;
  if (model?.type === "house" && !sameValue(model, old.model))
    return `Switched ${quoted(event)} ${model.state ? "on" : "off"}.`;
  if (!old.model) return undefined;
  if (!model) return `Deleted the value of ${quoted(event)}.`;
  if (modelName(old.model) !== modelName(model)) return changed(modelName(old.model), modelName(model));
}

export function describeEdit(
  before: ProjectModel,
  after: ProjectModel,
  operations: readonly Operation[],
): string {
  const deletion = describeDeletion(before, operations);
  if (deletion) return deletion;
  const sentences = [];
  const touched = new Map(
    operations
      .filter(({ op }) => op !== "rename")
      .map(targetOf)
      .map((target) => [`${target.kind}/${target.id}`, target]),
  );
  for (const { kind, id } of touched.values()) {
    if (kind === "event") {
      const [old, event] = [before.events.get(id), after.events.get(id)];
      if (old && event) sentences.push(describeInputs(old, event, after), describeChange(old, event));
    } else if (kind === "tree") {
      const [old, top] = [before.trees.get(id), after.events.get(after.trees.get(id)?.top ?? "")];
      if (old && top && old.top !== top.id) sentences.push(`The top event is ${quoted(top)}.`);
    } else if (kind === "group") {
      const [old, group] = [before.groups.get(id), after.groups.get(id)];
      if (old && group && !sameValue(old.members, group.members))
        sentences.push(`The group “${group.label || id}” has ${countOf(group.members.length, "member")}.`);
    }
  }
  const said = sentences.filter(Boolean);
  const more = said.length - MOST_SENTENCES;
  return [
    ...said.slice(0, MOST_SENTENCES),
    ...(more > 0 ? [`And ${countOf(more, "more change")}.`] : []),
  ].join(" ");
}
