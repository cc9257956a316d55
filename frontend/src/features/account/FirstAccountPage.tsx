import { Navigate } from "react-router";
import { renewSession, useSession } from "../../shared/api/account";
import { api } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { useAction } from "../../shared/ui/useAction";
import { Doorway } from "./Doorway";
import { useLinkToken } from "./linkToken";
import { NewAccountForm } from "./NewAccountForm";

export default function FirstAccountPage() {
  const token = useLinkToken();
  const session = useSession();
  const create = useAction((body: Schemas["NewAccount"]) => api.POST("/api/v1/setup/", { body }), {
    quiet: true,
  });
  if (session.data && !session.data.needs_setup) {
    // Where passwords are off, the new account must be linked before its session ends.
    return <Navigate to={create.isSuccess && !session.data.ways.passwords ? "/settings" : "/"} replace />;
  }
  return (
    <Doorway
      title="Create the first account"
      lead="This account administers the installation. Colleagues join later, by invitation to a project."
    >
      <NewAccountForm
        action="Create account"
        busy={create.isPending || create.isSuccess}
        error={create.error}
        onSubmit={(account) => create.mutate({ ...account, token }, { onSuccess: renewSession })}
      />
    </Doorway>
  );
}
