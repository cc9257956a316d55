/** Where runs stand while they wait for a worker. */

import { createStore } from "zustand/vanilla";

const SUFFIXES: Record<string, string> = { one: "st", two: "nd", few: "rd" };
const ORDINALS = new Intl.PluralRules("en", { type: "ordinal" });
/** Longer than any request that follows a run. After that, no page wants the run any more. */
const FORGET_MILLISECONDS = 7000;

export function describePlace(place: number): string {
  return `${place === 1 ? "next" : place + (SUFFIXES[ORDINALS.select(place)] ?? "th")} in line`;
}

export function describeWait(place: number | null | undefined): string {
  return place ? `Waiting for a worker, ${describePlace(place)}` : "Waiting for a worker";
}

/** The places of the runs that this tab is waiting for, by their ids. */
export const waitingRuns = createStore<ReadonlyMap<string, number>>(() => new Map());
const timers = new Map<string, ReturnType<typeof setTimeout>>();

/** Whatever follows a run passes each of its states through here. */
export function notePlace<Run extends { id: string; place: number | null }>(run: Run): Run {
  const { id, place } = run;
  clearTimeout(timers.get(id));
  timers.delete(id);
  if (place) timers.set(id, setTimeout(notePlace, FORGET_MILLISECONDS, { id, place: null }));
  const places = new Map(waitingRuns.getState());
  if ((places.get(id) ?? null) === (place ?? null)) return run;
  if (place) places.set(id, place);
  else places.delete(id);
  waitingRuns.setState(places, true);
  return run;
}
