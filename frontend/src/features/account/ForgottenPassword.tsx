import { Alert, Button, TextInput } from "@mantine/core";
import { api } from "../../shared/api/client";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { Form } from "../../shared/ui/Form";
import { useAction } from "../../shared/ui/useAction";

export function ForgottenPassword() {
  const ask = useAction(
    (account: string) => api.POST("/api/v1/password-reset/mail/", { body: { account } }),
    {
      quiet: true,
    },
  );
  if (ask.isSuccess) {
    return (
      <Alert role="status" p="sm">
        If that account has a password and a verified address, a link is on its way there. If none comes, ask
        an administrator for one.
      </Alert>
    );
  }
  return (
    <Form onSubmit={(field) => ask.mutate(field("account"))}>
      <TextInput
        label="User name or mail address"
        name="account"
        required
        withAsterisk={false}
        maxLength={254}
        autoCapitalize="none"
        spellCheck={false}
        autoFocus
      />
      <ErrorNotice error={ask.error} />
      <Button type="submit" loading={ask.isPending}>
        Mail me a reset link
      </Button>
    </Form>
  );
}
