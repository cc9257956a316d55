import { useLocation, useNavigate } from "react-router";
import { renewSession } from "../../shared/api/account";

/** A one-time link holds its secret after the "#", which browsers send to no server or log. */
export function useLinkToken(): string {
  return useLocation().hash.slice(1);
}

/** Goes on from a link that has been used up. */
export function useEnter(): () => void {
  const navigate = useNavigate();
  return () => renewSession().then(() => navigate("/", { replace: true }));
}
