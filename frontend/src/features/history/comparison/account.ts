/** Shares out the change of a figure: to each change what it does alone, and the rest to their interaction. */

import { isEstimated, type Judged, judgedBy } from "../../../shared/runs/judged";

/** Figures that are equal in exact arithmetic arrive with rounding in their last bits. */
const NOISE = 1e-12;

export interface Amount {
  value: number;
  estimate: boolean;
  /** How far the errors of the estimates alone could move it; infinite where one of them has no interval. */
  error: number;
}

export interface Account {
  total: Amount;
  /** Null for a change that by itself gives no figure, or one of another kind. */
  alone: (Amount | null)[];
  /** The total, less all of `alone`. */
  rest: Amount;
}

type Known = Judged & { figure: number };

const isLike = (base: Judged, other: Judged | null | undefined): other is Known =>
  typeof other?.figure === "number" && judgedBy(other) === judgedBy(base);

function errorOf(judged: Known): number {
  if (!judged.figure_interval) return isEstimated(judged) ? Number.POSITIVE_INFINITY : 0;
  return Math.max(...judged.figure_interval.map((end) => Math.abs(end - judged.figure)));
}

function sum(all: readonly (readonly [weight: number, figure: Known])[]): Amount {
  const terms = all.filter(([weight]) => weight !== 0);
  const add = (of: (weight: number, figure: Known) => number) =>
    terms.reduce((total, term) => total + of(...term), 0);
  const value = add((weight, { figure }) => weight * figure);
  return {
    value: Math.abs(value) <= NOISE * add((weight, { figure }) => Math.abs(weight * figure)) ? 0 : value,
    estimate: terms.some(([, figure]) => isEstimated(figure)),
    error: add((weight, figure) => Math.abs(weight) * errorOf(figure)),
  };
}

/** Null unless both ends have figures of one kind. */
export function account(
  before: Judged,
  after: Judged,
  trials: readonly (Judged | null | undefined)[],
): Account | null {
  if (!isLike(after, before) || !isLike(before, after)) return null;
  const since = (figure: Known) =>
    sum([
      [1, figure],
      [-1, before],
    ]);
  const counted = trials.filter((trial) => isLike(before, trial));
  return {
    total: since(after),
    alone: trials.map((trial) => (isLike(before, trial) ? since(trial) : null)),
    rest: sum([[1, after], [counted.length - 1, before], ...counted.map((trial) => [-1, trial] as const)]),
  };
}

/** Whether it is known not to be zero, or at least not known to lie within the errors. */
export const standsOut = ({ value, error }: Amount) =>
  value !== 0 && !(Number.isFinite(error) && Math.abs(value) <= error);
