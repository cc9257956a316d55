import { useQuery } from "@tanstack/react-query";
import { useSession } from "../../shared/api/account";
import { api, unwrap } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";

export type OwnWaysIn = Schemas["OwnWaysIn"];

export const OWN_WAYS_IN = ["account"];

export function useOwnWaysIn() {
  return useQuery({ queryKey: OWN_WAYS_IN, queryFn: () => unwrap(api.GET("/api/v1/account/")) });
}

/** What this server offers. */
export function useWaysIn(): Schemas["WaysIn"] {
  return useSession().data?.ways ?? { passwords: true, provider: null, mail: false };
}
