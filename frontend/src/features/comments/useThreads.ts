import { useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { api, unwrap } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { inProject } from "../../shared/project/remote";
import { liveKey } from "../../shared/project/useOpenProject";
import { useProject } from "../../shared/project/useProject";

export type Thread = Schemas["Thread"];

/** All threads of the project, the oldest first. `afresh` is for one that may be newer than those at hand. */
export function useThreads({ afresh = false } = {}) {
  const id = useProject((state) => state.id);
  return useQuery({
    queryKey: liveKey(id, "comments"),
    queryFn: () => unwrap(api.GET("/api/v1/projects/{project_id}/threads/", { params: inProject(id) })),
    staleTime: Number.POSITIVE_INFINITY,
    refetchOnMount: afresh ? "always" : true,
  });
}

/** An event's id → the number of its unresolved threads. */
export function useOpenThreadCounts(): ReadonlyMap<string, number> {
  const threads = useThreads().data;
  return useMemo(() => {
    const counts = new Map<string, number>();
    for (const { event, resolved } of threads ?? [])
      if (!resolved) counts.set(event, (counts.get(event) ?? 0) + 1);
    return counts;
  }, [threads]);
}
