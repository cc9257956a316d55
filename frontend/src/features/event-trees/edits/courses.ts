/** An event tree as nested values, which an edit rebuilds and which then become operations. */

import type { Branch, EventTree, Sequence } from "../../../shared/api/types";
import { forksOf, isBare } from "../../../shared/model/forks";
import { randomId } from "../../../shared/model/freshIds";
import type { Operation } from "../../../shared/model/operations";
import { type ProjectModel, withDefaults } from "../../../shared/model/projectModel";

/** All that follows a branch, or the start: a fork, or else an end. */
export interface Course {
  fork: Line[];
  sequence: string;
  link: string;
}

/** A branch without an id is new, and so is one that stands a second time. */
export interface Line {
  branch: Branch;
  onward: Course;
}

/** Where an edit is made. People who edit at once each take every `of`-th number, so that their new ids differ. */
export interface Site {
  model: ProjectModel;
  tree: EventTree;
  lane: { index: number; of: number };
}

export type NewSequence = (fields?: Partial<Omit<Sequence, "id">>) => Course;

export const forked = (fork: Line[]): Course => ({ fork, sequence: "", link: "" });

export const newLine = (fields: Partial<Branch>, onward: Course): Line => ({
  branch: withDefaults("branch", { ...fields, id: "" }),
  onward,
});

export function courseOf(model: ProjectModel, eventTree: string, before?: Branch): Course {
  const following = forksOf(model).after(eventTree, before?.id ?? "");
  const fork = following.map((branch) => ({ branch, onward: courseOf(model, eventTree, branch) }));
  return { fork, sequence: before?.sequence ?? "", link: before?.link ?? "" };
}

/** `change` gets each course with the id of the branch before it, the last ones first. */
export function changed(
  course: Course,
  change: (course: Course, after: string) => Course,
  after = "",
): Course {
  const fork = course.fork.map(({ branch, onward }) => ({
    branch,
    onward: changed(onward, change, branch.id),
  }));
  return change({ ...course, fork }, after);
}

/** Only a branch can end in a sequence, so an event tree without a fork has one bare step. */
function started(course: Course): Course {
  const [only, other] = course.fork;
  if (!only) return course.sequence || course.link ? forked([newLine({}, course)]) : course;
  return !other && isBare(only.branch) && only.onward.fork.length > 0 ? only.onward : course;
}

/** The operations that give an event tree another course. A sequence that no path reaches any more goes too. */
export function rewrite(
  site: Site,
  change: (course: Course, newSequence: NewSequence) => Course,
): Operation[] {
  const { model, tree, lane } = site;
  const operations: Operation[] = [];
  const kept = new Set([""]);
  const reached = new Set([""]);
  let number = 0;

  const newSequence: NewSequence = (fields) => {
    do number++;
    while (number % lane.of !== lane.index || model.sequences.has(`S${number}`));
    operations.push({ op: "create", sequence: `S${number}`, set: { ...fields, event_tree: tree.id } });
    return { fork: [], sequence: `S${number}`, link: "" };
  };

  function write({ fork }: Course, after: string): void {
    for (const { branch, onward } of fork) {
      const joints = { after, sequence: onward.sequence, link: onward.link };
      const { id: old, ...fields } = branch;
      const id = kept.has(old) ? randomId("branch") : old;
      const moved = Object.entries(joints).filter(([name, value]) => Reflect.get(branch, name) !== value);
      if (id !== old)
        operations.push({ op: "create", branch: id, set: { ...fields, ...joints, event_tree: tree.id } });
      else if (moved.length > 0)
        operations.push({ op: "update", branch: id, set: Object.fromEntries(moved) });
      kept.add(id);
      reached.add(onward.sequence);
      write(onward, id);
    }
  }

  write(started(change(courseOf(model, tree.id), newSequence)), "");
  const before = forksOf(model).of(tree.id);
  for (const branch of model.branches.values())
    if (branch.event_tree !== tree.id) reached.add(branch.sequence);
  // A branch takes those that follow it along.
  const cut = before.filter(({ id, after }) => !kept.has(id) && kept.has(after));
  const unreached = new Set(before.map(({ sequence }) => sequence).filter((id) => !reached.has(id)));
  return [
    ...operations,
    ...cut.map(({ id }): Operation => ({ op: "delete", branch: id })),
    ...[...unreached].map((sequence): Operation => ({ op: "delete", sequence })),
  ];
}
