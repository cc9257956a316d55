import { Anchor, Badge, Button, Group, Progress, Table, Text } from "@mantine/core";
import { Link } from "react-router";
import { DECLARED } from "../../shared/api/declared";
import { formatPercent, formatStated, NO_FIGURE } from "../../shared/numbers/format";
import { atRevision, consequencePath, dashboardPath } from "../../shared/project/paths";
import { useProject } from "../../shared/project/useProject";
import { TopProbability } from "../../shared/results/TopProbability";
import { VerdictBadge } from "../../shared/results/VerdictBadge";
import { describeInterval, FIGURES, isEstimated, judgedBy } from "../../shared/runs/judged";
import { describeWait } from "../../shared/runs/placeInLine";
import { DataTable } from "../../shared/ui/DataTable";
import { Section } from "../../shared/ui/Page";
import { usePaging } from "../../shared/ui/usePaging";
import { DownloadButton } from "./DownloadButton";
import { type Row, rowsOf } from "./figureRows";
import { isUnderWay, isWorking, type Review, useRetry } from "./reviewQueries";

function FigureRow({
  review,
  row: { name, tree, consequence, summary, exceedance },
}: {
  review: Review;
  row: Row;
}) {
  const path = tree
    ? dashboardPath(review.project, tree)
    : consequence && consequencePath(review.project, consequence);
  const [by, limit] = [judgedBy(summary), summary?.limit];
  const unit = DECLARED.figure_units[by];
  const hasFigure = summary && typeof summary.figure === "number";
  return (
    <Table.Tr>
      <Table.Th scope="row" fw={600} className="ht-user-text">
        {path ? (
          <Anchor component={Link} to={atRevision(path, review.revision)} inherit>
            {name}
          </Anchor>
        ) : (
          name
        )}
      </Table.Th>
      <Table.Td>
        {hasFigure ? (
          <VerdictBadge verdict={summary.verdict} reservations={summary.reservations} />
        ) : (
          <Badge color="red">No figure</Badge>
        )}
        {Boolean(exceedance) && (
          <Text size="xs">Over the limit in {formatPercent(exceedance, 0)} of the uncertainty's trials</Text>
        )}
      </Table.Td>
      <Table.Td>
        {hasFigure && (
          <>
            <TopProbability
              value={summary.figure}
              interval={summary.figure_interval ?? undefined}
              estimate={isEstimated(summary)}
              bounds={typeof limit === "number" ? [limit] : undefined}
            />{" "}
            {unit}
            <Text size="xs" c="dimmed">
              {[FIGURES[by].name, describeInterval(summary)].filter(Boolean).join(". ")}
            </Text>
          </>
        )}
      </Table.Td>
      <Table.Td className="ht-figure">
        {typeof limit === "number" ? `${formatStated(limit)} ${unit}` : NO_FIGURE}
      </Table.Td>
    </Table.Tr>
  );
}

export function Figures({ review }: { review: Review }) {
  const { figures, findings, hindrance } = review;
  const canComment = useProject((state) => state.canComment);
  const retry = useRetry(review);
  const { shown, controls } = usePaging(rowsOf(findings?.tops ?? []), 15, ({ name }) => name);
  const mustRedo = hindrance?.code === "no-figures" || hindrance?.code === "outdated";
  const drafts = findings && isUnderWay(review) && !mustRedo && (
    <>
      <DownloadButton review={review} file="draft.pdf">
        Draft (PDF)
      </DownloadButton>
      <DownloadButton review={review} file="report.docx">
        Draft for Word
      </DownloadButton>
    </>
  );
  return (
    <Section
      title={`Figures of revision ${review.revision}`}
      description={
        isUnderWay(review) && "An approval freezes these. It vouches for the study, and changes no verdict."
      }
      actions={drafts}
    >
      {isWorking(figures) && (
        <Group gap="xs">
          <Text size="sm" c="dimmed" className="ht-user-text">
            {figures.status === "queued" ? describeWait(figures.place) : figures.stage || "Analysing"}…
          </Text>
          <Progress
            aria-label="Progress of the analysis"
            value={(figures.progress ?? 0) * 100}
            size="sm"
            flex={1}
            miw={60}
            maw={320}
          />
        </Group>
      )}
      {figures.error && <Text size="sm">There are no figures. {figures.error.message}</Text>}
      {mustRedo && canComment && (
        <Group>
          <Button loading={retry.isPending} onClick={() => retry.mutate()}>
            Compute the figures again
          </Button>
        </Group>
      )}
      <DataTable label="Figures under review" columns={["Tree or consequence", "Verdict", "Figure", "Limit"]}>
        {shown.map((row) => (
          <FigureRow key={`${row.tree}/${row.consequence}`} review={review} row={row} />
        ))}
      </DataTable>
      {controls}
    </Section>
  );
}
