import { Anchor, Button, Text } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { Link, useNavigate } from "react-router";
import { renewSession, useSession } from "../../shared/api/account";
import { api, unwrap } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { projectName } from "../../shared/model/partNames";
import { projectPath } from "../../shared/project/paths";
import { ROLE_MEANINGS } from "../../shared/project/roles";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { Loading } from "../../shared/ui/Loading";
import { useAction } from "../../shared/ui/useAction";
import { Doorway } from "./Doorway";
import { useLinkToken } from "./linkToken";
import { NewAccountForm } from "./NewAccountForm";
import { SignInForm } from "./SignInForm";
import { SignOnButton } from "./SignOnButton";
import { WaitingStep } from "./WaitingStep";

function Join({ token }: { token: string }) {
  const { user, waiting, ways } = useSession().data ?? {};
  const navigate = useNavigate();
  const [hasAccount, setHasAccount] = useState(false);
  const accept = useAction(
    () => api.POST(user ? "/api/v1/invitation/accept/" : "/api/v1/invitation/sign-on/", { body: { token } }),
    { quiet: true },
  );
  const register = useAction(
    (body: Schemas["NewAccount"]) => api.POST("/api/v1/invitation/register/", { body }),
    {
      quiet: true,
    },
  );
  const onSuccess = ({ project_id }: Schemas["Joined"]) =>
    renewSession().then(() => navigate(projectPath(project_id), { replace: true }));

  if (register.isSuccess || accept.isSuccess) return <Loading />;
  const join = (
    <>
      <ErrorNotice error={accept.error} />
      <Button loading={accept.isPending} onClick={() => accept.mutate(undefined, { onSuccess })}>
        {user ? `Join as ${user.username}` : "Create account and join"}
      </Button>
    </>
  );
  if (user) return join;
  if (waiting) return <WaitingStep waiting={waiting} invitation={join} />;
  if (!ways?.passwords) return <SignOnButton />;
  return (
    <>
      <SignOnButton />
      {hasAccount ? (
        <SignInForm />
      ) : (
        <NewAccountForm
          action="Create account and join"
          busy={register.isPending}
          error={register.error}
          onSubmit={(account) => register.mutate({ ...account, token }, { onSuccess })}
        />
      )}
      <Anchor component="button" size="sm" onClick={() => setHasAccount(!hasAccount)}>
        {hasAccount ? "I need an account" : "I have an account"}
      </Anchor>
    </>
  );
}

export default function InvitationPage() {
  const token = useLinkToken();
  const session = useSession();
  const preview = useQuery({
    queryKey: ["session", "invitation", token],
    // The session's answer brings the cookie that this request needs.
    enabled: session.isSuccess,
    queryFn: () => unwrap(api.POST("/api/v1/invitation/preview/", { body: { token } })),
    staleTime: "static",
  });
  const error = preview.error ?? session.error;
  if (!preview.data) {
    if (!error) return <Loading />;
    return (
      <Doorway title="This invitation cannot be used">
        <ErrorNotice error={error} />
        <Text size="sm">
          If you have joined already, go to{" "}
          <Anchor component={Link} to="/" inherit>
            your projects
          </Anchor>
          .
        </Text>
      </Doorway>
    );
  }
  const { project_name, author_name, role } = preview.data;
  return (
    <Doorway
      title={`Join “${projectName({ name: project_name })}”`}
      lead={`${author_name} invites you as ${role}. ${ROLE_MEANINGS[role]}`}
    >
      <Join token={token} />
    </Doorway>
  );
}
