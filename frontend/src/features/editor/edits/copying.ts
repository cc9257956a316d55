/** Copying subtrees, with all that they need to mean the same in another project. */

import type * as Api from "../../../shared/api/types";
import type { Edit, Slot } from "../../../shared/editing/gesture";
import { isLimitState } from "../../../shared/model/eventTypes";
import { namesIn, namesInLeaf, renameIn, renameInLeaf } from "../../../shared/model/formulaNames";
import { freshId, randomId } from "../../../shared/model/freshIds";
import { below, gatesOver } from "../../../shared/model/graph";
import type { Operation } from "../../../shared/model/operations";
import { DEFAULTS, type Kind, type ProjectModel, sameValue } from "../../../shared/model/projectModel";
import { countOf } from "../../../shared/numbers/format";
import type { NewId } from "./newEventIds";
import { after, attach, checkNoCycle } from "./structure";

export interface Clip {
  project: string;
  missionTime: number;
  roots: string[];
  events: Api.ModelEvent[];
  /** Events inside the subtrees that something outside uses too. */
  shared: string[];
  groups: Api.Group[];
  parameters: Api.Parameter[];
  variables: Api.Variable[];
  definitions: Api.Definition[];
  correlations: Api.Correlation[];
}

export function copy(project: string, model: ProjectModel, ids: readonly string[]): Clip {
  const roots = [...new Set(ids)];
  const inside = below(model.events, roots);
  const events = [...inside.values()];
  const tops = new Set(model.trees.toArray().map((tree) => tree.top));
  const usedOutside = (id: string) => tops.has(id) || gatesOver(model, id).some((gate) => !inside.has(gate));
  const groups = model.groups.toArray().filter((group) => group.members.some((id) => inside.has(id)));

  const namesOf = (some: Api.ModelEvent[]) =>
    some.flatMap((event) => (event.model ? namesInLeaf(event.model) : []));
  const parameters = new Set(namesOf(events.filter((event) => !isLimitState(event))));
  for (const name of groups.flatMap((group) => group.factors.flatMap(namesIn))) parameters.add(name);
  for (const id of parameters)
    for (const name of namesIn(model.parameters.get(id)?.value)) parameters.add(name);
  const physics = new Set(namesOf(events.filter(isLimitState)));
  for (const id of physics) for (const name of namesIn(model.definitions.get(id)?.formula)) physics.add(name);

  return {
    project,
    missionTime: model.mission_time,
    roots,
    events,
    shared: [...inside.keys()].filter((id) => !roots.includes(id) && usedOutside(id)),
    groups,
    parameters: [...parameters].flatMap((id) => model.parameters.get(id) ?? []),
    variables: [...physics].flatMap((id) => model.variables.get(id) ?? []),
    definitions: [...physics].flatMap((id) => model.definitions.get(id) ?? []),
    correlations: model.correlations
      .toArray()
      .filter((each) => each.variables.every((id) => physics.has(id))),
  };
}

function create(kind: Kind, { id, ...fields }: { id: string }): Operation {
  const given = Object.entries(fields).filter(
    ([name, value]) => !sameValue(value, Reflect.get(DEFAULTS[kind], name)),
  );
  return { op: "create", [kind]: id, set: Object.fromEntries(given) } as unknown as Operation;
}

type Named = Api.Parameter | Api.Variable | Api.Definition;

function rewritten(part: Named, names: ReadonlyMap<string, string>): Named {
  if ("formula" in part) return { ...part, formula: renameIn(part.formula, names) };
  return "value" in part ? { ...part, value: renameIn(part.value, names) } : part;
}

/** Creates the named values that are missing. One whose name means something else here gets a new name. */
function bring(parts: readonly Named[], here: (id: string) => Named | undefined) {
  const names = new Map<string, string>();
  const taken = new Set(parts.map((part) => part.id));
  const clashes = (part: Named) =>
    !names.has(part.id) && here(part.id) && !sameValue(here(part.id), rewritten(part, names));
  // A new name changes the formulas that use it, which may make those clash in turn.
  for (let part = parts.find(clashes); part; part = parts.find(clashes)) {
    const name = freshId({ has: (id) => taken.has(id) || Boolean(here(id)) }, `${part.id}_`);
    names.set(part.id, name);
    taken.add(name);
  }
  const operations = parts.flatMap((part) => {
    const id = names.get(part.id) ?? part.id;
    const kind = "formula" in part ? "definition" : "value" in part ? "parameter" : "variable";
    return here(id) ? [] : [create(kind, { ...rewritten(part, names), id })];
  });
  return { names, operations };
}

function bringNamedValues(model: ProjectModel, clip: Clip, atHome: boolean) {
  const physicsHere = (id: string) => model.variables.get(id) ?? model.definitions.get(id);
  // At home a name means what it means now, also if its value was changed after the copying.
  const parameters = bring(
    clip.parameters.filter((part) => !atHome || !model.parameters.has(part.id)),
    (id) => model.parameters.get(id),
  );
  const physics = bring(
    [...clip.variables, ...clip.definitions].filter((part) => !atHome || !physicsHere(part.id)),
    physicsHere,
  );
  const correlations = clip.correlations
    .map((each) => ({ ...each, variables: each.variables.map((id) => physics.names.get(id) ?? id) }))
    .filter((each) => each.variables.some((id) => !model.variables.has(id)))
    .map((each) => create("correlation", { ...each, id: randomId("correlation") }));
  const notes = [...parameters.names, ...physics.names].map(
    ([old, name]) => `“${old}” means something else in this project, so the copy uses “${name}”.`,
  );
  if (!atHome && clip.missionTime !== model.mission_time) {
    notes.push(`The mission time was ${clip.missionTime} h there and is ${model.mission_time} h here.`);
  }
  const operations = [...parameters.operations, ...physics.operations, ...correlations];
  return { parameters: parameters.names, physics: physics.names, operations, notes };
}

/**
 * Pastes new, independent events. Within a project, an event that the original shares with the rest
 * stays shared: a second, independent power supply would understate the risk.
 */
export function pasteCopy(project: string, model: ProjectModel, clip: Clip, slot: Slot, newId: NewId): Edit {
  const atHome = clip.project === project;
  const shared = new Set(atHome ? clip.shared.filter((id) => model.events.has(id)) : []);
  const byId = new Map(clip.events.map((event) => [event.id, event]));
  const underShared = below(byId, shared);
  const isKept = (id: string) => underShared.has(id) && model.events.has(id) && !clip.roots.includes(id);
  const copied = [...below({ get: (id) => (isKept(id) ? undefined : byId.get(id)) }, clip.roots).values()];
  const kept = new Set(copied.flatMap((event) => event.inputs.filter(isKept)));
  for (const id of kept) checkNoCycle(model, slot, id);

  const ids = new Map<string, string>();
  for (const { id } of copied) {
    let fresh = id;
    while (model.events.has(fresh) || (fresh !== id && byId.has(fresh))) fresh = newId(id);
    ids.set(id, fresh);
  }
  const idOf = (id: string) => ids.get(id) ?? id;

  const { operations, notes, parameters, physics } = bringNamedValues(model, clip, atHome);
  for (const event of copied) {
    const leaf = event.model && renameInLeaf(event.model, isLimitState(event) ? physics : parameters);
    const inputs = event.inputs.map(idOf);
    operations.push(create("event", { ...event, id: idOf(event.id), inputs, model: leaf } as Api.ModelEvent));
  }
  for (const group of clip.groups.filter(({ members }) => members.some((id) => ids.has(id)))) {
    if (!group.members.every((id) => ids.has(id))) {
      notes.push(`The copies are not in the common-cause group “${group.label || group.id}”.`);
      continue;
    }
    const id = model.groups.has(group.id) ? freshId(model.groups, `${group.id}-`) : group.id;
    const factors = group.factors.map((factor) => renameIn(factor, parameters));
    operations.push(
      create("group", { ...group, id, members: group.members.map(idOf), factors } as Api.Group),
    );
  }
  if (kept.size) notes.push(`The copy shares ${countOf(kept.size, "repeated event")} with the original.`);

  const edit = after(operations, attach(model, slot, clip.roots.map(idOf)));
  return { ...edit, notes: [...(edit.notes ?? []), ...notes] };
}
