import { Box, Button, Group, TextInput } from "@mantine/core";
import { api } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { Form } from "../../shared/ui/Form";
import { notify } from "../../shared/ui/notify";
import { Section } from "../../shared/ui/Page";
import { useAction } from "../../shared/ui/useAction";
import { PasswordField } from "./PasswordField";
import { OWN_WAYS_IN, type OwnWaysIn } from "./waysIn";

function state({ email, email_verified, uses_password }: OwnWaysIn): string {
  const reset = uses_password ? ", and can reset a forgotten password" : "";
  if (!email) return `Optional. With a verified address you hear of mentions and reviews by mail${reset}.`;
  if (email_verified) return `Verified: mail goes to ${email}. To remove the address, save an empty one.`;
  return `Not verified: ${email} gets no mail until you open the link that saving sends there.`;
}

export function MailAddress({ own }: { own: OwnWaysIn }) {
  const change = useAction((body: Schemas["AddressChange"]) => api.POST("/api/v1/account/email/", { body }), {
    quiet: true,
    refresh: OWN_WAYS_IN,
  });
  const onSuccess = ({ email, email_verified }: OwnWaysIn) => {
    if (email && !email_verified) notify(`A link is on its way to ${email}.`);
  };
  return (
    <Section title="Mail" description={<span className="ht-user-text">{state(own)}</span>}>
      <Form
        key={own.email}
        onSubmit={(field) =>
          change.mutate({ email: field("email"), password: field("password") }, { onSuccess })
        }
      >
        <Group grow align="flex-end">
          <TextInput
            label="Mail address"
            name="email"
            type="email"
            autoComplete="email"
            defaultValue={own.email}
          />
          {own.uses_password && <PasswordField label="Your password" />}
        </Group>
        <ErrorNotice error={change.error} />
        <Box>
          <Button type="submit" variant="default" loading={change.isPending}>
            Save address
          </Button>
        </Box>
      </Form>
    </Section>
  );
}
