import { Anchor, Badge, Button, Group, Progress, Stack, Table, Text } from "@mantine/core";
import { Pin, PinOff } from "lucide-react";
import { Link } from "react-router";
import { useAccount } from "../../shared/api/account";
import { api } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { capitalized } from "../../shared/model/partNames";
import { dashboardPath, treeOf } from "../../shared/project/paths";
import { useProject } from "../../shared/project/useProject";
import { cancelRun } from "../../shared/report/makeReport";
import { StoredReportButton } from "../../shared/report/StoredReportButton";
import { IdAndLabel } from "../../shared/results/EventName";
import { JudgedFigure } from "../../shared/results/JudgedFigure";
import { VerdictBadge } from "../../shared/results/VerdictBadge";
import { DownloadMenu } from "../../shared/runs/DownloadMenu";
import { describeSettings } from "../../shared/runs/describeSettings";
import { formatSeconds } from "../../shared/runs/Provenance";
import { describePlace } from "../../shared/runs/placeInLine";
import { isUnderWay } from "../../shared/runs/runner";
import { storedRunPath } from "../../shared/runs/storedRunPath";
import { useAction } from "../../shared/ui/useAction";
import { When } from "../../shared/ui/When";

type RunEntry = Schemas["RunEntry"];

const STATES = {
  queued: ["Queued", "gray"],
  running: ["Running", "steel"],
  done: ["Done", "gray"],
  failed: ["Failed", "red"],
  cancelled: ["Cancelled", "orange"],
} as const;

export function RunRow({ run }: { run: RunEntry }) {
  const { summary } = run;
  const current = useProject((state) => state.revision);
  return (
    <Table.Tr>
      <Table.Td>
        <Subject run={run} />
        <Text size="xs" c="dimmed">
          {describeSettings(run.settings)}
        </Text>
      </Table.Td>
      <Table.Td>
        <When time={run.created} />
        <Text size="xs" c="dimmed">
          {run.author.name} · revision {run.revision}
          {run.revision < current && " (older)"} · seed {run.settings.seed ?? 0}
        </Text>
      </Table.Td>
      <Table.Td>
        <State run={run} />
      </Table.Td>
      <Table.Td>{summary && <Headline run={run} summary={summary} />}</Table.Td>
      <Table.Td>
        <Actions run={run} />
      </Table.Td>
    </Table.Tr>
  );
}

const storedPath = (run: RunEntry) => storedRunPath(run.project, run.id, run.revision);

function Headline({ run, summary }: { run: RunEntry; summary: Schemas["RunSummary"] }) {
  const { verdict, reservations = 0, outdated, figure, probability } = summary;
  return (
    <Stack gap={4} align="flex-start">
      {figure === null && probability !== null ? "Withheld" : <JudgedFigure of={summary} stale={outdated} />}
      {(verdict || reservations > 0) && (
        <VerdictBadge verdict={verdict} reservations={reservations} stale={outdated} />
      )}
      {(outdated || reservations > 0) && (
        <Anchor
          component={Link}
          to={storedPath(run)}
          size="xs"
          underline="always"
          c={outdated ? "orange" : undefined}
        >
          {outdated ? "Judged by a rule that has since been corrected" : "See the reservations"}
        </Anchor>
      )}
    </Stack>
  );
}

function Subject({ run }: { run: RunEntry }) {
  const model = useProject((state) => state.model);
  const event = model.events.get(run.top);
  const tree = event && (model.trees.get(run.settings.tree ?? "") ?? treeOf(model, run.top));
  const { label = "" } = (run.settings.consequence ? model.consequences.get(run.top) : event) ?? {};
  const { initiator } = run.settings;
  const sequences = initiator ? `Sequences after ${initiator}` : "All sequences";
  const name = run.top ? <IdAndLabel id={run.top} label={label} /> : sequences;
  const live = tree && dashboardPath(run.project, tree.id, run.top === tree.top ? undefined : run.top);
  const path = run.status === "done" ? storedPath(run) : live;
  if (!path) return <span className="ht-user-text">{name}</span>;
  return (
    <Anchor component={Link} to={path} inherit underline="hover" className="ht-user-text">
      {name}
    </Anchor>
  );
}

function State({ run }: { run: RunEntry }) {
  const { status, summary, error, stage, seconds_left: left } = run;
  const [name, color] = STATES[status];
  return (
    <Stack gap={4}>
      <Group gap={6}>
        <Badge color={color}>{name}</Badge>
        {run.kept && <Badge>Kept</Badge>}
        <Text size="xs" c="dimmed">
          {summary && `${summary.method}, ${formatSeconds(summary.seconds)}`}
          {run.place && capitalized(describePlace(run.place))}
          {status === "running" &&
            capitalized(stage) + (left ? `, about ${formatSeconds(Math.max(1, left))} left` : "")}
        </Text>
      </Group>
      {status === "running" && (
        <Progress aria-label="Progress of the run" size="sm" value={run.progress * 100} />
      )}
      {error && (
        <Text
          size="xs"
          c={status === "failed" ? "red" : "dimmed"}
          className="ht-user-text"
          lineClamp={6}
          title={error.message}
        >
          {error.message}
        </Text>
      )}
    </Stack>
  );
}

function Actions({ run }: { run: RunEntry }) {
  const canEdit = useProject((state) => state.canEdit);
  const own = useAccount().id === run.author.id;
  const refresh = { refresh: ["runs", run.project] };
  const cancel = useAction(() => cancelRun(run.id), refresh);
  const keep = useAction(
    () =>
      api.PATCH("/api/v1/runs/{run_id}/", {
        params: { path: { run_id: run.id } },
        body: { kept: !run.kept, revision: run.revision },
      }),
    refresh,
  );
  const KeepIcon = run.kept ? PinOff : Pin;
  return (
    <Group gap={6} wrap="nowrap" justify="flex-end">
      {isUnderWay(run) && (canEdit || own) && (
        <Button variant="default" size="xs" loading={cancel.isPending} onClick={() => cancel.mutate()}>
          Cancel
        </Button>
      )}
      {run.status === "done" && (
        <>
          <Button component={Link} to={storedPath(run)} variant="default" size="xs">
            Open
          </Button>
          {canEdit && (
            <Button
              variant="default"
              size="xs"
              leftSection={<KeepIcon size={14} aria-hidden />}
              loading={keep.isPending}
              onClick={() => keep.mutate()}
            >
              {run.kept ? "Release" : "Keep"}
            </Button>
          )}
          <DownloadMenu runId={run.id} revision={run.revision} />
          <StoredReportButton run={run} variant="default" />
        </>
      )}
    </Group>
  );
}
