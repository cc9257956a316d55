import { useCallback, useEffect, useMemo, useSyncExternalStore } from "react";
import type { ApiError } from "../api/client";
import type { Fault, Result, Schemas, Settings } from "../api/types";
import { useProject, useProjectStore } from "../project/useProject";
import { reservationsIn, useReservations, verdictKey } from "./reservations";
import { type Finished, type RunStatus, runnerFor } from "./runner";

export interface Run {
  /** The last one that finished, also while a newer one is on its way. */
  result: Result | undefined;
  /** Whether `result` is for another model or other settings than those now shown. */
  stale: boolean;
  /** Those of `result`, and those that other analyses of the same top event and revision have found. */
  reservations: readonly Fault[];
  runId: string | undefined;
  revision: number | undefined;
  status: RunStatus;
  busy: boolean;
  /** The share of `phase` that is done. */
  progress: number;
  phase: string;
  secondsLeft: number | null;
  /** In its queue, while it waits for a worker. */
  place: number | null;
  soFar: Schemas["Partial"] | null;
  error: ApiError | null;
  /** Such as "Cancelled by an administrator." */
  whyCancelled?: string;
  start(): void;
  cancel(): void;
}

function canonical(value: unknown): string {
  return JSON.stringify(value, (_, each) =>
    each?.constructor === Object
      ? Object.fromEntries(Object.entries(each).sort(([a], [b]) => (a < b ? -1 : 1)))
      : each,
  );
}

/** A finished run from the store, which nothing starts again. */
export function storedRun({ id, revision, result }: Finished): Run {
  return {
    result,
    stale: false,
    reservations: reservationsIn(result),
    runId: id,
    revision,
    status: "done",
    busy: false,
    progress: 1,
    phase: "",
    secondsLeft: null,
    place: null,
    soFar: null,
    error: null,
    start() {},
    cancel() {},
  };
}

/** With `auto` it asks again after every revision. Components with equal settings share one run. */
export function useRun(settings: Settings, { auto = true, enabled = true } = {}): Run {
  const store = useProjectStore();
  const key = canonical(settings);
  const runner = useMemo(() => runnerFor(store, key), [store, key]);
  const state = useSyncExternalStore(runner.subscribe, runner.getState);
  const isCurrent = useProject(
    (project) => project.pending === 0 && project.revision === state.finished?.revision,
  );
  useEffect(() => (auto && enabled ? runner.follow() : undefined), [runner, auto, enabled]);

  // While other settings are being computed, the last figures for the same top event stay up as stale.
  const subject = canonical([settings.tree, settings.top, settings.consequence]);
  const memory = useMemo((): { finished?: Finished; subject: string } => ({ subject }), [subject]);
  memory.finished = state.finished ?? (state.status === "failed" ? undefined : memory.finished);
  const finished = enabled ? memory.finished : undefined;
  const reservations = useReservations(verdictKey(store.getState().id, settings), finished);

  const status = enabled && auto && state.status === "idle" ? "queued" : state.status;
  return {
    result: finished?.result,
    stale: finished !== undefined && !isCurrent,
    reservations,
    runId: finished?.id,
    revision: finished?.revision,
    status: enabled ? status : "idle",
    busy: enabled && (status === "queued" || status === "running"),
    progress: state.run?.progress ?? 0,
    phase: state.run?.stage ?? "",
    secondsLeft: state.run?.seconds_left ?? null,
    place: state.run?.place ?? null,
    soFar: state.run?.so_far ?? null,
    error: enabled ? state.error : null,
    whyCancelled: status === "cancelled" ? state.run?.error?.message : undefined,
    start: useCallback(() => runner.ask(false), [runner]),
    cancel: runner.cancel,
  };
}
