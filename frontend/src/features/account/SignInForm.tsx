import { Anchor, Button, TextInput } from "@mantine/core";
import { useState } from "react";
import { renewSession } from "../../shared/api/account";
import { api } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { Form } from "../../shared/ui/Form";
import { useAction } from "../../shared/ui/useAction";
import { ForgottenPassword } from "./ForgottenPassword";
import { PasswordField } from "./PasswordField";
import { useWaysIn } from "./waysIn";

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

function Credentials() {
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

export function SignInForm() {
  const { mail } = useWaysIn();
  const [hasForgotten, setForgotten] = useState(false);
  return (
    <>
      {hasForgotten ? <ForgottenPassword /> : <Credentials />}
      {mail && (
        <Anchor component="button" size="sm" onClick={() => setForgotten(!hasForgotten)}>
          {hasForgotten ? "Back to signing in" : "Forgot your password?"}
        </Anchor>
      )}
    </>
  );
}
