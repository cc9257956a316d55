import { Alert, Text } from "@mantine/core";
import { Outlet } from "react-router";
import { AccountContext, useSession } from "../../shared/api/account";
import { Loaded } from "../../shared/ui/Loading";
import { Doorway } from "./Doorway";
import { SignInForm } from "./SignInForm";
import { SignOnButton } from "./SignOnButton";
import { WaitingStep } from "./WaitingStep";

/** Asks to sign in at whatever address was opened, so that a link to an event still leads there. */
export function SignedIn() {
  return (
    <Loaded query={useSession()}>
      {({ user, needs_setup, waiting, ways }) => {
        if (user) {
          return (
            <AccountContext value={user}>
              <Outlet key={user.id} />
            </AccountContext>
          );
        }
        if (waiting) {
          return (
            <Doorway title="Sign in">
              <WaitingStep waiting={waiting} />
            </Doorway>
          );
        }
        return (
          <Doorway title="Sign in">
            {needs_setup && (
              <Alert role="status" title="This installation has no administrator yet" p="sm">
                Open the one-time link that the server printed when it started. It creates the first account.
              </Alert>
            )}
            <SignOnButton />
            {ways.passwords && (
              <>
                <SignInForm />
                <Text size="xs" c="dimmed">
                  For an account, ask a project's owner for an invitation.
                  {!ways.mail && " For a forgotten password, ask an administrator for a reset link."}
                </Text>
              </>
            )}
          </Doorway>
        );
      }}
    </Loaded>
  );
}
