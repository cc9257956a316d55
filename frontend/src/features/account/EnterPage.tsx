import { Button } from "@mantine/core";
import { api } from "../../shared/api/client";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { useAction } from "../../shared/ui/useAction";
import { Doorway } from "./Doorway";
import { useEnter, useLinkToken } from "./linkToken";

export default function EnterPage() {
  const token = useLinkToken();
  const enter = useEnter();
  const signIn = useAction(() => api.POST("/api/v1/session/link/", { body: { token } }), { quiet: true });
  return (
    <Doorway
      title="Sign in as an administrator"
      lead="This link works once. It signs you out in every other browser."
    >
      <ErrorNotice error={signIn.error} />
      <Button
        loading={signIn.isPending || signIn.isSuccess}
        onClick={() => signIn.mutate(undefined, { onSuccess: enter })}
      >
        Sign in
      </Button>
    </Doorway>
  );
}
