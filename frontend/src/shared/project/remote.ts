import { api, fetchOnce, unwrap } from "../api/client";
import type { Schemas } from "../api/types";
import type { Remote } from "./replica";

/** A request into a dead link never ends by itself, and would hold up all that follow. */
const PATIENCE = 60_000;

/** The store tries again by itself, and meanwhile shows that it is cut off. */
const oneTry = () => ({ fetch: fetchOnce, signal: AbortSignal.timeout(PATIENCE) });

export const inProject = (project_id: string) => ({ path: { project_id } });

export function remoteOf(project_id: string): Remote {
  const params = inProject(project_id);
  // The cast restores the pairs that openapi-fetch widens to arrays.
  return {
    load: (revision) =>
      unwrap(api.GET("/api/v1/projects/{project_id}/", { params: { ...params, query: { revision } } })),
    changesSince: (since) =>
      unwrap(
        api.GET("/api/v1/projects/{project_id}/changes/", {
          params: { ...params, query: { since } },
          ...oneTry(),
        }),
      ),
    send: ({ base, operations, key, client }) =>
      unwrap(
        api.POST("/api/v1/projects/{project_id}/changes/", {
          params,
          body: {
            base_revision: base,
            operations: operations as Schemas["NewChange"]["operations"],
            key,
            client,
          },
          ...oneTry(),
        }),
      ),
    undo: (revision, key, client) =>
      unwrap(
        api.POST("/api/v1/projects/{project_id}/changes/{revision}/undo/", {
          params: { path: { project_id, revision } },
          body: { key, client },
          ...oneTry(),
        }),
      ),
  } as Remote;
}
