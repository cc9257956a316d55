import { Anchor, Badge, Box, Button, Group, Table, Text } from "@mantine/core";
import { useDisclosure } from "@mantine/hooks";
import { Plus, Trash2, Upload } from "lucide-react";
import type { ComponentType, ReactNode } from "react";
import { Link, useNavigate } from "react-router";
import { api } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { capitalized, projectName } from "../../shared/model/partNames";
import { countOf } from "../../shared/numbers/format";
import { projectPath } from "../../shared/project/paths";
import { PROJECTS, useProjectDeletion, useProjects } from "../../shared/project/projectList";
import { inProject } from "../../shared/project/remote";
import { DataTable } from "../../shared/ui/DataTable";
import { IconButton } from "../../shared/ui/IconButton";
import { Loaded } from "../../shared/ui/Loading";
import { NameDialog } from "../../shared/ui/NameDialog";
import { Page, Section } from "../../shared/ui/Page";
import { useAction } from "../../shared/ui/useAction";
import { usePaging } from "../../shared/ui/usePaging";
import { When } from "../../shared/ui/When";
import { Examples } from "./Examples";

function NewProject() {
  const [opened, { open, close }] = useDisclosure();
  const navigate = useNavigate();
  const create = useAction((name: string) => api.POST("/api/v1/projects/", { body: { name } }), {
    quiet: true,
  });
  return (
    <>
      <Button leftSection={<Plus size={16} />} onClick={open}>
        New project
      </Button>
      {opened && (
        <NameDialog
          title="New project"
          label="Project name"
          placeholder="The plant, mine or structure"
          action="Create project"
          request={create}
          onName={(name) =>
            create.mutate(name, { onSuccess: ({ id }) => navigate(`${projectPath(id)}/trees`) })
          }
          onClose={close}
        />
      )}
    </>
  );
}

interface StartProps {
  /** Stands above the projects. */
  news?: ReactNode;
  /** Says beside a project's name whether it is approved. */
  Standing: ComponentType<{ project: Schemas["ProjectSummary"] }>;
  /** Stands below the examples. */
  children?: ReactNode;
}

function ProjectList({ projects, Standing }: { projects: Schemas["ProjectSummary"][] } & StartProps) {
  const askToDelete = useProjectDeletion();
  const { shown, controls } = usePaging(projects, 15, (each) => `${each.name} ${each.description}`);
  if (projects.length === 0) return null;
  return (
    <Box className="ht-panel" p="xs">
      {controls}
      <DataTable
        label="Projects"
        columns={["Project", ["Size", 210], ["Your role", 100], ["Last change", 170]]}
        actions
      >
        {shown.map((project) => (
          <Table.Tr key={project.id}>
            <Table.Td>
              <Group gap="xs" style={{ rowGap: 2 }}>
                <Anchor
                  component={Link}
                  to={projectPath(project.id)}
                  fw={600}
                  size="sm"
                  underline="hover"
                  className="ht-user-text"
                >
                  {projectName(project)}
                </Anchor>
                <Standing project={project} />
              </Group>
              <Text size="xs" c="dimmed" lineClamp={1} style={{ overflowWrap: "anywhere" }}>
                {project.description}
              </Text>
            </Table.Td>
            <Table.Td>
              {countOf(project.tree_count, "tree")}, {countOf(project.event_count, "event")}
            </Table.Td>
            <Table.Td>
              <Badge color="gray">{capitalized(project.role)}</Badge>
            </Table.Td>
            <Table.Td>
              <When time={project.modified} />
            </Table.Td>
            <Table.Td>
              {project.role === "owner" && (
                <IconButton
                  icon={Trash2}
                  label={`Delete ${projectName(project)}`}
                  hint="Delete"
                  onClick={() => askToDelete(project)}
                />
              )}
            </Table.Td>
          </Table.Tr>
        ))}
      </DataTable>
    </Box>
  );
}

function DeletedProjects() {
  const { data: projects = [] } = useProjects(true);
  const bringBack = useAction(
    (id: string) => api.POST("/api/v1/projects/{project_id}/undelete/", { params: inProject(id) }),
    { refresh: PROJECTS },
  );
  if (projects.length === 0) return null;
  return (
    <Section title="Deleted projects" description="One comes back with its members, history and comments.">
      <DataTable label="Deleted projects" columns={["Project", ["Deleted", 170]]} actions>
        {projects.map((project) => (
          <Table.Tr key={project.id}>
            <Table.Td className="ht-user-text">{projectName(project)}</Table.Td>
            <Table.Td>{project.deleted && <When time={project.deleted} />}</Table.Td>
            <Table.Td>
              <Button variant="subtle" size="compact-sm" onClick={() => bringBack.mutate(project.id)}>
                Bring back
              </Button>
            </Table.Td>
          </Table.Tr>
        ))}
      </DataTable>
    </Section>
  );
}

export default function StartPage({ news, Standing, children }: StartProps) {
  const projects = useProjects(false);
  return (
    <Page
      title="Projects"
      description={
        projects.data?.length === 0 &&
        "You have none yet. Open an example, upload an Open-PSA file or a spreadsheet, or start afresh."
      }
      actions={
        <>
          <Button component={Link} to="/import" variant="default" leftSection={<Upload size={16} />}>
            Upload a file
          </Button>
          <NewProject />
        </>
      }
    >
      <Loaded query={projects}>
        {(listed) => (
          <>
            {news}
            <ProjectList projects={listed} Standing={Standing} />
            <Examples />
            {children}
            <DeletedProjects />
          </>
        )}
      </Loaded>
    </Page>
  );
}
