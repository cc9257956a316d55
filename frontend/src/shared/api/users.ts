import { useQuery } from "@tanstack/react-query";
import { api, unwrap } from "./client";

export const USERS = ["users"];

/** All accounts. For administrators. */
export function useUsers() {
  return useQuery({ queryKey: USERS, queryFn: () => unwrap(api.GET("/api/v1/users/")) });
}
