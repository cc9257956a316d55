import { useQuery } from "@tanstack/react-query";
import { api, unwrap } from "../api/client";
import { inProject } from "../project/remote";
import { liveKey } from "../project/useOpenProject";
import { useProject } from "../project/useProject";

/** The members of the open project. */
export function useMembers(enabled = true) {
  const id = useProject((state) => state.id);
  return useQuery({
    queryKey: liveKey(id, "members"),
    queryFn: () => unwrap(api.GET("/api/v1/projects/{project_id}/members/", { params: inProject(id) })),
    staleTime: 10_000,
    enabled,
  });
}
