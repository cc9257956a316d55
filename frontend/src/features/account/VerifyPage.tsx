import { Button } from "@mantine/core";
import { useNavigate } from "react-router";
import { useAccount } from "../../shared/api/account";
import { api } from "../../shared/api/client";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { useAction } from "../../shared/ui/useAction";
import { Doorway } from "./Doorway";
import { useLinkToken } from "./linkToken";
import { OWN_WAYS_IN } from "./waysIn";

export default function VerifyPage() {
  const token = useLinkToken();
  const navigate = useNavigate();
  const verify = useAction(() => api.POST("/api/v1/account/email/verification/", { body: { token } }), {
    quiet: true,
    refresh: OWN_WAYS_IN,
  });
  const toSettings = () => navigate("/settings", { replace: true });
  return (
    <Doorway title="Verify your mail address" lead={`You are signed in as ${useAccount().username}.`}>
      <ErrorNotice error={verify.error} />
      {verify.error ? (
        <Button variant="default" onClick={toSettings}>
          Go to Settings
        </Button>
      ) : (
        <Button
          loading={verify.isPending}
          onClick={() => verify.mutate(undefined, { onSuccess: toSettings })}
        >
          Verify
        </Button>
      )}
    </Doorway>
  );
}
