import { Anchor, Button, Text } from "@mantine/core";
import type { ReactNode } from "react";
import { renewSession, SESSION } from "../../shared/api/account";
import { api } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { Form } from "../../shared/ui/Form";
import { useAction } from "../../shared/ui/useAction";
import { CodeField } from "./CodeField";
import { SecondFactorSetup } from "./SecondFactorSetup";
import { useWaysIn } from "./waysIn";

function Code() {
  const signIn = useAction((code: string) => api.POST("/api/v1/session/code/", { body: { code } }), {
    quiet: true,
  });
  return (
    <Form onSubmit={(field) => signIn.mutate(field("code"), { onSuccess: renewSession })}>
      <CodeField />
      <ErrorNotice error={signIn.error} />
      <Button type="submit" loading={signIn.isPending}>
        Sign in
      </Button>
      <Text size="xs" c="dimmed">
        If you have lost both, ask an administrator to reset your second factor.
      </Text>
    </Form>
  );
}

function NewAccount() {
  const create = useAction(() => api.POST("/api/v1/sign-on/account/"), { quiet: true });
  return (
    <>
      <ErrorNotice error={create.error} />
      <Button
        loading={create.isPending}
        onClick={() => create.mutate(undefined, { onSuccess: renewSession })}
      >
        Create my account
      </Button>
    </>
  );
}

/** The rest of a sign-in that has begun. `invitation` is what a newcomer who holds one is offered. */
export function WaitingStep({
  waiting,
  invitation,
}: {
  waiting: Schemas["Waiting"];
  invitation?: ReactNode;
}) {
  const { name, needs } = waiting;
  const { passwords } = useWaysIn();
  const abandon = useAction(() => api.DELETE("/api/v1/session/waiting/"), { refresh: SESSION });
  const stranger = `You have signed on as ${name}. No account here is linked to you.`;
  const [lead, step] = {
    code: [`The account ${name} has a second factor.`, <Code key="code" />],
    "second-factor": [
      `The account ${name} needs a second factor: a code from an app on your phone.`,
      <SecondFactorSetup key="setup" asksPassword={false} onDone={renewSession} />,
    ],
    account: [stranger, invitation ?? <NewAccount key="new" />],
    invitation: [
      invitation ? stranger : `${stranger} For one, ask a project's owner for an invitation.`,
      invitation,
    ],
  }[needs];
  return (
    <>
      <Text size="sm" className="ht-user-text">
        {lead}
      </Text>
      {step}
      {(needs === "account" || needs === "invitation") && (
        <Text size="xs" c="dimmed">
          If you have an account already,{" "}
          {passwords
            ? "start again, sign in with its password, and link it under Settings."
            : "ask an administrator for a link to it."}
        </Text>
      )}
      <Anchor component="button" size="sm" onClick={() => abandon.mutate()}>
        Start again
      </Anchor>
    </>
  );
}
