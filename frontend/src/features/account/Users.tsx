import { Button, Checkbox, Group, Table, Text } from "@mantine/core";
import { modals } from "@mantine/modals";
import type { ComponentType } from "react";
import { useAccount } from "../../shared/api/account";
import { api } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { USERS, useUsers } from "../../shared/api/users";
import { confirm } from "../../shared/ui/confirm";
import { DataTable } from "../../shared/ui/DataTable";
import { Loaded } from "../../shared/ui/Loading";
import { Section } from "../../shared/ui/Page";
import { Secret } from "../../shared/ui/Secret";
import { useAction } from "../../shared/ui/useAction";
import { When } from "../../shared/ui/When";
import { useWaysIn } from "./waysIn";

type User = Schemas["ManagedAccount"];

interface UsersProps {
  /** Shown at the end of each row. */
  Actions?: ComponentType<{ user: User }>;
}

function ResetLink({ user }: { user: User }) {
  const { passwords } = useWaysIn();
  const params = { path: { user_id: user.id } };
  const reset = useAction(() => api.POST("/api/v1/users/{user_id}/reset-link/", { params }));

  function showLink({ path, expires }: Schemas["ResetLink"]) {
    const description = (
      <>
        Hand it to {user.name} in person or by a channel that you trust. It works once, until{" "}
        <When time={expires} />.
      </>
    );
    const label = passwords ? "Reset link" : "Link to this account";
    modals.open({
      title: passwords ? "Reset a password" : "Link an account to single sign-on",
      size: "lg",
      children: <Secret label={label} description={description} value={location.origin + path} />,
    });
  }

  return (
    <Button
      size="compact-sm"
      variant="subtle"
      disabled={!user.is_active}
      onClick={() => reset.mutate(undefined, { onSuccess: showLink })}
    >
      {passwords ? "Reset password" : "Link sign-on"}
    </Button>
  );
}

function ResetSecondFactor({ user }: { user: User }) {
  const params = { path: { user_id: user.id } };
  const reset = useAction(() => api.DELETE("/api/v1/users/{user_id}/second-factor/", { params }), {
    refresh: USERS,
  });
  const question = {
    title: "Reset this second factor?",
    text: `Make sure that it is ${user.name} who asks. Their codes stop working, and they are signed out everywhere.`,
    action: "Reset",
  };
  return (
    <Button
      size="compact-sm"
      variant="subtle"
      aria-label={`Reset the second factor of ${user.username}`}
      onClick={() => confirm(question, () => reset.mutate())}
    >
      Reset
    </Button>
  );
}

function UserRow({ user, Actions }: UsersProps & { user: User }) {
  const isMe = useAccount().id === user.id;
  const params = { path: { user_id: user.id } };
  const update = useAction(
    (body: Schemas["Rights"]) => api.PATCH("/api/v1/users/{user_id}/", { params, body }),
    { refresh: USERS },
  );

  function change(field: keyof Schemas["Rights"], isOn: boolean) {
    const apply = () => update.mutate({ [field]: isOn });
    if (isOn || field === "is_admin") return apply();
    const text = `${user.name} loses access at once. Their sessions and API tokens work again if you let them back in. To end those for good, use “Leaver…”.`;
    confirm({ title: "Suspend this account?", text, action: "Suspend" }, apply);
  }

  const right = (field: keyof Schemas["Rights"], label: string) => (
    <Table.Td>
      <Checkbox
        aria-label={`${label}: ${user.username}`}
        checked={(update.isPending ? update.variables[field] : null) ?? user[field]}
        disabled={isMe || user.is_erased}
        onChange={(event) => change(field, event.currentTarget.checked)}
      />
    </Table.Td>
  );

  return (
    <Table.Tr>
      <Table.Td className="ht-user-text">
        {user.username}
        {user.is_linked && (
          <Text size="xs" c="dimmed" w="max-content">
            Single sign-on
          </Text>
        )}
      </Table.Td>
      <Table.Td className="ht-user-text">
        {user.name}
        <Text size="xs" c="dimmed">
          {user.email}
        </Text>
      </Table.Td>
      {right("is_admin", "Administrator")}
      {right("is_active", "May sign in")}
      <Table.Td>
        <Group gap={4} wrap="nowrap">
          {user.has_second_factor ? "On" : "Off"}
          {user.has_second_factor && !isMe && <ResetSecondFactor user={user} />}
        </Group>
      </Table.Td>
      <Table.Td>
        <Group gap={0} wrap="nowrap" w="max-content">
          <ResetLink user={user} />
          {Actions && <Actions user={user} />}
        </Group>
      </Table.Td>
    </Table.Tr>
  );
}

export function Users({ Actions }: UsersProps) {
  return (
    <Section
      title="Accounts"
      description="New people join by invitation: open a project, and go to Review → Members."
    >
      <Loaded query={useUsers()}>
        {(listed) => (
          <DataTable
            label="Accounts"
            columns={["User name", "Full name", "Administrator", "May sign in", "Second factor"]}
            actions
          >
            {listed.map((user) => (
              <UserRow key={user.id} user={user} Actions={Actions} />
            ))}
          </DataTable>
        )}
      </Loaded>
    </Section>
  );
}
