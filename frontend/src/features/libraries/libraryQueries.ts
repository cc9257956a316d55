import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { api, unwrap } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { projectPath } from "../../shared/project/paths";
import { inProject } from "../../shared/project/remote";
import { useProject } from "../../shared/project/useProject";
import { useAction } from "../../shared/ui/useAction";
import { standsOnEntry } from "./entryEdits";

export type EntryLink = Required<Schemas["Link"]>;

export const LIBRARIES = ["libraries"];
const LINKS = ["library-links"];

/** A library's edits go out on its own socket, which a project's members may not open. */
const ASK_AGAIN_MILLISECONDS = 15_000;

export const linksPath = (projectId: string) => `${projectPath(projectId)}/library`;

export function useLibraries({ deleted = false, staleTime = 0 } = {}) {
  return useQuery({
    queryKey: [...LIBRARIES, deleted],
    queryFn: () => unwrap(api.GET("/api/v1/libraries/", { params: { query: { deleted } } })),
    staleTime,
  });
}

/** What has become of the entries that the open project's leaves stand on. Without any, nothing is asked. */
export function useLinks() {
  const id = useProject((state) => state.id);
  const revision = useProject((state) => state.revision);
  const events = useProject((state) => state.model.events);
  const isLinked = events.some(standsOnEntry);
  const query = useQuery({
    queryKey: [...LINKS, id, revision],
    queryFn: () => unwrap(api.GET("/api/v1/projects/{project_id}/library/", { params: inProject(id) })),
    enabled: isLinked,
    placeholderData: keepPreviousData,
    staleTime: 1000,
    gcTime: 0,
    refetchInterval: ASK_AGAIN_MILLISECONDS,
  });
  return { query, isLinked, links: ((isLinked && query.data?.links) || []) as EntryLink[] };
}

export function useFollowing() {
  const params = inProject(useProject((state) => state.id));
  return useAction(
    (entries: readonly Schemas["EntryAddress"][]) =>
      api.POST("/api/v1/projects/{project_id}/library/", {
        params,
        body: { entries: entries.map(({ library, entry }) => ({ library, entry })) },
      }),
    { refresh: LINKS },
  );
}
