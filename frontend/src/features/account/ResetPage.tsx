import { Button } from "@mantine/core";
import { api } from "../../shared/api/client";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { Form } from "../../shared/ui/Form";
import { useAction } from "../../shared/ui/useAction";
import { Doorway } from "./Doorway";
import { useEnter, useLinkToken } from "./linkToken";
import { PasswordField } from "./PasswordField";

export default function ResetPage() {
  const token = useLinkToken();
  const enter = useEnter();
  const reset = useAction(
    (password: string) => api.POST("/api/v1/password-reset/", { body: { token, password } }),
    {
      quiet: true,
    },
  );
  return (
    <Doorway title="Set a new password" lead="This link works once. It signs you in.">
      <Form onSubmit={(field) => reset.mutate(field("password"), { onSuccess: enter })}>
        <PasswordField label="New password" isNew />
        <ErrorNotice error={reset.error} />
        <Button type="submit" loading={reset.isPending || reset.isSuccess}>
          Set password
        </Button>
      </Form>
    </Doorway>
  );
}
