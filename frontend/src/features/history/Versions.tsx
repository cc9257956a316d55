import { ActionIcon, Anchor, Box, Group, Text } from "@mantine/core";
import { GitCompareArrows, Trash2 } from "lucide-react";
import { Link } from "react-router";
import { api } from "../../shared/api/client";
import { comparisonPath, revisionPath } from "../../shared/project/paths";
import { inProject } from "../../shared/project/remote";
import { liveKey } from "../../shared/project/useOpenProject";
import { useProject } from "../../shared/project/useProject";
import { confirm } from "../../shared/ui/confirm";
import { IconButton } from "../../shared/ui/IconButton";
import { Loaded } from "../../shared/ui/Loading";
import { NameDialog } from "../../shared/ui/NameDialog";
import { Section } from "../../shared/ui/Page";
import { useAction } from "../../shared/ui/useAction";
import { When } from "../../shared/ui/When";
import { useVersions } from "./historyQueries";

export function NameVersionDialog({ revision, onClose }: { revision: number; onClose: () => void }) {
  const id = useProject((state) => state.id);
  const create = useAction(
    (name: string) =>
      api.POST("/api/v1/projects/{project_id}/versions/", {
        params: inProject(id),
        body: { name, revision },
      }),
    { refresh: liveKey(id, "versions"), quiet: true },
  );
  return (
    <NameDialog
      title={`Name revision ${revision}`}
      label="Version name"
      placeholder="As sent for review"
      action="Save version"
      request={create}
      onName={(name) => create.mutate(name, { onSuccess: onClose })}
      onClose={onClose}
    />
  );
}

export function Versions() {
  const project_id = useProject((state) => state.id);
  const revision = useProject((state) => state.revision);
  const canEdit = useProject((state) => state.canEdit);
  const versions = useVersions();
  const remove = useAction(
    (version_id: number) =>
      api.DELETE("/api/v1/projects/{project_id}/versions/{version_id}/", {
        params: { path: { project_id, version_id } },
      }),
    { refresh: liveKey(project_id, "versions") },
  );
  const askToRemove = (id: number) =>
    confirm(
      { title: "Remove this name?", text: "The revision itself stays in the history.", action: "Remove" },
      () => remove.mutate(id),
    );

  return (
    <Section
      title="Named versions"
      description={
        versions.data?.length === 0 &&
        "Name a revision that you will want to find again, such as one that was sent for review."
      }
    >
      <Loaded query={versions}>
        {(listed) =>
          listed.map((version) => (
            <Group key={version.id} wrap="nowrap" align="flex-start" gap={4}>
              <Box flex={1} miw={0}>
                <Anchor
                  component={Link}
                  to={revisionPath(project_id, version.revision)}
                  title="Open read-only"
                  size="sm"
                  fw={600}
                  underline="hover"
                  className="ht-user-text"
                >
                  {version.name}
                </Anchor>
                <Text size="xs" c="dimmed">
                  Revision {version.revision}, named by {version.author.name}, <When time={version.created} />
                </Text>
              </Box>
              <ActionIcon
                component={Link}
                to={comparisonPath(project_id, version.revision, revision)}
                variant="subtle"
                color="gray"
                title="Compare with the latest"
                aria-label={`Compare ${version.name} with the latest`}
              >
                <GitCompareArrows size={16} />
              </ActionIcon>
              {canEdit && (
                <IconButton
                  icon={Trash2}
                  label={`Remove the name ${version.name}`}
                  onClick={() => askToRemove(version.id)}
                />
              )}
            </Group>
          ))
        }
      </Loaded>
    </Section>
  );
}
