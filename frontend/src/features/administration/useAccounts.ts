import { useQuery } from "@tanstack/react-query";
import type { Account } from "../../shared/api/account";
import { api, unwrap } from "../../shared/api/client";

export const USERS = ["users"];

export function useAccounts(): Account[] {
  return useQuery({ queryKey: USERS, queryFn: () => unwrap(api.GET("/api/v1/users/")) }).data ?? [];
}

export const fullName = ({ name, username }: { name: string; username: string }) =>
  name === username ? name : `${name} (${username})`;

/** The choices of a Select. */
export const accountChoices = (accounts: Account[]) =>
  accounts.map((account) => ({ value: String(account.id), label: fullName(account) }));
