/** The figures that other leaf models would give, beside those of the project as it is. */

import { useQueries } from "@tanstack/react-query";
import { useMemo } from "react";
import { api, unwrap } from "../../shared/api/client";
import type { LeafModel, Schemas, Settings } from "../../shared/api/types";
import { gatesOver } from "../../shared/model/graph";
import { treeName } from "../../shared/model/partNames";
import type { ProjectModel } from "../../shared/model/projectModel";
import { inProject } from "../../shared/project/remote";
import { useProject } from "../../shared/project/useProject";
import { notePlace } from "../../shared/runs/placeInLine";
import { followRun, isUnderWay } from "../../shared/runs/runner";

export type Outcome = Pick<Schemas["RunDetail"], "summary" | "error">;
type Models = Record<string, LeafModel>;

export interface Effect {
  name: string;
  settings: Settings;
  outcomes?: { before: Outcome; after: Outcome };
  error: Error | null;
}

/** The trees above these leaves; and all consequences, if an event tree asks about anything above them. */
export function subjectsOver(model: ProjectModel, leaves: readonly string[]) {
  const above = new Set(leaves);
  for (const id of above) for (const gate of gatesOver(model, id)) above.add(gate);
  const trees = model.trees.toArray().filter(({ top }) => above.has(top));
  const isAsked = [model.initiators, model.barriers, model.branches].some((parts) =>
    parts.toArray().some(({ event }) => above.has(event)),
  );
  return [
    ...trees.map((tree) => ({ name: treeName(model, tree), settings: { tree: tree.id } as Settings })),
    ...(isAsked ? model.consequences.toArray() : []).map(({ id, label }) => ({
      name: label || id,
      settings: { consequence: id } as Settings,
    })),
  ];
}

async function* followWhatIf(projectId: string, body: Schemas["WhatIf"], signal: AbortSignal) {
  const { id, revision } = await unwrap(
    api.POST("/api/v1/projects/{project_id}/library/what-if/", {
      params: inProject(projectId),
      body,
      signal,
    }),
  );
  const params = { path: { run_id: id }, query: { revision, wait: 5 } };
  let run: Pick<Schemas["RunDetail"], "id" | "place" | "status" | keyof Outcome>;
  do {
    run = (await unwrap(api.GET("/api/v1/runs/{run_id}/", { params, signal }))) as typeof run;
    yield notePlace(run);
  } while (isUnderWay(run));
}

/** A page that a colleague opens can make a run give way, and it is then asked for again. */
async function outcomeOf(follow: () => AsyncIterable<Outcome>): Promise<Outcome> {
  let last: Outcome = { summary: null, error: null };
  for await (const { summary, error } of follow()) last = { summary, error };
  return last.error?.code === "superseded" ? outcomeOf(follow) : last;
}

let lastInLine: Promise<unknown> = Promise.resolve();

export function useEffects(revision: number, models: Models): Effect[] {
  const id = useProject((state) => state.id);
  const model = useProject((state) => state.model);
  const subjects = useMemo(() => subjectsOver(model, Object.keys(models)), [model, models]);

  async function compute(settings: Settings, signal: AbortSignal) {
    return {
      before: await outcomeOf(() => followRun(id, { settings, revision, automatic: true }, signal)),
      after: await outcomeOf(() => followWhatIf(id, { settings, revision, models }, signal)),
    };
  }

  const queries = useQueries({
    queries: subjects.map(({ settings }) => ({
      queryKey: ["what-if", id, revision, settings, models],
      queryFn({ signal }: { signal: AbortSignal }) {
        // One at a time, since a user may have only a few runs under way.
        const outcomes = lastInLine.then(() => compute(settings, signal));
        lastInLine = outcomes.catch(() => {});
        return outcomes;
      },
      staleTime: Number.POSITIVE_INFINITY,
      gcTime: 0,
    })),
  });
  return subjects.map((subject, index) => ({
    ...subject,
    outcomes: queries[index]?.data,
    error: queries[index]?.error ?? null,
  }));
}
