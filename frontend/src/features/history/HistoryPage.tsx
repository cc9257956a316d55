import { ActionIcon, Anchor, Badge, Button, Grid, Group, Menu, Stack, Table, Text } from "@mantine/core";
import { Ellipsis, Eye, GitCompareArrows, History, Tag } from "lucide-react";
import { useState } from "react";
import { Link, useSearchParams } from "react-router";
import type { Schemas } from "../../shared/api/types";
import { EventPicker } from "../../shared/editing/EventPicker";
import { comparisonPath, revisionPath } from "../../shared/project/paths";
import { useProject } from "../../shared/project/useProject";
import { DataTable } from "../../shared/ui/DataTable";
import { Loaded } from "../../shared/ui/Loading";
import { Page } from "../../shared/ui/Page";
import { PersonAvatar } from "../../shared/ui/PersonAvatar";
import { When } from "../../shared/ui/When";
import { useHistory } from "./historyQueries";
import { useRestore } from "./useRestore";
import { NameVersionDialog, Versions } from "./Versions";

function Entry({ entry, onName }: { entry: Schemas["HistoryEntry"]; onName: (revision: number) => void }) {
  const id = useProject((state) => state.id);
  const latest = useProject((state) => state.revision);
  const canEdit = useProject((state) => state.canEdit);
  const askToRestore = useRestore();
  const { revision, author } = entry;
  return (
    <Table.Tr>
      <Table.Td>
        <Anchor
          component={Link}
          to={revisionPath(id, revision)}
          inherit
          aria-label={`Open revision ${revision}`}
        >
          {revision}
        </Anchor>
      </Table.Td>
      <Table.Td>
        {revision > 1 ? (
          <Anchor
            component={Link}
            to={comparisonPath(id, revision - 1, revision)}
            size="sm"
            c="inherit"
            underline="hover"
            title="Show this change"
            className="ht-user-text"
          >
            {entry.summary}
          </Anchor>
        ) : (
          <span className="ht-user-text">{entry.summary}</span>
        )}
        {entry.versions.map((name) => (
          <Badge key={name} ml={6} maw={240} leftSection={<Tag size={11} />}>
            {name}
          </Badge>
        ))}
      </Table.Td>
      <Table.Td>
        <Group gap={8} wrap="nowrap">
          <PersonAvatar person={author} aria-hidden />
          <div>
            <Text size="xs" fw={500} truncate maw={130}>
              {author.name}
            </Text>
            <Text size="xs" c="dimmed">
              <When time={entry.time} />
            </Text>
          </div>
        </Group>
      </Table.Td>
      <Table.Td>
        <Menu position="bottom-end">
          <Menu.Target>
            <ActionIcon variant="subtle" color="gray" aria-label={`Revision ${revision}`}>
              <Ellipsis size={16} />
            </ActionIcon>
          </Menu.Target>
          <Menu.Dropdown>
            <Menu.Item component={Link} to={revisionPath(id, revision)} leftSection={<Eye size={16} />}>
              Open read-only
            </Menu.Item>
            <Menu.Item
              component={Link}
              to={comparisonPath(id, revision, latest)}
              leftSection={<GitCompareArrows size={16} />}
            >
              Compare with the latest
            </Menu.Item>
            {canEdit && (
              <Menu.Item leftSection={<Tag size={16} />} onClick={() => onName(revision)}>
                Name this version
              </Menu.Item>
            )}
            {canEdit && revision < latest && (
              <Menu.Item leftSection={<History size={16} />} onClick={() => askToRestore(revision)}>
                Restore
              </Menu.Item>
            )}
          </Menu.Dropdown>
        </Menu>
      </Table.Td>
    </Table.Tr>
  );
}

export default function HistoryPage() {
  const id = useProject((state) => state.id);
  const revision = useProject((state) => state.revision);
  const canEdit = useProject((state) => state.canEdit);
  const [search, setSearch] = useSearchParams();
  const event = search.get("event");
  const history = useHistory(event);
  const [naming, setNaming] = useState<number>();

  return (
    <Page
      title="History"
      description="Every change, by whom and when. Nothing is ever removed from it."
      actions={
        <>
          <Button
            component={Link}
            to={comparisonPath(id, Math.max(1, revision - 1), revision)}
            variant="default"
            leftSection={<GitCompareArrows size={16} />}
          >
            Compare revisions
          </Button>
          {canEdit && (
            <Button leftSection={<Tag size={16} />} onClick={() => setNaming(revision)}>
              Name this version
            </Button>
          )}
        </>
      }
    >
      <Grid>
        <Grid.Col span={{ base: 12, md: 9 }}>
          <Stack className="ht-panel" p="xs" gap="xs">
            <EventPicker
              aria-label="Only the changes to an event"
              placeholder="Only the changes to an event"
              maw={360}
              value={event}
              onPick={(picked) => setSearch({ event: picked })}
              clearable
              onClear={() => setSearch({})}
            />
            <Loaded query={history}>
              {(entries) => (
                <DataTable label="Changes" columns={[["Revision", 70], "Change", ["By", 180]]} actions>
                  {entries.map((entry) => (
                    <Entry key={entry.revision} entry={entry} onName={setNaming} />
                  ))}
                </DataTable>
              )}
            </Loaded>
            {history.data?.length === 0 && (
              <Text size="sm" c="dimmed" p="xs">
                This event is as it was when the project began.
              </Text>
            )}
            {history.hasNextPage && (
              <Button
                variant="subtle"
                loading={history.isFetchingNextPage}
                onClick={() => history.fetchNextPage()}
              >
                Show older changes
              </Button>
            )}
          </Stack>
        </Grid.Col>
        <Grid.Col span={{ base: 12, md: 3 }}>
          <Versions />
        </Grid.Col>
      </Grid>
      {naming !== undefined && <NameVersionDialog revision={naming} onClose={() => setNaming(undefined)} />}
    </Page>
  );
}
