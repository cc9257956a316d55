import { useQuery } from "@tanstack/react-query";
import { api, unwrap } from "../../shared/api/client";
import { INBOX } from "../../shared/api/inbox";

/** The open project's socket renews the inbox at once. News from other projects waits for this. */
export const POLL_MS = 20_000;

export function useInboxCount() {
  return useQuery({
    queryKey: [...INBOX, "count"],
    queryFn: () => unwrap(api.GET("/api/v1/inbox/count/")),
    refetchInterval: POLL_MS,
  }).data;
}
