import { Anchor, Button, Group, Table, Text } from "@mantine/core";
import { useQueries } from "@tanstack/react-query";
import { ArrowDown, ArrowRight, ArrowUp } from "lucide-react";
import { Fragment } from "react";
import { Link } from "react-router";
import type { Consequence, Schemas } from "../../../shared/api/types";
import { formatCount, formatStated, NO_FIGURE } from "../../../shared/numbers/format";
import { atRevision, consequencePath, dashboardPath, editorPath } from "../../../shared/project/paths";
import { VerdictBadge } from "../../../shared/results/VerdictBadge";
import { isOverTime, judgedBy, unitOf } from "../../../shared/runs/judged";
import { consequenceTopic } from "../../../shared/runs/subject";
import { DataTable } from "../../../shared/ui/DataTable";
import { Section } from "../../../shared/ui/Page";
import { usePaging } from "../../../shared/ui/usePaging";
import { figureChange } from "./probabilityChange";
import { type Asked, RunFigure } from "./RunFigure";
import { runAt } from "./runs";
import { latest, type SideName, type Span, sidesOf } from "./span";
import { type Subject, settingsOf } from "./subjects";

const ROWS = 10;

/** A fall is not shown as good news where it comes with new doubts, as when a path was deleted. */
export function Movement({ before, after }: Record<SideName, Schemas["RunSummary"]>) {
  const { text, direction } = figureChange(before, after);
  const isDoubtful = after.verdict === "undecided" || (after.reservations ?? 0) > (before.reservations ?? 0);
  const Arrow = direction === 1 ? ArrowUp : ArrowDown;
  return (
    <Group gap={4} wrap="nowrap" c={[isDoubtful ? "dimmed" : "green", "dimmed", "red"][direction + 1]}>
      {direction !== 0 && <Arrow size={14} style={{ flex: "none" }} aria-hidden />}
      {text}
    </Group>
  );
}

function diagramPath(span: Span, subject: Subject): string {
  const { model, id, revision } = latest(span, subject);
  const path =
    subject.kind === "tree"
      ? editorPath(span.projectId, id)
      : consequenceTopic(span.projectId, model, model.consequences.get(id) as Consequence).paths.model;
  return atRevision(path, revision);
}

const describeLimit = (summary: Schemas["RunSummary"]) =>
  typeof summary.limit === "number" ? `${formatStated(summary.limit)} ${unitOf(judgedBy(summary))}` : "none";

interface RowProps {
  span: Span;
  subject: Subject;
  /** One for each side. */
  runs: readonly Asked[];
  /** Whether the table's description gives the unit. */
  bare: boolean;
  onExplain?: (subject: Subject) => void;
}

function Row({ span, subject, runs, bare, onExplain }: RowProps) {
  const sides = sidesOf(span).map((side, index) => ({
    ...side,
    id: subject[side.name],
    run: runs[index] as Asked,
  }));
  const [before, after] = runs.map((run) => run.data?.summary);
  const pathOf = subject.kind === "tree" ? dashboardPath : consequencePath;
  return (
    <Table.Tr>
      <Table.Td className="ht-user-text" miw="8rem">
        <Anchor component={Link} to={diagramPath(span, subject)} inherit underline="hover">
          {subject.name}
        </Anchor>
      </Table.Td>
      {sides.map((side) => (
        <Table.Td key={side.name} c={side.id === undefined ? "dimmed" : undefined}>
          {side.id === undefined ? "Not in it" : <RunFigure run={side.run} side={side} bare={bare} />}
        </Table.Td>
      ))}
      {span.before && <Table.Td>{before && after && <Movement before={before} after={after} />}</Table.Td>}
      <Table.Td>
        <Group gap={4}>
          {sides.map(({ name, id = "", revision, run }, index) => (
            <Fragment key={name}>
              {index > 0 && <ArrowRight size={14} role="img" aria-label="then" />}
              {run.data?.summary ? (
                <Link
                  to={atRevision(pathOf(span.projectId, id), revision)}
                  title={`Open the dashboard of revision ${revision}`}
                >
                  <VerdictBadge
                    verdict={run.data.summary.verdict}
                    reservations={run.data.summary.reservations}
                  />
                </Link>
              ) : (
                NO_FIGURE
              )}
            </Fragment>
          ))}
        </Group>
        {before && after && describeLimit(before) !== describeLimit(after) && (
          <Text size="xs" fw={600} c="orange" mt={2}>
            The limit was {describeLimit(before)}, and is {describeLimit(after)}
          </Text>
        )}
      </Table.Td>
      {onExplain && (
        <Table.Td>
          {subject.before && subject.after && subject.mayDiffer && (
            <Button
              size="compact-xs"
              variant="default"
              aria-label={`Why: ${subject.name}`}
              onClick={() => onExplain(subject)}
            >
              Why?
            </Button>
          )}
        </Table.Td>
      )}
    </Table.Tr>
  );
}

interface TopChangesProps extends Pick<RowProps, "span" | "onExplain"> {
  subjects: readonly Subject[];
}

export function TopChanges({ span, subjects, onExplain }: TopChangesProps) {
  const sides = sidesOf(span);
  const { shown, controls } = usePaging(subjects, ROWS, ({ name }) => name);
  const runs = useQueries({
    queries: shown.flatMap((subject) =>
      sides.map(({ name }) => runAt(span, name, settingsOf(subject, name))),
    ),
  });
  const bare = !runs.some((run) => isOverTime(run.data?.summary));
  const title = bare ? "Top probability" : "Judged figures";
  const reached = subjects.filter(({ mayDiffer }) => mayDiffer).length;
  const description = [
    bare
      ? "Per year, with the default settings."
      : "Each figure as its revision judges it, with the default settings.",
    span.before &&
      subjects.length > ROWS &&
      `The edits can have reached ${formatCount(reached)} of the ${formatCount(subjects.length)}, which come first${reached > ROWS ? ", and go on past the first page" : ""}.`,
  ];
  return (
    <Section
      title={title}
      description={subjects.length ? description.filter(Boolean).join(" ") : "There is no tree."}
    >
      {controls}
      <DataTable
        label={title}
        columns={[
          subjects.some(({ kind }) => kind === "consequence") ? "Consequence or tree" : "Tree",
          ...sides.map(({ revision }) => `Revision ${revision}`),
          ...(span.before ? ["Change"] : []),
          "Verdict",
        ]}
        actions={Boolean(onExplain)}
      >
        {shown.map((subject, row) => (
          <Row
            key={subject.key}
            span={span}
            subject={subject}
            runs={runs.slice(sides.length * row, sides.length * (row + 1))}
            bare={bare}
            onExplain={onExplain}
          />
        ))}
      </DataTable>
    </Section>
  );
}
