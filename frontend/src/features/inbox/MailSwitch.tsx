import { Anchor, Switch, Text } from "@mantine/core";
import { Link } from "react-router";
import { api } from "../../shared/api/client";
import { MAIL_STATE, useMailState } from "../../shared/api/inbox";
import { useAction } from "../../shared/ui/useAction";

/** Shows nothing on a server that sends no mail. */
export function MailSwitch() {
  const mail = useMailState().data;
  const choose = useAction((wanted: boolean) => api.PATCH("/api/v1/inbox/mail/", { body: { wanted } }), {
    refresh: MAIL_STATE,
  });
  if (!mail?.is_set_up) return null;
  if (!mail.address) {
    return (
      <Text size="sm" c="dimmed">
        To be told by mail too, give and verify your address in{" "}
        <Anchor component={Link} to="/settings" inherit underline="always">
          Settings
        </Anchor>
        .
      </Text>
    );
  }
  return (
    <Switch
      label={`Send these, and invitations, to ${mail.address}`}
      checked={choose.isPending ? choose.variables : mail.wanted}
      onChange={(event) => choose.mutate(event.currentTarget.checked)}
    />
  );
}
