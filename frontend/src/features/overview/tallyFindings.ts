/** What the trees of a project come to, taken together. */

import type { Result, Tree } from "../../shared/api/types";
import { HOURS_PER_YEAR } from "../../shared/numbers/format";
import { consequenceIn } from "../../shared/results/Frequency";
import { type JudgedBy, judgedBy } from "../../shared/runs/judged";
import type { Run } from "../../shared/runs/useRun";

/** One tree's headline figures. */
export interface Finding {
  revision: number;
  stale: boolean;
  by: JudgedBy;
  /** How often its top event is expected within the mission time, where that is known. */
  hazards: number | null;
  verdict: Result["verdict"];
  reservations: number;
  estimate: boolean;
}

/** A mean unavailability is a protection's, and no hazard. */
export function hazardsIn(result: Result): number | null {
  if (typeof result.figure !== "number" || judgedBy(result) === "unavailability") return null;
  return judgedBy(result) === "frequency"
    ? (result.figure * result.mission_time) / HOURS_PER_YEAR
    : result.probability;
}

/** A protection without a target adds no verdict and no hazard, so the tally needs no analysis of it. */
export function foregone({ judged_by: by, target }: Tree, revision: number): Finding | undefined {
  if (by !== "unavailability" || target !== null) return undefined;
  return { revision, stale: false, by, hazards: null, verdict: undefined, reservations: 0, estimate: false };
}

/** From a run of all sequences. Only the trees count as hazards, so any known frequency will do for those. */
export function consequenceFinding({ result, revision = 0, stale }: Run, id: string): Finding | undefined {
  const found = consequenceIn(result, id);
  if (!found) return undefined;
  const { frequency, verdict, reservations, interval } = found;
  return {
    revision,
    stale,
    by: "frequency",
    hazards: frequency,
    verdict,
    reservations: reservations.length,
    estimate: Boolean(interval),
  };
}

export type Tally = ReturnType<typeof tally>;

/** `findings` has an entry for every tree, which is undefined until the tree is analysed. */
export function tally(findings: readonly (Finding | undefined)[], revision: number) {
  const isProtection = (finding?: Finding) => finding?.by === "unavailability";
  const analysed = findings.flatMap((finding) => finding ?? []);
  const known = analysed.filter((each) => each.hazards !== null || each.verdict || isProtection(each));
  const summed = analysed.filter((finding) => finding.hazards !== null);
  const count = (verdict: Finding["verdict"]) =>
    known.filter((finding) => finding.verdict === verdict).length;
  const protections = analysed.filter(isProtection).length;
  return {
    trees: findings.length,
    meets: count("meets"),
    reserved: known.filter(({ verdict, reservations }) => verdict === "meets" && reservations > 0).length,
    exceeds: count("exceeds"),
    undecided: count("undecided"),
    unjudged: count(undefined),
    unknown: findings.length - known.length,
    protections,
    unsummed: findings.length - summed.length - protections,
    hazards: summed.reduce((sum, finding) => sum + (finding.hazards ?? 0), 0),
    hasFrequency: summed.some((finding) => finding.by === "frequency"),
    inDoubt: summed.some((finding) => finding.reservations > 0),
    estimate: summed.some((finding) => finding.estimate),
    stale: known.some((finding) => finding.stale || finding.revision < revision),
  };
}
