/** The reservations on a verdict. One that only a further analysis finds holds for every run on that top event. */

import { useMemo } from "react";
import { create } from "zustand";
import { DECLARED } from "../api/declared";
import type { Fault, Result, Settings } from "../api/types";
import { askedIn } from "./askedAnalyses";

export const reservationsIn = (result: Pick<Result, "warnings"> | null | undefined): Fault[] =>
  result?.warnings.filter((warning) => warning.reservation) ?? [];

/** A verdict at a revision → the analyses of a run → what that run found. */
const useFound = create<Record<string, Record<string, Fault[]> | undefined>>(() => ({}));

const OF_ONE_ANALYSIS = new Set([
  ...DECLARED.analyses.flatMap(({ settings }) => settings),
  "set_filter",
  "sampling",
]);

/** Runs that differ only in their analyses have the same figure and verdict. */
export const verdictKey = (projectId: string, settings: Settings) =>
  JSON.stringify([
    projectId,
    Object.entries(settings)
      .filter(([name]) => !OF_ONE_ANALYSIS.has(name))
      .sort(),
  ]);

/** Those of a run that weighs measures are about the plans, and stay with that run. */
export function shareReservations(projectId: string, settings: Settings, revision: number, result: Result) {
  const sections = askedIn(settings).map(({ section }) => section);
  const [key, found] = [`${verdictKey(projectId, settings)}${revision}`, reservationsIn(result)];
  const known = useFound.getState()[key];
  if (sections.includes("measures") || (!known && found.length === 0)) return;
  useFound.setState({ [key]: { ...known, [sections.join()]: found } });
}

export function useReservations(key: string, finished: { revision: number; result: Result } | undefined) {
  const found = useFound((all) => all[`${key}${finished?.revision}`]);
  return useMemo(() => {
    const all = reservationsIn(finished?.result);
    for (const more of Object.values(found ?? {}))
      all.push(...more.filter(({ code }) => !all.some((each) => each.code === code)));
    return all;
  }, [found, finished]);
}
