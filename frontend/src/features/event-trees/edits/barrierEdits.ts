/** Edits of a whole column of an event tree. */

import type { Barrier, Branch } from "../../../shared/api/types";
import { type Edit, Refusal } from "../../../shared/editing/gesture";
import { forksOf, isUnconditional } from "../../../shared/model/forks";
import type { Fields, Operation } from "../../../shared/model/operations";
import { partName } from "../../../shared/model/partNames";
import { sameValue } from "../../../shared/model/projectModel";
import { formatCount } from "../../../shared/numbers/format";
import { askBarrier, forkAt } from "./branchEdits";
import { type Course, changed, forked, type NewSequence, rewrite, type Site } from "./courses";
import { idFor } from "./newParts";

const MOST_ENDS_FORKED = 500;

export const EVERY_END = Symbol();
export const AFTER_SUCCESS = Symbol();

const withColumns = ({ tree }: Site, barriers: string[]): Operation => ({
  op: "update",
  event_tree: tree.id,
  set: { barriers },
});

function askAtEveryEnd(site: Site, barrier: string): Edit {
  const ends = forksOf(site.model)
    .of(site.tree.id)
    .filter(({ sequence, link }) => sequence || link).length;
  if (ends > MOST_ENDS_FORKED) {
    const [count, most] = [ends, MOST_ENDS_FORKED].map(formatCount);
    throw new Refusal(
      `It would fork ${count} paths, and the limit is ${most} at once. Ask it only where it matters.`,
    );
  }
  const operations = rewrite(site, (start, newSequence) =>
    changed(start, (end) => {
      if (!end.sequence && !end.link) return end;
      return forkAt(
        barrier,
        end.link ? end : newSequence({ outcomes: site.model.sequences.get(end.sequence)?.outcomes }),
        end,
      );
    }),
  );
  return {
    operations,
    notes: ["Both branches keep their path's consequences. Take away those that it prevents."],
  };
}

/** For a barrier that needs the one before it, as a valve needs its detector: either failure does the harm. */
function askAfterSuccess(site: Site, barrier: string): Edit {
  const { model, tree } = site;
  const before = tree.barriers.at(-1);
  function ask(course: Course, newSequence: NewSequence): Course {
    const [works, fails] = ["works", "fails"].map((state) =>
      course.fork.find(({ branch }) => branch.barrier === before && branch.state === state),
    );
    if (!works || !fails) return course;
    const { sequence, link } = fails.onward;
    const harm = link ? fails.onward : newSequence({ outcomes: model.sequences.get(sequence)?.outcomes });
    const onward = forkAt(barrier, works.onward, harm);
    return forked(course.fork.map((line) => (line === works ? { ...line, onward } : line)));
  }
  return {
    operations: rewrite(site, (start, newSequence) => changed(start, (course) => ask(course, newSequence))),
    notes: ["Its failure has the same consequences as that of the barrier before it."],
  };
}

/** As the last column, which is asked after the branch `where`. `barrier` is an id, or the fields of a new one. */
export function addBarrier(
  site: Site,
  barrier: string | Fields<Barrier>,
  where: string | typeof EVERY_END | typeof AFTER_SUCCESS | null,
) {
  const id = typeof barrier === "string" ? barrier : idFor(site.model, barrier.label ?? "", "B");
  const operations: Operation[] =
    typeof barrier === "string" ? [] : [{ op: "create", barrier: id, set: barrier }];
  operations.push(withColumns(site, [...site.tree.barriers, id]));
  if (where === null) return { id, operations };
  const asked =
    typeof where === "string"
      ? askBarrier(site, id, where)
      : (where === EVERY_END ? askAtEveryEnd : askAfterSuccess)(site, id);
  return { id, operations: [...operations, ...asked.operations], notes: asked.notes };
}

/** The barrier that all branches of a fork ask about. */
function askedBy({ fork }: Course): string | undefined {
  const barrier = fork[0]?.branch.barrier;
  return fork.every(({ branch }) => branch.barrier === barrier) ? barrier : undefined;
}

/** A layer that is gone stops nothing, so each path goes on as if it had failed. */
export function removeBarrier(site: Site, barrier: string): Edit {
  const { model, tree } = site;
  const name = partName(model, "barrier", barrier);
  function without(course: Course): Course {
    if (!course.fork.some(({ branch }) => branch.barrier === barrier)) return course;
    const failing = course.fork.find(({ branch }) => branch.state === "fails");
    if (failing && askedBy(course)) return failing.onward;
    throw new Refusal(
      `A fork at “${name}” does not say how its failure goes on. Select the branch to keep, and skip the barrier there.`,
    );
  }
  const operations = rewrite(site, (start) => changed(start, without));
  const isShared =
    model.event_trees.toArray().some((other) => other !== tree && other.barriers.includes(barrier)) ||
    model.branches.toArray().some((branch) => branch.barrier === barrier && branch.event_tree !== tree.id);
  const column = withColumns(
    site,
    tree.barriers.filter((each) => each !== barrier),
  );
  return {
    operations: [column, ...operations, ...(isShared ? [] : [{ op: "delete", barrier } as const])],
    notes: operations.length > 0 ? [`Without “${name}”, each path goes on as if it had failed.`] : [],
  };
}

const conditionOf = ({ barrier, state, event, negated, probability, houses }: Branch) => [
  barrier,
  state,
  event,
  negated,
  probability,
  houses,
];

const conditionsOf = ({ fork }: Course) => fork.map(({ branch }) => conditionOf(branch));

const isSame = (a: Course, b: Course): boolean =>
  a.sequence === b.sequence &&
  a.link === b.link &&
  sameValue(conditionsOf(a), conditionsOf(b)) &&
  a.fork.every(({ onward }, index) => isSame(onward, b.fork[index]?.onward as Course));

const switchesHouses = ({ fork }: Course) => fork.some(({ branch }) => Object.keys(branch.houses).length > 0);

/** Whether exactly one of its branches is taken, whatever the numbers. */
function isEitherOr(course: Course): boolean {
  const [works, fails, more] = course.fork.map(({ branch }) => branch);
  return works?.state === "works" && fails?.state === "fails" && !more && isUnconditional(works);
}

/** Asks `second` before `first`. Each sequence keeps its conditions, though more paths may then lead to it. */
function swapped(course: Course, first: string, second: string): Course | null {
  const asking = course.fork.map(({ onward }) => onward).filter((onward) => askedBy(onward) === second);
  const [later] = asking;
  if (askedBy(course) !== first || !later) return course;
  const isUniform = asking.every((each) => sameValue(conditionsOf(each), conditionsOf(later)));
  if (!isUniform || !isEitherOr(later) || switchesHouses(course) || switchesHouses(later)) return null;
  return forked(
    later.fork.map(({ branch }, index) => {
      const lines = course.fork.map((line) => ({
        branch: line.branch,
        onward: asking.includes(line.onward) ? (line.onward.fork[index]?.onward as Course) : line.onward,
      }));
      const [one, other] = lines.map(({ onward }) => onward) as [Course, Course];
      return { branch, onward: isEitherOr(course) && isSame(one, other) ? one : forked(lines) };
    }),
  );
}

export function moveBarrier(site: Site, barrier: string, by: -1 | 1): Edit {
  const { barriers } = site.tree;
  const left = barriers.indexOf(barrier) + Math.min(by, 0);
  const [first, second] = [barriers[left], barriers[left + 1]];
  if (!first || !second) return { operations: [] };
  const swap = (course: Course) => {
    const after = swapped(course, first, second);
    if (after) return after;
    const [a, b] = [first, second].map((id) => partName(site.model, "barrier", id));
    throw new Refusal(`The branches at “${b}” depend on what became of “${a}”, so it cannot be asked first.`);
  };
  const operations = rewrite(site, (start) => changed(start, swap));
  return {
    operations: [withColumns(site, barriers.toSpliced(left, 2, second, first)), ...operations],
    notes: operations.length > 0 ? ["The paths are drawn anew. Each sequence keeps its frequency."] : [],
  };
}
