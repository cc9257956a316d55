import type { Account } from "../../shared/api/account";

export const fullName = ({ name, username }: { name: string; username: string }) =>
  name === username ? name : `${name} (${username})`;

/** The choices of a Select. */
export const accountChoices = (accounts: Account[] = []) =>
  accounts.map((account) => ({ value: String(account.id), label: fullName(account) }));
