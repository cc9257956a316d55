import { Button, Group, NativeSelect } from "@mantine/core";
import { ArrowLeftRight, History } from "lucide-react";
import { useSearchParams } from "react-router";
import { useProject } from "../../shared/project/useProject";
import { IconButton } from "../../shared/ui/IconButton";
import { NumberField } from "../../shared/ui/NumberField";
import { Page } from "../../shared/ui/Page";
import { useVersions } from "./historyQueries";
import { RevisionChanges } from "./RevisionChanges";
import { useRestore } from "./useRestore";

function RevisionPicker({
  label,
  value,
  onPick,
}: {
  label: string;
  value: number;
  onPick: (revision: number) => void;
}) {
  const latest = useProject((state) => state.revision);
  const versions = useVersions().data ?? [];
  const names = new Map([
    [latest, "The latest"],
    [1, "The first"],
    ...versions.map(({ revision, name }) => [revision, name] as const),
  ]);
  const options = [...names]
    .sort(([a], [b]) => b - a)
    .map(([revision, name]) => ({ value: String(revision), label: name }));
  return (
    <Group gap={4} align="flex-start" wrap="nowrap">
      <NumberField
        label={`${label} revision`}
        w={110}
        integer
        min={1}
        max={latest}
        value={value}
        onCommit={onPick}
      />
      <NativeSelect
        label={`${label} version`}
        w={220}
        data={[{ value: "", label: "Unnamed", disabled: true }, ...options]}
        value={names.has(value) ? String(value) : ""}
        onChange={(event) => onPick(Number(event.currentTarget.value))}
      />
    </Group>
  );
}

export default function ComparisonPage() {
  const latest = useProject((state) => state.revision);
  const canEdit = useProject((state) => state.canEdit);
  const askToRestore = useRestore();
  const [search, setSearch] = useSearchParams();
  const read = (name: string, fallback: number) =>
    Math.min(Math.max(Number.parseInt(search.get(name) ?? "", 10) || fallback, 1), latest);
  const [from, to] = [read("from", 1), read("to", latest)];
  const show = (start: number, end: number) =>
    setSearch({ from: String(start), to: String(end) }, { replace: true });

  return (
    <Page
      wide
      title="Compare revisions"
      actions={
        canEdit &&
        from < latest && (
          <Button variant="default" leftSection={<History size={16} />} onClick={() => askToRestore(from)}>
            Restore revision {from}
          </Button>
        )
      }
    >
      <Group align="flex-start" gap="sm" mt={-8}>
        <RevisionPicker label="From" value={from} onPick={(start) => show(start, to)} />
        <IconButton icon={ArrowLeftRight} label="Swap the two" mt={28} onClick={() => show(to, from)} />
        <RevisionPicker label="To" value={to} onPick={(end) => show(from, end)} />
      </Group>
      <RevisionChanges from={from} to={to} />
    </Page>
  );
}
