/** Waiting for the workers: first for the analysis, then for its report. */

import { ApiError, api, apiFetch, unwrap } from "../api/client";
import { saveResponse } from "../api/download";
import type { Fault, Schemas, Settings } from "../api/types";
import { useProjectStore } from "../project/useProject";
import { followRun, isUnderWay } from "../runs/runner";
import type { SectionId } from "./reportSections";

export interface ReportOrder {
  sections: readonly SectionId[];
  paper: "a4" | "letter";
  format: "pdf" | "docx";
}

export interface StoredRun {
  id: string;
  revision: number;
}

type RunDetail = Schemas["RunDetail"];

function requireDone({ status, error }: Pick<RunDetail, "status" | "error">): void {
  if (status === "done") return;
  throw new ApiError(409, error?.code ?? status, error?.message ?? "The work was cancelled.", error?.faults);
}

/** Gives the function that analyses the model as the user sees it. */
export function useAnalyse() {
  const store = useProjectStore();
  return async (
    settings: Settings,
    signal: AbortSignal,
    onProgress: (run: RunDetail) => void,
  ): Promise<StoredRun> => {
    const { id, pending, revision, isFrozen } = store.getState();
    if (pending > 0)
      throw new Error("Some of your edits have not reached the server yet. Try again once they have.");
    for await (const run of followRun(id, { settings, ...(isFrozen && { revision }) }, signal)) {
      if (isUnderWay(run)) onProgress(run);
      else {
        requireDone(run);
        return run;
      }
    }
    throw new Error("The analysis gave no answer.");
  };
}

/** Saves the file, and gives the warnings that making it raised. */
export async function saveReport(
  { id, revision }: StoredRun,
  order: ReportOrder,
  signal: AbortSignal,
): Promise<Fault[]> {
  const query = { revision, sections: order.sections.join(), paper: order.paper };
  const ask = () =>
    unwrap(
      api.GET("/api/v1/runs/{run_id}/report/", {
        params: { path: { run_id: id }, query: { ...query, format: order.format, wait: 10 } },
        signal,
      }),
    );
  let state = await ask();
  while (isUnderWay(state)) state = await ask();
  requireDone(state);
  const response = await apiFetch(
    `/api/v1/runs/${id}/report.${order.format}?${new URLSearchParams({ ...query, revision: String(revision) })}`,
    { signal },
  );
  if (response.status !== 200)
    throw new ApiError(409, "not-ready", "The report is being made anew. Try again.");
  await saveResponse(response);
  return state.warnings;
}

export function cancelRun(id: string) {
  return api.POST("/api/v1/runs/{run_id}/cancel/", { params: { path: { run_id: id } } });
}
