import { useEffect } from "react";
import { api } from "../../shared/api/client";
import { Section } from "../../shared/ui/Page";
import { useAction } from "../../shared/ui/useAction";
import { ConfirmedAction } from "./ConfirmedAction";
import { depart } from "./departure";
import { OWN_WAYS_IN, type OwnWaysIn, useWaysIn } from "./waysIn";

export function Identity({ own }: { own: OwnWaysIn }) {
  const { provider, passwords } = useWaysIn();
  const link = useAction(
    (password: string) => api.POST("/api/v1/account/identity/", { body: { password } }),
    {
      quiet: true,
    },
  );
  const unlink = useAction(
    (password: string) => api.POST("/api/v1/account/identity/removal/", { body: { password } }),
    { quiet: true, refresh: OWN_WAYS_IN },
  );
  useEffect(() => {
    if (link.data) depart(link.data);
  }, [link.data]);

  if (!provider) return null;
  if (own.is_linked) {
    return (
      <Section title="Single sign-on" description={`Linked: you can sign in with ${provider}.`}>
        {own.uses_password && <ConfirmedAction key="unlink" label="Unlink" asksPassword action={unlink} />}
      </Section>
    );
  }
  const advice = passwords
    ? `Link this account to sign in with ${provider}.`
    : "Link this account now. Passwords are turned off here, so you cannot sign in again without it.";
  return (
    <Section title="Single sign-on" description={`Not linked. ${advice}`}>
      <ConfirmedAction key="link" label="Link this account" asksPassword={own.uses_password} action={link} />
    </Section>
  );
}
