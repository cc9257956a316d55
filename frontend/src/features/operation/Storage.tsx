import { Table, Text } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";
import { api, unwrap } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { projectName } from "../../shared/model/partNames";
import { formatCount } from "../../shared/numbers/format";
import { DataTable } from "../../shared/ui/DataTable";
import { Loaded } from "../../shared/ui/Loading";
import { Section } from "../../shared/ui/Page";

const UNITS = ["kB", "MB", "GB", "TB"];

function formatBytes(bytes: number): string {
  if (!bytes) return "none";
  const power = Math.min(Math.max(Math.floor(Math.log10(bytes) / 3), 1), UNITS.length);
  const size = Math.max(bytes / 1000 ** power, 0.1);
  return `${size.toFixed(size < 10 ? 1 : 0)} ${UNITS[power - 1]}`;
}

function ShareCells({ shares: { history = 0, runs = 0, reviews = 0 } }: { shares: Schemas["Shares"] }) {
  return Object.entries({ history, runs, reviews }).map(([share, bytes]) => (
    <Table.Td key={share} className="ht-figure">
      {formatBytes(bytes)}
    </Table.Td>
  ));
}

export function Storage() {
  const query = useQuery({
    queryKey: ["server", "storage"],
    queryFn: () => unwrap(api.GET("/api/v1/server/storage/")),
    staleTime: 60_000,
  });
  return (
    <Section
      title="Storage"
      description="The projects that take most room. Their sizes leave out the model itself and the database's indexes."
    >
      <Loaded query={query}>
        {({ database, size, free, shares, largest }) => (
          <>
            <Text size="sm">
              The {database} database takes <b>{formatBytes(size)}</b>. The disk of the web server's data
              folder has <b>{formatBytes(free)}</b> free.
            </Text>
            <DataTable label="Storage" columns={["Project", "Revisions", "History", "Runs", "Reviews"]}>
              {[
                ...largest.map((project) => (
                  <Table.Tr key={project.id}>
                    <Table.Td className="ht-user-text">
                      {projectName(project)}
                      {project.is_deleted && " (deleted)"}
                    </Table.Td>
                    <Table.Td className="ht-figure">{formatCount(project.revisions)}</Table.Td>
                    <ShareCells shares={project.shares} />
                  </Table.Tr>
                )),
                <Table.Tr key="all" fw={600}>
                  <Table.Td colSpan={2}>All projects</Table.Td>
                  <ShareCells shares={shares} />
                </Table.Tr>,
              ]}
            </DataTable>
          </>
        )}
      </Loaded>
    </Section>
  );
}
