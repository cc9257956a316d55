import { Button, TextInput } from "@mantine/core";
import { api } from "../api/client";
import type { Schemas } from "../api/types";
import { useAction } from "../api/useAction";
import { ErrorNotice } from "../ui/ErrorNotice";
import { Form } from "../ui/Form";
import { PasswordField } from "./PasswordField";
import { renewSession } from "./session";

export function UserNameField() {
  return (
    <TextInput
      label="User name"
      name="username"
      required
      withAsterisk={false}
      autoComplete="username"
      autoCapitalize="none"
      spellCheck={false}
      autoFocus
    />
  );
}

export function SignInForm() {
  const signIn = useAction((body: Schemas["Credentials"]) => api.POST("/api/v1/session/", { body }), {
    quiet: true,
  });
  return (
    <Form
      onSubmit={(field) =>
        signIn.mutate(
          { username: field("username"), password: field("password") },
          { onSuccess: renewSession },
        )
      }
    >
      <UserNameField />
      <PasswordField />
      <ErrorNotice error={signIn.error} />
      <Button type="submit" loading={signIn.isPending}>
        Sign in
      </Button>
    </Form>
  );
}
