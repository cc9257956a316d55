/** The analyses that a comparison asks for. */

import { queryOptions, skipToken } from "@tanstack/react-query";
import { api, unwrap } from "../../../shared/api/client";
import type { Schemas, Settings } from "../../../shared/api/types";
import { inProject } from "../../../shared/project/remote";
import { isEstimated } from "../../../shared/runs/judged";
import { notePlace } from "../../../shared/runs/placeInLine";
import { followRun, isUnderWay } from "../../../shared/runs/runner";
import { isCheap } from "../../../shared/runs/startUnasked";
import type { SideName, Span } from "./span";

export type Run = Pick<Schemas["RunDetail"], "summary" | "error"> &
  Partial<Pick<Schemas["RunDetail"], "result">>;

const QUICK_SECONDS = 2;

/** Whether a score of analyses like this one may start unasked. An exact one's time is mostly a worker's start. */
export const isQuick = ({ result }: Run) =>
  !result || (isCheap(result) && (!isEstimated(result) || result.seconds < QUICK_SECONDS));

const lines = new Map<string, Promise<unknown>>();

/** One at a time in each line, since a user may have only a few runs under way. */
function inLine<T>(line: string, work: () => Promise<T>): Promise<T> {
  const done = (lines.get(line) ?? Promise.resolve()).then(work);
  lines.set(
    line,
    done.catch(() => {}),
  );
  return done;
}

/** A page on a later revision can make a run give way, and it is then asked for again. */
const gaveWay = (run: Run) => run.error?.code === "superseded";

/** It stays idle where that side is missing, or `settings` are. */
export function runAt(span: Span, side: SideName, settings: Settings | undefined, line = "figures") {
  const revision = span[side]?.revision;
  async function compute(signal: AbortSignal): Promise<Run> {
    let last: Run = { summary: null, error: null };
    for await (const run of followRun(span.projectId, { settings, revision, automatic: true }, signal))
      last = run;
    return gaveWay(last) ? compute(signal) : last;
  }
  return queryOptions({
    queryKey: ["run-at", span.projectId, revision, settings],
    queryFn: revision && settings ? ({ signal }) => inLine(line, () => compute(signal)) : skipToken,
    enabled: Boolean(revision && settings),
    staleTime: ({ state }) => (state.data?.summary ? Number.POSITIVE_INFINITY : 0),
    gcTime: 30_000,
    structuralSharing: false,
  });
}

async function followTrial({ id, refusal }: Schemas["TrialRun"], signal: AbortSignal): Promise<Run> {
  if (!id) return { summary: null, error: { code: "invalid", message: refusal ?? "" } };
  const params = { path: { run_id: id }, query: { revision: 0, wait: 5 } };
  const run = (await unwrap(api.GET("/api/v1/runs/{run_id}/", { params, signal }))) as Schemas["RunDetail"];
  return isUnderWay(notePlace(run))
    ? followTrial({ id }, signal)
    : { summary: run.summary, error: run.error };
}

/** The old model with one change alone, and the new one without it. */
export function trialsOf(projectId: string, body: Schemas["ChosenChange"], enabled: boolean) {
  async function compute(signal: AbortSignal): Promise<Record<"alone" | "without", Run>> {
    const asked = await unwrap(
      api.POST("/api/v1/projects/{project_id}/comparison/changes/", {
        params: inProject(projectId),
        body,
        signal,
      }),
    );
    const [alone, without] = [
      await followTrial(asked.alone, signal),
      await followTrial(asked.without, signal),
    ];
    return gaveWay(alone) || gaveWay(without) ? compute(signal) : { alone, without };
  }
  return queryOptions({
    queryKey: ["trials", projectId, body],
    queryFn: ({ signal }) => inLine("trials", () => compute(signal)),
    enabled,
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: 30_000,
  });
}
