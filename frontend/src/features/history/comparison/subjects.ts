/** The trees and consequences of two revisions: all that has a figure and a verdict. */

import type { Settings } from "../../../shared/api/types";
import { partName } from "../../../shared/model/partNames";
import { tableOf } from "../../../shared/model/projectModel";
import {
  above,
  bearsOnFigures,
  latest,
  type Paired,
  pairUp,
  type SideName,
  type Span,
  sidesOf,
} from "./span";

export interface Subject extends Paired {
  key: string;
  kind: "tree" | "consequence";
  name: string;
  /** False only where no edit can have reached it. */
  mayDiffer: boolean;
}

const OF_EVENT_TREES = ["initiator", "event_tree", "barrier", "branch", "sequence", "consequence"];
/** The reach of these is traced here. Any other kind, such as a parameter, is taken to reach everything. */
const TRACED = ["event", "group", "tree", "measure", ...OF_EVENT_TREES];

export const settingsOf = (subject: Subject, side: SideName): Settings | undefined =>
  subject[side] === undefined ? undefined : { [subject.kind]: subject[side] };

/** Tells whether the edits can have reached a tree or a consequence. */
function reached(span: Span): (subject: Paired, kind: Subject["kind"]) => boolean {
  const { parts } = span;
  const kinds = new Set(parts.differences.filter(bearsOnFigures).map(({ kind }) => kind));
  if (!parts.isWhole || [...kinds].some((kind) => !TRACED.includes(kind))) return () => true;
  const tests = sidesOf(span).map(({ name, model }) => {
    const members = parts
      .ids(name, "group", bearsOnFigures)
      .flatMap((id) => model.groups.get(id)?.members ?? []);
    const edited = new Set([...parts.ids(name, "event", bearsOnFigures), ...members]);
    // A group's members share their model, also with one that stands in another tree.
    const fellows = model.groups
      .toArray()
      .flatMap((group) => (group.members.some((id) => edited.has(id)) ? group.members : []));
    const events = above(model, [...edited, ...fellows]);
    const trees = new Set(parts.ids(name, "tree", bearsOnFigures));
    const isAsked =
      OF_EVENT_TREES.some((kind) => kinds.has(kind)) ||
      [model.initiators, model.barriers, model.branches].some((each) =>
        each.toArray().some(({ event }) => events.has(event)),
      );
    return ({ [name]: id = "" }: Paired, kind: Subject["kind"]) =>
      kind === "consequence" ? isAsked : trees.has(id) || events.has(model.trees.get(id)?.top ?? "");
  });
  return (subject, kind) => tests.some((test) => test(subject, kind));
}

/** Those that may differ come first. */
export function subjectsOf(span: Span): Subject[] {
  const isReached = reached(span);
  const all = (["consequence", "tree"] as const).flatMap((kind) =>
    pairUp(span, kind, (model) => tableOf(model, kind).keys()).map((pair) => {
      const { model, id, name } = latest(span, pair);
      return {
        ...pair,
        key: `${kind}/${name}/${id}`,
        kind,
        name: partName(model, kind, id),
        mayDiffer: isReached(pair, kind),
      };
    }),
  );
  return all.sort((a, b) => Number(b.mayDiffer) - Number(a.mayDiffer));
}
