import { Button, Group, Table, Text, TextInput } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";
import { Link2, Mail } from "lucide-react";
import { useState } from "react";
import { api, unwrap } from "../../shared/api/client";
import { useMailState } from "../../shared/api/inbox";
import type { Role } from "../../shared/api/types";
import { inProject } from "../../shared/project/remote";
import { ROLE_MEANINGS, ROLES } from "../../shared/project/roles";
import { liveKey } from "../../shared/project/useOpenProject";
import { useProject } from "../../shared/project/useProject";
import { Choice } from "../../shared/ui/Choice";
import { DataTable } from "../../shared/ui/DataTable";
import { Form } from "../../shared/ui/Form";
import { Loaded } from "../../shared/ui/Loading";
import { Section } from "../../shared/ui/Page";
import { Secret } from "../../shared/ui/Secret";
import { useAction } from "../../shared/ui/useAction";
import { When } from "../../shared/ui/When";

const LIFETIMES = { "1": "A day", "7": "A week", "30": "30 days", "90": "90 days" };

export function Invitations() {
  const project_id = useProject((state) => state.id);
  const [role, setRole] = useState<Role>("editor");
  const [days, setDays] = useState<keyof typeof LIFETIMES>("7");
  const [email, setEmail] = useState("");
  const canMail = useMailState().data?.is_set_up;
  const params = inProject(project_id);
  const refresh = [...liveKey(project_id, "members"), "invitations"];
  const invitations = useQuery({
    queryKey: refresh,
    queryFn: () => unwrap(api.GET("/api/v1/projects/{project_id}/invitations/", { params })),
  });
  const invite = useAction(
    () =>
      api.POST("/api/v1/projects/{project_id}/invitations/", {
        params,
        body: { role, days: Number(days), email },
      }),
    { refresh },
  );
  const withdraw = useAction(
    (invitation_id: number) =>
      api.DELETE("/api/v1/projects/{project_id}/invitations/{invitation_id}/", {
        params: { path: { project_id, invitation_id } },
      }),
    { refresh },
  );
  const issued = invitations.data?.some(({ id }) => id === invite.data?.id) && invite.data;

  return (
    <Section
      title="Invite a colleague"
      description="A link lets one person join, with a new account or with one that they have."
    >
      <Form onSubmit={() => invite.mutate(undefined, { onSuccess: () => setEmail("") })}>
        <Group align="flex-end" gap="xs">
          <Choice label="Role" options={ROLES} value={role} onChoose={setRole} w={140} />
          <Choice label="Valid for" options={LIFETIMES} value={days} onChoose={setDays} w={140} />
          {canMail && (
            <TextInput
              label="Mail it to"
              placeholder="An address, or leave it empty"
              type="email"
              maxLength={254}
              w={240}
              value={email}
              onChange={(event) => setEmail(event.currentTarget.value)}
            />
          )}
          <Button
            leftSection={email ? <Mail size={16} /> : <Link2 size={16} />}
            loading={invite.isPending}
            type="submit"
          >
            {email ? "Send invitation" : "Create invitation link"}
          </Button>
          <Text size="sm" c="dimmed" lh="36px" ml="xs">
            {ROLE_MEANINGS[role]}
          </Text>
        </Group>
      </Form>
      {issued && (
        <Secret
          label="Invitation link"
          description={
            issued.email
              ? `It goes to ${issued.email}, unless they have turned mail off. It is not shown again here.`
              : `For one ${issued.role}. Copy it now: it is not shown again.`
          }
          value={location.origin + issued.path}
        />
      )}
      <Loaded query={invitations}>
        {(listed) => (
          <DataTable label="Open invitations" columns={["Open invitation", "Made by", "Expires"]} actions>
            {listed.map((invitation) => (
              <Table.Tr key={invitation.id}>
                <Table.Td className="ht-user-text">
                  {ROLES[invitation.role]}
                  {invitation.email && `, to ${invitation.email}`}
                </Table.Td>
                <Table.Td className="ht-user-text">{invitation.author.name}</Table.Td>
                <Table.Td>
                  <When time={invitation.expires} />
                </Table.Td>
                <Table.Td>
                  <Button
                    variant="subtle"
                    color="red"
                    size="compact-sm"
                    onClick={() => withdraw.mutate(invitation.id)}
                  >
                    Withdraw
                  </Button>
                </Table.Td>
              </Table.Tr>
            ))}
          </DataTable>
        )}
      </Loaded>
    </Section>
  );
}
