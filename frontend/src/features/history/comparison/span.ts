/** Two revisions, and how their parts correspond. */

import type { Schemas } from "../../../shared/api/types";
import type { ProjectModel } from "../../../shared/model/projectModel";
import type { ProjectStore } from "../../../shared/project/store";

export type Difference = Schemas["Difference"];

export interface Side {
  revision: number;
  model: ProjectModel;
  /** For the components that read the project, such as a figure that must not be rounded onto its limit. */
  store: ProjectStore;
}

export type SideName = "before" | "after";

export class Correspondence {
  private readonly bySide = { before: new Map<string, Difference>(), after: new Map<string, Difference>() };

  constructor(
    readonly differences: readonly Difference[] = [],
    /** Counts also the parts that are too many to be listed. */
    readonly total = differences.length,
  ) {
    for (const each of differences) {
      if (each.change !== "added")
        this.bySide.before.set(`${each.kind}/${each.renamed_from ?? each.id}`, each);
      if (each.change !== "removed") this.bySide.after.set(`${each.kind}/${each.id}`, each);
    }
  }

  get isWhole(): boolean {
    return this.total === this.differences.length;
  }

  /** What became of the part that has this id on that side. */
  of(side: SideName, kind: string, id: string): Difference | undefined {
    return this.bySide[side].get(`${kind}/${id}`);
  }

  /** Its id on the other side, unless it was added or removed. */
  across(side: SideName, kind: string, id: string): string | undefined {
    const found = this.of(side, kind, id);
    if (!found) return id;
    if (found.change !== "changed") return undefined;
    return side === "before" ? found.id : (found.renamed_from ?? found.id);
  }

  /** The ids on that side of the parts that differ. */
  ids(side: SideName, kind: string, test: (difference: Difference) => boolean = () => true): string[] {
    const found = [...this.bySide[side].values()].filter((each) => each.kind === kind && test(each));
    return found.map(({ id, renamed_from }) => (side === "before" ? (renamed_from ?? id) : id));
  }
}

export interface Span {
  projectId: string;
  before?: Side;
  after: Side;
  parts: Correspondence;
  edits: readonly Schemas["Signature"][];
}

export type Pair = Span & { before: Side };

export const isPair = (span: Span): span is Pair => span.before !== undefined;

export const sidesOf = (span: Span) =>
  (["before", "after"] as const).flatMap((name) => (span[name] ? { ...span[name], name } : []));

export const bearsOnFigures = ({ wording }: Difference) => !wording;

/** These events, and the gates above them. */
export function above(model: ProjectModel, events: Iterable<string>): Set<string> {
  const found = new Set(events);
  for (const id of found) for (const gate of model.parents.get(id) ?? []) found.add(gate);
  return found;
}

/** The ids that one part has in the two revisions. */
export type Paired = Partial<Record<SideName, string>>;

/** Each of `ids` with its counterpart: those of the later revision, and then those that were removed. */
export function pairUp(span: Span, kind: string, ids: (model: ProjectModel) => Iterable<string>): Paired[] {
  const left = new Set(span.before ? ids(span.before.model) : []);
  const pairs = Array.from(ids(span.after.model), (after) => {
    const before = span.parts.across("after", kind, after);
    return before !== undefined && left.delete(before) ? { before, after } : { after };
  });
  return [...pairs, ...Array.from(left, (before) => ({ before }))];
}

/** The later side that has the part. */
export function latest(span: Span, { before, after }: Paired): Side & { name: SideName; id: string } {
  if (after !== undefined) return { ...span.after, name: "after", id: after };
  return { ...(span.before as Side), name: "before", id: before as string };
}
