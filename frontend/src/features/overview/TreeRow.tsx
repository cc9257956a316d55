import { Anchor, Badge, Button, Table, Text, Tooltip } from "@mantine/core";
import { useEffect } from "react";
import { Link } from "react-router";
import { DECLARED } from "../../shared/api/declared";
import type { Result, Tree } from "../../shared/api/types";
import { treeName } from "../../shared/model/partNames";
import {
  countOf,
  formatDuration,
  formatStated,
  HOURS_PER_YEAR,
  NO_FIGURE,
} from "../../shared/numbers/format";
import { dashboardPath, editorPath } from "../../shared/project/paths";
import { useProject } from "../../shared/project/useProject";
import { classOf } from "../../shared/results/describeMargin";
import { EventName } from "../../shared/results/EventName";
import { formatShare, riskShare } from "../../shared/results/eventFigures";
import { JudgedFigure } from "../../shared/results/JudgedFigure";
import { RunVerdict } from "../../shared/results/Reservations";
import { describeTie, leadingCauses } from "../../shared/results/ranking";
import { TopProbability } from "../../shared/results/TopProbability";
import { isEstimated, isOverTime, judgedBy } from "../../shared/runs/judged";
import { Provenance } from "../../shared/runs/Provenance";
import { RunStatus } from "../../shared/runs/RunStatus";
import { isFinished, type Subject, SubjectContext, useSubjectOf } from "../../shared/runs/subject";
import { type Finding, hazardsIn } from "./tallyFindings";

interface TreeProps {
  tree: Tree;
  onFinding: (id: string, finding: Finding) => void;
}

/** Analyses a tree and reports what it finds. A tree whose analysis stopped has no figure. */
function useFinding({ tree, onFinding }: TreeProps): Subject {
  const subject = useSubjectOf(tree);
  const { result, revision = 0, stale, status } = subject.main;
  const reservations = subject.main.reservations.length;
  const current = useProject((state) => state.revision);
  const stopped = status === "failed" || status === "cancelled";
  useEffect(() => {
    const found = stopped ? undefined : result;
    if (!found && !stopped) return;
    onFinding(tree.id, {
      revision: found ? revision : current,
      stale,
      by: found && isFinished(found) ? judgedBy(found) : "probability",
      hazards: found ? hazardsIn(found) : null,
      verdict: found?.verdict,
      reservations,
      estimate: isEstimated(found),
    });
  }, [tree.id, result, revision, current, stale, stopped, reservations, onFinding]);
  return subject;
}

/** A tree on another page of the list, which still counts towards the totals. */
export function UnseenTree(props: TreeProps) {
  useFinding(props);
  return null;
}

/** Where the trees' figures are of `mixed` kinds, each carries its own unit. */
export function TreeRow({ mixed, ...props }: TreeProps & { mixed: boolean }) {
  const subject = useFinding(props);
  const { main, projectId, finished } = subject;
  const { tree } = props;
  const { result, stale } = main;
  const name = useProject((state) => treeName(state.model, tree));
  const warnings = result?.warnings.filter((warning) => !warning.reservation) ?? [];
  const dashboard = dashboardPath(projectId, tree.id);
  return (
    <Table.Tr>
      <Table.Th scope="row" fw={600} miw="11rem" style={{ fontVariantNumeric: "normal" }}>
        <Anchor component={Link} to={dashboard} inherit className="ht-user-text">
          {name}
        </Anchor>
      </Table.Th>
      <Table.Td>
        {result &&
          (!finished && typeof result.figure !== "number" ? (
            <Badge color="gray" miw="max-content">
              Unfinished
            </Badge>
          ) : (
            <RunVerdict run={main} />
          ))}
      </Table.Td>
      <Table.Td fw={600}>
        {result && finished && result.figure === null
          ? "Withheld"
          : result && <JudgedFigure of={result} stale={stale} bare={!mixed} />}
        {result && mixed && judgedBy(result) !== "unavailability" && (
          <Text size="xs" c="dimmed">
            {judgedBy(result)}
          </Text>
        )}
        {result &&
          !isOverTime(result) &&
          result.probability !== null &&
          result.mission_time !== HOURS_PER_YEAR && (
            <Text size="xs" c="dimmed" className="ht-figure">
              <TopProbability
                value={result.probability}
                interval={result.interval}
                estimate={isEstimated(result)}
                stale={stale}
              />{" "}
              in {formatDuration(result.mission_time)}
            </Text>
          )}
      </Table.Td>
      <Table.Td className="ht-figure">
        {result && formatStated(result.limit)}
        {mixed && result?.limit !== undefined && ` ${DECLARED.figure_units[judgedBy(result)]}`}
      </Table.Td>
      <Table.Td className={stale ? "ht-stale" : undefined}>
        {result && (classOf(result) ?? NO_FIGURE)}
      </Table.Td>
      <Table.Td miw="9rem" className={stale ? "ht-stale" : undefined}>
        <SubjectContext value={subject}>{result && <LeadingCause result={result} />}</SubjectContext>
      </Table.Td>
      <Table.Td maw="16rem">
        <RunStatus run={main} />
        <Provenance run={main} />
        {warnings.length > 0 && (
          <Tooltip label={warnings[0]?.message}>
            <Anchor component={Link} to={dashboard} size="xs" c="yellow">
              {countOf(warnings.length, "warning")}
            </Anchor>
          </Tooltip>
        )}
      </Table.Td>
      <Table.Td>
        <Button
          component={Link}
          to={editorPath(projectId, tree.id)}
          variant="default"
          size="compact-xs"
          aria-label={`Diagram of ${name}`}
        >
          Diagram
        </Button>
      </Table.Td>
    </Table.Tr>
  );
}

function LeadingCause({ result }: { result: Result }) {
  const leading = leadingCauses(result);
  const [first] = leading;
  if (!first) return NO_FIGURE;
  if (leading.length > 1) return describeTie(result, leading);
  return (
    <>
      <EventName id={first.id} result={result} />{" "}
      <Text span size="xs" c="dimmed" className="ht-figure">
        {formatShare(result, riskShare(result, first))}
      </Text>
    </>
  );
}
