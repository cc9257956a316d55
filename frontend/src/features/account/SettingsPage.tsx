import { Box, Button, Group, SimpleGrid } from "@mantine/core";
import { SESSION, useAccount } from "../../shared/api/account";
import { api } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { Form } from "../../shared/ui/Form";
import { Loaded } from "../../shared/ui/Loading";
import { notify } from "../../shared/ui/notify";
import { Page, Section } from "../../shared/ui/Page";
import { TextField } from "../../shared/ui/TextField";
import { useAction } from "../../shared/ui/useAction";
import { Identity } from "./Identity";
import { MailAddress } from "./MailAddress";
import { PasswordField } from "./PasswordField";
import { SecondFactor } from "./SecondFactor";
import { Tokens } from "./Tokens";
import { useOwnWaysIn, useWaysIn } from "./waysIn";

function Profile() {
  const account = useAccount();
  const rename = useAction((name: string) => api.PATCH("/api/v1/account/", { body: { name } }), {
    refresh: SESSION,
  });
  return (
    <Section title="Profile" description={`Your user name is ${account.username}.`}>
      <TextField
        label="Full name"
        description="Shown in the history, in comments and in reports."
        value={rename.isPending ? rename.variables : account.name}
        onCommit={rename.mutate}
      />
    </Section>
  );
}

function Password() {
  const change = useAction(
    (body: Schemas["PasswordChange"]) => api.POST("/api/v1/account/password/", { body }),
    {
      quiet: true,
    },
  );
  return (
    <Section title="Password" description="Changing it signs you out in every other browser.">
      <Form
        onSubmit={(field, form) =>
          change.mutate(
            { current_password: field("current"), password: field("password") },
            {
              onSuccess() {
                form.reset();
                notify("Your password has been changed.");
              },
            },
          )
        }
      >
        <Group grow align="flex-end">
          <PasswordField label="Current password" name="current" />
          <PasswordField label="New password" isNew />
        </Group>
        <ErrorNotice error={change.error} />
        <Box>
          <Button type="submit" variant="default" loading={change.isPending}>
            Change password
          </Button>
        </Box>
      </Form>
    </Section>
  );
}

export default function SettingsPage() {
  const { mail } = useWaysIn();
  return (
    <Page title="Settings">
      <Loaded query={useOwnWaysIn()}>
        {(own) => (
          <SimpleGrid cols={{ base: 1, md: 2 }} spacing="lg">
            <Profile />
            {own.uses_password && <Password />}
            <Identity own={own} />
            {mail && <MailAddress own={own} />}
            <SecondFactor own={own} />
          </SimpleGrid>
        )}
      </Loaded>
      <Tokens />
    </Page>
  );
}
