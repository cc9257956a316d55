import { Anchor, Badge, Box, Group, Stack, Text, Title, UnstyledButton } from "@mantine/core";
import { memo, useMemo } from "react";
import { Link } from "react-router";
import type { Fault, Result } from "../../../shared/api/types";
import { shareOf } from "../../../shared/diagram/scene";
import { capitalized } from "../../../shared/model/partNames";
import { countOf, formatCount, formatDuration, HOURS_PER_YEAR } from "../../../shared/numbers/format";
import { dashboardPath } from "../../../shared/project/paths";
import { useProject, useTree } from "../../../shared/project/useProject";
import { ReportButton } from "../../../shared/report/ReportButton";
import { useLabels } from "../../../shared/results/EventName";
import { JudgedFigure } from "../../../shared/results/JudgedFigure";
import { RunVerdict } from "../../../shared/results/Reservations";
import { rankedLeaves } from "../../../shared/results/ranking";
import { largestShare, ShareBar } from "../../../shared/results/ShareBar";
import { TopProbability } from "../../../shared/results/TopProbability";
import { describeInterval, isEstimated, isOverTime, judgedBy } from "../../../shared/runs/judged";
import { RunStatus } from "../../../shared/runs/RunStatus";
import type { Run } from "../../../shared/runs/useRun";
import rowClasses from "../inspector/EventRow.module.css";
import { useEditor, useSession } from "../session/useEditor";
import classes from "./Panel.module.css";

const LEADING = 3;

const hasFigure = (result: Result) => typeof result.figure === "number";

function TopFigure({ run, result }: { run: Run; result: Result }) {
  const { probability, interval, mission_time, frequency_class } = result;
  const { stale } = run;
  const overMission = !isOverTime(result) && mission_time !== HOURS_PER_YEAR;
  const sureness =
    describeInterval(result) || (isEstimated(result) && "An estimate, whose error is not known.");
  return (
    <div>
      <Text size="xs">
        <JudgedFigure of={result} stale={stale} size={22} />
      </Text>
      {sureness && <Text size="xs">{sureness}</Text>}
      {overMission && (
        <Text size="xs">
          <TopProbability
            value={probability}
            interval={interval}
            estimate={isEstimated(result)}
            stale={stale}
          />{" "}
          in {formatDuration(mission_time)}
        </Text>
      )}
      <Group gap="0 6px" mih={22}>
        {frequency_class && (
          <Text size="xs" className={stale ? "ht-stale" : undefined}>
            {frequency_class}
          </Text>
        )}
        {stale && <Badge color="gray">Out of date</Badge>}
        {!stale && (result.verdict || run.reservations.length > 0) && <RunVerdict run={run} />}
      </Group>
    </div>
  );
}

const Leading = memo(function Leading({ result, stale }: { result: Result; stale: boolean }) {
  const session = useSession();
  const projectId = useProject((state) => state.id);
  const labelOf = useLabels(result);
  const byWeight = useEditor((state) => state.colouring === "weight");
  // An unfinished tree has weights already.
  const measure = byWeight || !hasFigure(result) ? "weight" : "contribution";
  const rank = measure === "weight" ? "weight_rank" : "rank";
  const ranked = useMemo(() => rankedLeaves(result, rank), [result, rank]);
  const leaves = ranked
    .slice(0, LEADING)
    .filter((leaf) => leaf.id !== result.top && (shareOf(result, leaf, measure) ?? 0) !== 0);
  const last = leaves.at(-1)?.[rank];
  const tied =
    ranked[LEADING]?.[rank] === last && last ? ranked.filter((leaf) => leaf[rank] === last).length : 0;
  if (!leaves.length) return null;
  const full = largestShare(leaves.map((leaf) => shareOf(result, leaf, measure)));
  return (
    <section aria-label={`Leading ${measure}s`}>
      <Group justify="space-between">
        <Title order={2} fz="xs" c="dimmed">
          Leading {measure}s
        </Title>
        <Anchor
          component={Link}
          to={dashboardPath(projectId, session.treeId, undefined, `${measure}s`)}
          size="xs"
        >
          All causes
        </Anchor>
      </Group>
      {leaves.map((leaf) => (
        <UnstyledButton
          key={leaf.id}
          className={stale ? `${rowClasses.row} ht-stale` : rowClasses.row}
          title={labelOf(leaf.id) && `${leaf.id}: ${labelOf(leaf.id)}`}
          onClick={() => {
            session.reveal(leaf.members?.[0] ?? leaf.id);
            session.camera?.takeKeys();
          }}
        >
          <span className={rowClasses.name}>{labelOf(leaf.id) || leaf.id}</span>
          <span className={rowClasses.share}>
            <ShareBar share={shareOf(result, leaf, measure)} full={full} estimate={isEstimated(result)} />
          </span>
        </UnstyledButton>
      ))}
      {measure === "weight" && (
        <Text size="xs" c="dimmed">
          From the logic alone: these are not shares of the risk.
        </Text>
      )}
      {tied > 0 && (
        <Text size="xs" c="dimmed">
          {formatCount(tied)} causes share place {last}.
        </Text>
      )}
    </section>
  );
});

export function TopEventFigures({
  run,
  gaps,
  warnings,
}: {
  run: Run;
  gaps: number;
  warnings: readonly Fault[];
}) {
  const session = useSession();
  const tree = useTree();
  const { result, stale } = run;
  const told = run.reservations.length ? run.reservations : warnings;
  const [first] = told;
  const showProblems = () => session.set({ tab: "problems" });
  return (
    <Stack component="section" aria-label="Top event" className={classes.figures} gap={4}>
      <Group justify="space-between" wrap="nowrap">
        <Title order={2} fz="xs" c="dimmed" title={result?.judged_because}>
          {capitalized(judgedBy(result))} of the top event
        </Title>
        <Box flex="none">
          <ReportButton treeId={tree.id} />
        </Box>
      </Group>
      {result && hasFigure(result) && <TopFigure run={run} result={result} />}
      {(result ? !hasFigure(result) : gaps > 0) && (
        <div>
          <Text fz={22} fw={600} lh={1.2}>
            Not known yet
          </Text>
          <Anchor component="button" size="xs" mih={22} onClick={showProblems}>
            {gaps ? `${countOf(gaps, "event")} to finish` : "See why"}
          </Anchor>
        </div>
      )}
      {(result || !run.busy || !gaps) && <RunStatus run={run} />}
      {first && (
        <UnstyledButton onClick={showProblems}>
          <Text size="xs" c="orange" lineClamp={2}>
            <b>{countOf(told.length, run.reservations.length ? "reservation" : "warning")}:</b>{" "}
            {first.message}
          </Text>
        </UnstyledButton>
      )}
      {result && <Leading result={result} stale={stale} />}
    </Stack>
  );
}
