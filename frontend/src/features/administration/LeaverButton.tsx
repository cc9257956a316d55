import { Box, Button, Divider, Modal, Stack, Text, Title } from "@mantine/core";
import { useDisclosure } from "@mantine/hooks";
import { useQuery } from "@tanstack/react-query";
import { type Account, useAccount } from "../../shared/api/account";
import { api, unwrap } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { USERS } from "../../shared/api/users";
import { Loaded } from "../../shared/ui/Loading";
import { useAction } from "../../shared/ui/useAction";
import { fullName } from "./accountNames";
import { FinalStep } from "./FinalStep";
import { Handover } from "./Handover";

type Leaver = Schemas["Leaver"];

const ofUser = (user_id: number) => ({ path: { user_id } });

function ShutOut({ account, is_shut_out }: Leaver) {
  const shutOut = useAction(
    () => api.POST("/api/v1/users/{user_id}/shut-out/", { params: ofUser(account.id) }),
    { refresh: USERS },
  );
  if (is_shut_out) return <Text size="sm">The account is shut out.</Text>;
  return (
    <>
      <Text size="sm">
        {!account.is_active && "So far the account is only suspended. "}
        Their sessions and open pages end at once. Their tokens and invitations are deleted, and their runs
        are cancelled. You can let them in again.
      </Text>
      <Box>
        <Button color="red" loading={shutOut.isPending} onClick={() => shutOut.mutate()}>
          Shut out now
        </Button>
      </Box>
    </>
  );
}

function Erasure({ account, owned, is_erased }: Leaver) {
  const erase = useAction(
    () => api.POST("/api/v1/users/{user_id}/erasure/", { params: ofUser(account.id) }),
    {
      refresh: USERS,
      quiet: true,
    },
  );
  if (is_erased) return <Text size="sm">Their personal details are erased.</Text>;
  return (
    <>
      <Text size="sm">
        Their name, user name, mail address and network addresses go for good, and they leave all projects.
        Their edits, comments and decisions stay, under a number. <b>Issued reports keep their name</b>, and
        so do earlier backups, and texts into which someone typed it without an @.
      </Text>
      {account.is_active || owned.some((project) => project.other_owners.length === 0) ? (
        <Text size="sm" c="dimmed">
          First shut the account out, and hand over what has no other owner.
        </Text>
      ) : (
        <FinalStep word="erase" action="Erase for good" request={erase} onConfirm={erase.mutate} />
      )}
    </>
  );
}

function Steps({ id }: { id: number }) {
  const query = useQuery({
    queryKey: [...USERS, id, "leaver"],
    queryFn: () => unwrap(api.GET("/api/v1/users/{user_id}/handover/", { params: ofUser(id) })),
    gcTime: 0,
  });
  const heading = (text: string) => (
    <Title order={3} fz="sm">
      {text}
    </Title>
  );
  return (
    <Loaded query={query}>
      {(leaver) => (
        <Stack gap="xs">
          {heading("1. Shut out")}
          <ShutOut {...leaver} />
          <Divider />
          {heading("2. Hand over")}
          <Handover leaver={leaver} />
          <Divider />
          {heading("3. Erase, if need be")}
          <Erasure {...leaver} />
        </Stack>
      )}
    </Loaded>
  );
}

/** For a row of the table of accounts. */
export function LeaverButton({ user }: { user: Account }) {
  const [opened, { open, close }] = useDisclosure();
  return (
    <>
      <Button
        size="compact-sm"
        variant="subtle"
        aria-label={`Leaver: ${user.username}`}
        disabled={useAccount().id === user.id}
        onClick={open}
      >
        Leaver…
      </Button>
      {opened && (
        <Modal opened title={`Leaver: ${fullName(user)}`} size="lg" onClose={close}>
          <Steps id={user.id} />
        </Modal>
      )}
    </>
  );
}
