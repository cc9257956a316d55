/** Asks for the analysis with one set of settings, and follows it to its end. */

import { createStore } from "zustand/vanilla";
import { ApiError, api, asApiError, unwrap } from "../api/client";
import type { Result, Schemas, Settings } from "../api/types";
import type { ProjectStore } from "../project/store";
import { notifyError } from "../ui/notify";
import { notePlace } from "./placeInLine";
import { shareReservations } from "./reservations";

type Run = Schemas["RunDetail"];
export type RunStatus = Run["status"] | "idle";

export interface Finished {
  id: string;
  revision: number;
  result: Result;
}

interface RunnerState {
  status: RunStatus;
  run?: Run;
  finished?: Finished;
  error: ApiError | null;
}

const RETRY_MILLISECONDS = 3000;
const MOST_RUNNERS = 24;

export const isUnderWay = (run: Pick<Run, "status">) => run.status === "queued" || run.status === "running";

/** Yields a run's every state. The server answers the moment that a run ends, so there is no timer. */
export async function* followRun(project_id: string, body: Schemas["RunRequest"], signal: AbortSignal) {
  let run = await unwrap(
    api.POST("/api/v1/projects/{project_id}/runs/", {
      params: { path: { project_id }, query: { wait: 0.5 } },
      body,
      signal,
    }),
  );
  yield notePlace(run as Run);
  const params = { path: { run_id: run.id }, query: { revision: run.revision, wait: 0.5 } };
  while (isUnderWay(run)) {
    run = await unwrap(api.GET("/api/v1/runs/{run_id}/", { params, signal }));
    yield notePlace(run as Run);
  }
}

class Runner {
  private readonly state = createStore<RunnerState>(() => ({ status: "idle", error: null }));
  readonly getState = this.state.getState;
  readonly subscribe = this.state.subscribe;

  followers = 0;
  private unfollow = () => {};
  private request: { abort: AbortController; automatic: boolean; isCancelled?: boolean } | undefined;
  private askedAt: number | undefined;

  constructor(
    private readonly project: ProjectStore,
    private readonly settings: Settings,
  ) {}

  /** Asks now and after each revision, until the returned function is called. */
  follow(): () => void {
    if (this.followers++ === 0) {
      this.unfollow = this.project.subscribe(() => this.askIfDue());
      this.askIfDue();
    }
    return () => {
      if (--this.followers > 0) return;
      this.unfollow();
      if (this.request?.automatic) {
        this.request.abort.abort();
        this.request = this.askedAt = undefined;
        this.state.setState({ status: "idle", run: undefined });
      }
    };
  }

  /** A request that has had no answer yet is let be, so that a stream of edits cannot starve the figures. */
  private askIfDue(): void {
    const { revision, pending } = this.project.getState();
    const awaitsAnswer = this.request && !this.getState().run;
    if (this.followers > 0 && pending === 0 && revision !== this.askedAt && !awaitsAnswer) this.ask(true);
  }

  async ask(automatic: boolean): Promise<void> {
    this.request?.abort.abort();
    const request: Runner["request"] = { abort: new AbortController(), automatic };
    const { signal } = request.abort;
    this.request = request;
    this.state.setState({ status: "queued", run: undefined, error: null });
    await this.editsSaved();
    while (!signal.aborted) {
      try {
        const { id, revision, isFrozen } = this.project.getState();
        this.askedAt = revision;
        const body = { settings: this.settings, automatic, ...(isFrozen && { revision }) };
        for await (const run of followRun(id, body, signal)) {
          if (signal.aborted) return;
          this.show(run);
          if (request.isCancelled && isUnderWay(run)) this.cancel();
          if (isUnderWay(run)) this.askIfDue();
        }
        if (this.getState().run?.error?.code !== "superseded") break;
      } catch (thrown) {
        if (signal.aborted) return;
        const error = asApiError(thrown);
        // Too many runs of one's own is for the user to mend; the rest passes.
        if (!error.isTransient || (error.status === 429 && !automatic)) {
          this.state.setState({ status: "failed", run: undefined, finished: undefined, error });
          break;
        }
        await new Promise((resume) => setTimeout(resume, RETRY_MILLISECONDS));
      }
    }
    if (signal.aborted) return;
    this.request = undefined;
    this.askIfDue();
  }

  cancel = (): void => {
    const { run } = this.getState();
    if (!this.request) return;
    this.request.isCancelled = !run;
    if (run)
      api.POST("/api/v1/runs/{run_id}/cancel/", { params: { path: { run_id: run.id } } }).catch(notifyError);
  };

  private editsSaved(): Promise<void> {
    return new Promise((resolve) => {
      const check = () => {
        if (this.project.getState().pending > 0) return;
        unsubscribe();
        resolve();
      };
      const unsubscribe = this.project.subscribe(check);
      check();
    });
  }

  private show(run: Run): void {
    const { id, revision, result, error, status } = run;
    this.askedAt = revision;
    this.project.hearOf(revision);
    if (result) shareReservations(run.project, this.settings, revision, result);
    if (result) this.state.setState({ status, run, finished: { id, revision, result } });
    else if (error?.code === "superseded") this.state.setState({ status: "queued", run });
    else if (error && status === "failed") {
      const failure = new ApiError(400, error.code, error.message, error.faults);
      this.state.setState({ status, run, finished: undefined, error: failure });
    } else this.state.setState({ status, run });
  }
}

const runners = new WeakMap<ProjectStore, Map<string, Runner>>();

/** The latest few are kept, so that a page has its figures at once when the user comes back to it. */
export function runnerFor(project: ProjectStore, settingsJson: string): Runner {
  const known = runners.get(project) ?? new Map<string, Runner>();
  runners.set(project, known);
  const runner = known.get(settingsJson) ?? new Runner(project, JSON.parse(settingsJson));
  known.delete(settingsJson);
  known.set(settingsJson, runner);
  for (const [key, each] of known) if (known.size > MOST_RUNNERS && each.followers === 0) known.delete(key);
  return runner;
}
