import type { Schemas } from "../../shared/api/types";

const RETURN = "hazardtree.return";

/** Leaves for the provider. The way back may hold an invitation's secret, so it stays in this tab. */
export function depart({ url }: Schemas["Departure"], returnTo?: string): void {
  sessionStorage.setItem(RETURN, returnTo ?? location.pathname + location.search + location.hash);
  location.assign(url);
}

export function comeBack(): void {
  const address = location.origin + (sessionStorage.getItem(RETURN) ?? "/");
  sessionStorage.removeItem(RETURN);
  location.replace(address);
}
