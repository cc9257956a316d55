import { Button, Divider } from "@mantine/core";
import { api } from "../../shared/api/client";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { useAction } from "../../shared/ui/useAction";
import { depart } from "./departure";
import { useWaysIn } from "./waysIn";

/** Shows nothing without a provider. `token` is from an administrator's link. */
export function SignOnButton({ token }: { token?: string }) {
  const { provider, passwords } = useWaysIn();
  const begin = useAction(() => api.POST("/api/v1/sign-on/", { body: { token } }), { quiet: true });
  if (!provider) return null;
  return (
    <>
      <Button
        loading={begin.isPending}
        onClick={() =>
          begin.mutate(undefined, { onSuccess: (departure) => depart(departure, token ? "/" : undefined) })
        }
      >
        Continue with {provider}
      </Button>
      <ErrorNotice error={begin.error} />
      {passwords && !token && <Divider label="or with a password" />}
    </>
  );
}
