import { Alert, Table } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";
import { ListChecks } from "lucide-react";
import { api, unwrap } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { capitalized } from "../../shared/model/partNames";
import { DataTable } from "../../shared/ui/DataTable";
import { EmptyState } from "../../shared/ui/EmptyState";
import { Loaded } from "../../shared/ui/Loading";
import { Section } from "../../shared/ui/Page";
import { JobTable, WORK } from "./JobTable";
import { Storage } from "./Storage";

type Work = Schemas["Work"];

/** The administrators' view of runs, workers and storage. */
export function Operation() {
  const query = useQuery({
    queryKey: WORK,
    queryFn: () => unwrap(api.GET("/api/v1/server/work/")),
    refetchInterval: 2000,
  });
  return (
    <>
      <Loaded query={query}>
        {(work) => (
          <>
            <Jobs work={work} />
            <Workers work={work} />
          </>
        )}
      </Loaded>
      <Storage />
    </>
  );
}

function Jobs({ work: { queues, failures } }: { work: Work }) {
  const busy = queues.filter(({ jobs }) => jobs.length > 0);
  return (
    <Section
      title="Runs"
      description="Those of all projects. People take turns: whoever has least running goes first."
    >
      {busy.length === 0 && <EmptyState icon={ListChecks} title="Nothing is running or waiting" />}
      {busy.map(({ name, running, waiting, jobs }) => (
        <JobTable
          key={name}
          title={`${capitalized(name)} queue`}
          note={`${running} running, ${waiting} waiting${running + waiting > jobs.length ? `; the first ${jobs.length} are shown` : ""}`}
          jobs={jobs}
        />
      ))}
      {failures.length > 0 && (
        <JobTable title="Latest failures" note="those that were not the model's fault" jobs={failures} />
      )}
    </Section>
  );
}

function Workers({ work: { queues, workers } }: { work: Work }) {
  const unserved = queues.filter(({ name }) => !workers?.some((worker) => worker.queues.includes(name)));
  return (
    <Section
      title="Workers"
      description="Any job may take a place. The reserve is for people who have nothing running."
    >
      {!workers && <Alert color="red">Redis does not answer. No job starts until it is back.</Alert>}
      {workers &&
        unserved.map(({ name }) => (
          <Alert key={name} color="red">
            No worker serves the {name} queue. Its jobs wait until one does.
          </Alert>
        ))}
      <DataTable
        label="Workers"
        columns={["Machine and process", "Queue", "Running", "Places", "Reserve", "Version"]}
      >
        {(workers ?? []).map((worker) => (
          <Table.Tr key={worker.name}>
            <Table.Td className="ht-user-text">{worker.name}</Table.Td>
            <Table.Td>{capitalized(worker.queues.join(", "))}</Table.Td>
            <Table.Td>{worker.running}</Table.Td>
            <Table.Td>{worker.places}</Table.Td>
            <Table.Td>{worker.reserve}</Table.Td>
            <Table.Td>{worker.version}</Table.Td>
          </Table.Tr>
        ))}
      </DataTable>
    </Section>
  );
}
