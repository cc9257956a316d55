import { Badge, Box, Button, Group, Table, Text } from "@mantine/core";
import { useNavigate } from "react-router";
import { useAccount } from "../../shared/api/account";
import { api } from "../../shared/api/client";
import type { Role, Schemas } from "../../shared/api/types";
import { useMembers } from "../../shared/people/useMembers";
import { ROLE_MEANINGS, ROLES } from "../../shared/project/roles";
import { liveKey } from "../../shared/project/useOpenProject";
import { useProject } from "../../shared/project/useProject";
import { Choice } from "../../shared/ui/Choice";
import { confirm } from "../../shared/ui/confirm";
import { DataTable } from "../../shared/ui/DataTable";
import { Loaded } from "../../shared/ui/Loading";
import { Page } from "../../shared/ui/Page";
import { PersonAvatar } from "../../shared/ui/PersonAvatar";
import { useAction } from "../../shared/ui/useAction";
import { When } from "../../shared/ui/When";
import { Invitations } from "./Invitations";

const MEMBER = "/api/v1/projects/{project_id}/members/{user_id}/";

function MemberRow({ member: { user, role, joined, is_active } }: { member: Schemas["Membership"] }) {
  const project_id = useProject((state) => state.id);
  const manages = useProject((state) => state.role === "owner");
  const noun = useProject((state) => (state.isLibrary ? "library" : "project"));
  const isMe = useAccount().id === user.id;
  const isHere = useProject((state) => state.people.some((person) => person.user.id === user.id));
  const navigate = useNavigate();
  const params = { path: { project_id, user_id: user.id } };
  const refresh = liveKey(project_id, "members");
  const setRole = useAction((next: Role) => api.PATCH(MEMBER, { params, body: { role: next } }), { refresh });
  const remove = useAction(() => api.DELETE(MEMBER, { params }), { refresh: isMe ? undefined : refresh });

  const askToRemove = () =>
    confirm(
      isMe
        ? {
            title: `Leave this ${noun}?`,
            text: "To come back you will need a new invitation.",
            action: "Leave",
          }
        : {
            title: "Remove this member?",
            text: `${user.name} loses access at once. Their edits and comments stay.`,
            action: "Remove",
          },
      () =>
        remove.mutateAsync().then(
          () => isMe && navigate("/"),
          () => {},
        ),
    );

  return (
    <Table.Tr>
      <Table.Td>
        <Group gap="xs" wrap="nowrap">
          <PersonAvatar person={user} aria-hidden />
          <span className="ht-user-text">{user.name}</span>
          {isMe && <Badge color="gray">You</Badge>}
          {!is_active && <Badge color="gray">Shut out</Badge>}
          {isHere && <Badge color="green">Here now</Badge>}
        </Group>
      </Table.Td>
      <Table.Td className="ht-user-text">{user.username}</Table.Td>
      <Table.Td>
        {manages ? (
          <Choice
            aria-label={`Role of ${user.name}`}
            options={ROLES}
            value={setRole.isPending ? setRole.variables : role}
            onChoose={setRole.mutate}
          />
        ) : (
          ROLES[role]
        )}
      </Table.Td>
      <Table.Td>
        <When time={joined} />
      </Table.Td>
      <Table.Td ta="right">
        {(manages || isMe) && (
          <Button variant="subtle" color="red" size="compact-sm" onClick={askToRemove}>
            {isMe ? "Leave" : "Remove"}
          </Button>
        )}
      </Table.Td>
    </Table.Tr>
  );
}

export default function MembersPage() {
  const role = useProject((state) => state.role);
  const members = useMembers();
  return (
    <Page title="Members" description={Object.values(ROLE_MEANINGS).join(" ")}>
      <Box className="ht-panel" p="xs">
        <Loaded query={members}>
          {(listed) => (
            <DataTable
              label="Members"
              columns={["Name", "User name", ["Role", 160], ["Joined", 170]]}
              actions
            >
              {listed.map((member) => (
                <MemberRow key={member.user.id} member={member} />
              ))}
            </DataTable>
          )}
        </Loaded>
      </Box>
      {role === "owner" ? (
        <Invitations />
      ) : (
        <Text size="sm" c="dimmed">
          An owner can invite more people, or change your role.
        </Text>
      )}
    </Page>
  );
}
