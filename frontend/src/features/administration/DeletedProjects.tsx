import { Alert, Button, Modal, Stack, Table, Text } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";
import { Trash2 } from "lucide-react";
import { useState } from "react";
import { api, unwrap } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { projectName } from "../../shared/model/partNames";
import { countOf } from "../../shared/numbers/format";
import { DataTable } from "../../shared/ui/DataTable";
import { EmptyState } from "../../shared/ui/EmptyState";
import { Loaded } from "../../shared/ui/Loading";
import { Section } from "../../shared/ui/Page";
import { useAction } from "../../shared/ui/useAction";
import { usePaging } from "../../shared/ui/usePaging";
import { When } from "../../shared/ui/When";
import { FinalStep } from "./FinalStep";

type Deleted = Schemas["DeletedProject"];

const DELETED = ["deleted-projects"];

function PurgeDialog({ project, onClose }: { project: Deleted; onClose: () => void }) {
  const { id, issued_reports, is_library } = project;
  const params = { path: { project_id: id }, query: { issued_reports } };
  const purge = useAction(() => api.DELETE("/api/v1/deleted-projects/{project_id}/", { params }), {
    refresh: DELETED,
    quiet: true,
  });
  return (
    <Modal opened title={`Purge this ${is_library ? "library" : "project"}?`} size="lg" onClose={onClose}>
      <Stack gap="sm">
        <Text size="sm" className="ht-user-text">
          “{projectName(project)}” will be gone for good, with its history, comments
          {is_library
            ? " and entries. Leaves keep the numbers that they took from it"
            : ", results and reviews"}
          . Its entries in the audit log stay, and earlier backups still hold it.
        </Text>
        {issued_reports > 0 ? (
          <Alert color="red" title={`This destroys ${countOf(issued_reports, "issued report")}`}>
            Nobody will be able to download them again. Copies that were downloaded can still be verified, and
            the audit log keeps each fingerprint. If they must be kept, have an owner bring the project back
            and download them first.
          </Alert>
        ) : (
          !is_library && <Text size="sm">It has no issued report.</Text>
        )}
        <FinalStep
          word="purge"
          action="Purge for good"
          request={purge}
          onConfirm={() => purge.mutate(undefined, { onSuccess: onClose })}
        />
      </Stack>
    </Modal>
  );
}

function DeletedList({ projects }: { projects: Deleted[] }) {
  const [chosen, choose] = useState<Deleted>();
  const { shown, controls } = usePaging(projects, 20, ({ name }) => name);
  return (
    <>
      {projects.length === 0 && <EmptyState icon={Trash2} title="No project is deleted" />}
      {controls}
      <DataTable
        label="Deleted projects"
        columns={["Project", "Owners", ["Deleted", 170], ["Issued reports", 110]]}
        actions
      >
        {shown.map((project) => (
          <Table.Tr key={project.id}>
            <Table.Td className="ht-user-text">
              {projectName(project)}
              {project.is_library && " (library)"}
            </Table.Td>
            <Table.Td className="ht-user-text">{project.owners.map(({ name }) => name).join(", ")}</Table.Td>
            <Table.Td>
              <When time={project.deleted} />
            </Table.Td>
            <Table.Td>{project.issued_reports}</Table.Td>
            <Table.Td>
              <Button
                variant="subtle"
                color="red"
                size="compact-sm"
                aria-label={`Purge ${projectName(project)}`}
                onClick={() => choose(project)}
              >
                Purge…
              </Button>
            </Table.Td>
          </Table.Tr>
        ))}
      </DataTable>
      {chosen && <PurgeDialog project={chosen} onClose={() => choose(undefined)} />}
    </>
  );
}

export function DeletedProjects() {
  const query = useQuery({ queryKey: DELETED, queryFn: () => unwrap(api.GET("/api/v1/deleted-projects/")) });
  return (
    <Section title="Deleted projects" description="An owner can bring one back until it is purged.">
      <Loaded query={query}>{(projects) => <DeletedList projects={projects} />}</Loaded>
    </Section>
  );
}
