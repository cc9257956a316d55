import { Button, Progress, Table, Text, Title } from "@mantine/core";
import { api } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { capitalized, projectName } from "../../shared/model/partNames";
import { describePlace } from "../../shared/runs/placeInLine";
import { confirm } from "../../shared/ui/confirm";
import { DataTable } from "../../shared/ui/DataTable";
import { useAction } from "../../shared/ui/useAction";
import { When } from "../../shared/ui/When";

type Job = Schemas["JobEntry"];

export const WORK = ["server", "work"];

export function JobTable({ title, note, jobs }: { title: string; note: string; jobs: Job[] }) {
  return (
    <div>
      <Title order={3} size="sm">
        {title}
        <Text span inherit fw={400} c="dimmed">
          {" "}
          · {note}
        </Text>
      </Title>
      <DataTable label={title} columns={[["Work", "30%"], "Asked by", ["State", "30%"]]} actions>
        {jobs.map((job) => (
          <JobRow key={job.id} job={job} />
        ))}
      </DataTable>
    </div>
  );
}

function JobRow({ job }: { job: Job }) {
  const project = projectName({ name: job.project });
  const params = { path: { run_id: job.id } };
  const cancel = useAction(() => api.POST("/api/v1/server/runs/{run_id}/cancel/", { params }), {
    refresh: WORK,
  });
  const question = {
    title: "Stop this run?",
    text: `What the run of ${job.author.name} in “${project}” has computed so far is lost. They see that an administrator cancelled it, and can start it again.`,
    action: "Stop the run",
    refusal: "Let it run",
  };
  return (
    <Table.Tr>
      <Table.Td className="ht-user-text">
        {project}
        <Text size="xs" c="dimmed">
          {job.automatic ? "Automatic run" : job.kind}
          {job.analyses.length > 0 && `: ${job.analyses.join(", ")}`}
        </Text>
      </Table.Td>
      <Table.Td className="ht-user-text">
        {job.author.name}
        <Text size="xs" c="dimmed">
          <When time={job.created} />
        </Text>
      </Table.Td>
      <Table.Td className="ht-user-text">
        <State job={job} />
      </Table.Td>
      <Table.Td>
        {job.is_run && !job.failure && (
          <Button
            variant="default"
            size="xs"
            aria-label={`Cancel the run of ${job.author.name} in ${project}`}
            loading={cancel.isPending}
            onClick={() => confirm(question, () => cancel.mutate())}
          >
            Cancel
          </Button>
        )}
      </Table.Td>
    </Table.Tr>
  );
}

function State({ job: { failure, place, worker, progress } }: { job: Job }) {
  if (failure) {
    return (
      <Text size="xs" c="red">
        {failure}
      </Text>
    );
  }
  if (place) return capitalized(describePlace(place));
  return (
    <>
      Running on {worker}
      {progress !== null && (
        <Progress aria-label="Progress of its current stage" size="sm" mt={4} value={progress * 100} />
      )}
    </>
  );
}
