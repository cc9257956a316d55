import type { Result } from "../../shared/api/types";
import type { ProjectModel } from "../../shared/model/projectModel";
import { about, formatDuration, formatNumber, HOURS_PER_YEAR } from "../../shared/numbers/format";
import { isOverTime } from "../../shared/runs/judged";

/** A model without combinations is checked once, under an empty id. */
export const combinationName = (known: ProjectModel["combinations"], id: string) =>
  known.get(id)?.label || id || "Nominal values";

/** The figure for independence is itself built from estimates, so a small difference says nothing. */
const WITHIN_NOISE = 1.1;

export function describeIndependence(
  independent: number,
  joint: number | null,
  interval: readonly number[] = [],
): string {
  if (!joint || !independent) return "";
  const [low = joint, high = joint] = interval;
  if (independent > low / WITHIN_NOISE && independent < high * WITHIN_NOISE)
    return "Taking the limit states as independent would change little here.";
  const [verb, ratio] =
    independent > joint ? ["overstate", independent / joint] : ["understate", joint / independent];
  return `Taking the limit states as independent would ${verb} the probability by a factor of ${formatNumber(ratio, 2)}.`;
}

/** Where leaves are repaired or tested, the top probability is that of one instant, and not the risk. */
export const topProbabilityName = (result: Result) =>
  isOverTime(result)
    ? "Probability at the last instant, not the judged figure"
    : `Probability over ${formatDuration(result.mission_time)}`;

/** β is that of the whole mission, and is easily held against a target for one year. */
export const indexName = ({ mission_time }: Result) =>
  `Reliability index β${mission_time === HOURS_PER_YEAR ? "" : ` over ${formatDuration(mission_time)}`}`;

/** A β is no surer than the estimate that it comes from. */
export const formatIndex = (index: number | null | undefined) =>
  about(formatNumber(index), Number.isFinite(index));
