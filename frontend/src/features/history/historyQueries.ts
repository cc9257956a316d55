import {
  keepPreviousData,
  queryOptions,
  useInfiniteQuery,
  useQuery,
  useQueryClient,
} from "@tanstack/react-query";
import { useEffect } from "react";
import { api, unwrap } from "../../shared/api/client";
import { indexModel } from "../../shared/model/projectModel";
import { frozenStore } from "../../shared/project/frozenStore";
import { inProject, remoteOf } from "../../shared/project/remote";
import type { ProjectStore } from "../../shared/project/store";
import { liveKey } from "../../shared/project/useOpenProject";
import { useProject, useProjectStore } from "../../shared/project/useProject";
import { Correspondence, type Side, type Span } from "./comparison/span";

const FOR_EVER = { staleTime: Number.POSITIVE_INFINITY, gcTime: 30_000, structuralSharing: false };

function revisionQuery(project: ProjectStore, revision: number) {
  const { id } = project.getState();
  return queryOptions({
    queryKey: ["revision", id, revision],
    async queryFn(): Promise<Side> {
      const model = indexModel((await remoteOf(id).load(revision)).model);
      return { revision, model, store: frozenStore(project, model, revision) };
    },
    ...FOR_EVER,
  });
}

export const useRevision = (revision: number) => useQuery(revisionQuery(useProjectStore(), revision));

/** Two revisions and how they differ; without `from`, just the one. */
export function useSpan(from: number | null, to: number) {
  const [project, client] = [useProjectStore(), useQueryClient()];
  const projectId = project.getState().id;
  const load = (revision: number) => client.fetchQuery(revisionQuery(project, revision));
  return useQuery({
    queryKey: ["span", projectId, from, to],
    async queryFn(): Promise<Span> {
      if (from === null) return { projectId, after: await load(to), parts: new Correspondence(), edits: [] };
      const params = { ...inProject(projectId), query: { from, to } };
      const [before, after, { differences, total, edits }] = await Promise.all([
        load(from),
        load(to),
        unwrap(api.GET("/api/v1/projects/{project_id}/comparison/", { params })),
      ]);
      return { projectId, before, after, parts: new Correspondence(differences, total), edits };
    },
    ...FOR_EVER,
  });
}

export function useVersions() {
  const id = useProject((state) => state.id);
  return useQuery({
    queryKey: liveKey(id, "versions"),
    queryFn: () => unwrap(api.GET("/api/v1/projects/{project_id}/versions/", { params: inProject(id) })),
  });
}

/** The changes in words, the newest first: all, or those to one event. */
export function useHistory(event: string | null = null) {
  const id = useProject((state) => state.id);
  const revision = useProject((state) => state.revision);
  const client = useQueryClient();
  // Entries carry the names of versions, so they are fetched again with those.
  const history = useInfiniteQuery({
    queryKey: [...liveKey(id, "versions"), "history", event],
    queryFn: ({ pageParam }) =>
      unwrap(
        api.GET("/api/v1/projects/{project_id}/history/", {
          params: { ...inProject(id), query: { before: pageParam, event: event ?? undefined } },
        }),
      ),
    initialPageParam: undefined as number | undefined,
    getNextPageParam: (page) => page.next,
    select: ({ pages }) => pages.flatMap((page) => page.entries),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  useEffect(() => {
    if (revision) client.invalidateQueries({ queryKey: [...liveKey(id, "versions"), "history"] });
  }, [client, id, revision]);
  return history;
}
