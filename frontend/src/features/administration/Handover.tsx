import { Button, Checkbox, Group, Select, Stack, Text } from "@mantine/core";
import { useState } from "react";
import { api } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { USERS, useUsers } from "../../shared/api/users";
import { projectName } from "../../shared/model/partNames";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { useAction } from "../../shared/ui/useAction";
import { accountChoices } from "./accountNames";

function describe({ is_library, is_deleted, other_owners }: Schemas["OwnedProject"]): string {
  const owners = other_owners.map(({ name }) => name).join(", ");
  return [
    is_library && "Library",
    is_deleted && "Deleted",
    owners ? `Also owned by ${owners}` : "No other owner",
  ]
    .filter(Boolean)
    .join(" · ");
}

/** Those without another owner are ticked to begin with. */
export function Handover({ leaver: { account, owned } }: { leaver: Schemas["Leaver"] }) {
  const [ticks, setTicks] = useState<Record<string, boolean>>({});
  const [successor, setSuccessor] = useState<string | null>(null);
  const candidates = useUsers().data?.filter((each) => each.is_active && each.id !== account.id);
  const projects = owned.filter((each) => ticks[each.id] ?? !each.other_owners.length).map(({ id }) => id);
  const handOver = useAction(
    () =>
      api.POST("/api/v1/users/{user_id}/handover/", {
        params: { path: { user_id: account.id } },
        body: { to: Number(successor), projects },
      }),
    { refresh: USERS, quiet: true },
  );
  if (owned.length === 0) return <Text size="sm">They own no project or library.</Text>;
  return (
    <>
      <Stack gap="xs" mah={240} p={4} style={{ overflowY: "auto" }}>
        {owned.map((project) => (
          <Checkbox
            key={project.id}
            label={projectName(project)}
            description={describe(project)}
            classNames={{ label: "ht-user-text" }}
            checked={projects.includes(project.id)}
            onChange={(event) => setTicks({ ...ticks, [project.id]: event.currentTarget.checked })}
          />
        ))}
      </Stack>
      <Group align="flex-end" gap="xs">
        <Select
          label="New owner"
          description={account.is_active && "Shut the account out first."}
          data={accountChoices(candidates)}
          value={successor}
          onChange={setSuccessor}
          searchable
          limit={50}
          flex={1}
        />
        <Button
          disabled={account.is_active || !successor || projects.length === 0}
          loading={handOver.isPending}
          onClick={() => handOver.mutate()}
        >
          Hand over
        </Button>
      </Group>
      <ErrorNotice error={handOver.error} />
    </>
  );
}
