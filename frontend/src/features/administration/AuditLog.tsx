import { Button, Group, Select, Table, Text, TextInput } from "@mantine/core";
import { useDebouncedValue, useSetState } from "@mantine/hooks";
import { keepPreviousData, useInfiniteQuery, useMutation } from "@tanstack/react-query";
import { Download, ScrollText } from "lucide-react";
import { api, unwrap } from "../../shared/api/client";
import { download } from "../../shared/api/download";
import type { Schemas } from "../../shared/api/types";
import { useUsers } from "../../shared/api/users";
import { Choice } from "../../shared/ui/Choice";
import { DataTable } from "../../shared/ui/DataTable";
import { EmptyState } from "../../shared/ui/EmptyState";
import { Loaded } from "../../shared/ui/Loading";
import { notifyError } from "../../shared/ui/notify";
import { Section } from "../../shared/ui/Page";
import { ShowMore } from "../../shared/ui/ShowMore";
import { When } from "../../shared/ui/When";
import { accountChoices, fullName } from "./accountNames";

type Entry = Schemas["AuditEntry"];

const KINDS: Record<Entry["kind"] | "", string> = {
  "": "All",
  "sign-in": "Sign-ins",
  token: "Tokens",
  account: "Accounts",
  role: "Roles",
  export: "Exports",
  deletion: "Deletions",
  approval: "Approvals",
  administration: "Administrators' acts",
};

/** The start of a day on this browser's clock, by which the entries are shown too. */
function startOf(day: string, later = 0): string | undefined {
  if (!/^[12]\d{3}-\d\d-\d\d$/.test(day)) return undefined;
  const date = new Date(`${day}T00:00`);
  date.setDate(date.getDate() + later);
  return date.toISOString();
}

function Cell({ children, below }: { children: string; below: (string | false | null)[] }) {
  return (
    <Table.Td className="ht-user-text">
      {children}
      <Text size="xs" c="dimmed">
        {below.filter(Boolean).join(" · ")}
      </Text>
    </Table.Td>
  );
}

function EntryRow({ entry }: { entry: Entry }) {
  const { actor, person } = entry;
  return (
    <Table.Tr>
      <Table.Td>
        <When time={entry.time} />
      </Table.Td>
      <Cell below={[entry.address, entry.by_token && "by token"]}>
        {actor ? fullName(actor) : entry.address || entry.kind === "sign-in" ? "Not signed in" : "The server"}
      </Cell>
      <Cell below={[entry.detail, entry.note]}>{entry.wording}</Cell>
      <Table.Td className="ht-user-text">{person && fullName(person)}</Table.Td>
      <Table.Td className="ht-user-text" title={entry.project ?? undefined}>
        {entry.project_name}
      </Table.Td>
    </Table.Tr>
  );
}

export function AuditLog() {
  const [form, set] = useSetState({
    kind: "" as keyof typeof KINDS,
    user: "",
    project: "",
    from: "",
    to: "",
  });
  const [project] = useDebouncedValue(form.project, 300);
  const filter = {
    kind: form.kind || undefined,
    user: Number(form.user) || undefined,
    project: project || undefined,
    since: startOf(form.from),
    until: startOf(form.to, 1),
  };
  const query = useInfiniteQuery({
    queryKey: ["audit", filter],
    queryFn: ({ pageParam: before }) =>
      unwrap(api.GET("/api/v1/audit/", { params: { query: { ...filter, before } } })),
    initialPageParam: undefined as number | undefined,
    getNextPageParam: (page) => page.next,
    select: ({ pages }) => pages.flatMap((page) => page.entries),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const given = Object.entries(filter).flatMap(([name, value]) => (value ? [[name, String(value)]] : []));
  const save = useMutation({
    mutationFn: () => download(`/api/v1/audit.csv?${new URLSearchParams(given)}`),
    onSuccess: () => query.refetch(),
    onError: (error) => notifyError(error),
  });
  const typed = (field: "project" | "from" | "to") => ({
    value: form[field],
    onChange: ({ currentTarget }: { currentTarget: HTMLInputElement }) =>
      set({ [field]: currentTarget.value }),
  });

  return (
    <Section
      title="Audit log"
      description="Entries cannot be changed or deleted. Edits of a model are in its project's history."
      actions={
        <Button
          variant="default"
          leftSection={<Download size={16} />}
          loading={save.isPending}
          onClick={() => save.mutate()}
        >
          Download as CSV
        </Button>
      }
    >
      <Group gap="xs">
        <Choice label="Kind" options={KINDS} value={form.kind} onChoose={(kind) => set({ kind })} w={180} />
        <Select
          label="Person"
          placeholder="Anyone"
          data={accountChoices(useUsers().data)}
          value={form.user || null}
          onChange={(user) => set({ user: user ?? "" })}
          searchable
          clearable
          limit={50}
          w={200}
        />
        <TextInput
          label="Project"
          placeholder="Part of its name"
          maxLength={200}
          w={180}
          {...typed("project")}
        />
        <Group gap="xs" wrap="nowrap">
          <TextInput label="From" type="date" {...typed("from")} />
          <TextInput label="To" type="date" {...typed("to")} />
        </Group>
      </Group>
      <Loaded query={query}>
        {(entries) => (
          <>
            {entries.length === 0 && <EmptyState icon={ScrollText} title="No entry matches" />}
            <DataTable
              label="Audit log"
              columns={[["Time", 150], ["Who", "20%"], "What", ["Concerning", "17%"], ["Project", "19%"]]}
              alignTop
            >
              {entries.map((entry) => (
                <EntryRow key={entry.id} entry={entry} />
              ))}
            </DataTable>
            <ShowMore query={query} />
          </>
        )}
      </Loaded>
    </Section>
  );
}
