import { Stack, Text } from "@mantine/core";
import type { Result, Schemas } from "../../../shared/api/types";
import {
  formatCount,
  formatDuration,
  formatInterval,
  formatPercent,
  formatProbability,
  formatStated,
} from "../../../shared/numbers/format";
import { BOUND_DIGITS } from "../../../shared/results/describeLowerBound";
import { Facts } from "../../../shared/results/Facts";
import classes from "../../../shared/results/results.module.css";
import { type Column, SortableTable } from "../../../shared/results/SortableTable";
import { FIGURE_HEADINGS, isOverTime, judgedBy } from "../../../shared/runs/judged";
import { MainSection } from "../../../shared/runs/MainSection";

const precisely = (value: number | null | undefined, estimate = false) =>
  formatProbability(value, { digits: BOUND_DIGITS, estimate });

const cutOffText = (cutOff: number) => (cutOff ? formatStated(cutOff) : "None");

export function CutOffsView() {
  return (
    <MainSection
      title="How the figure settles"
      description="The likeliest cut sets are taken exactly, down to a cut-off. What they miss is sampled."
    >
      {(result) => result.approximation && <CutOffs result={result} found={result.approximation} />}
    </MainSection>
  );
}

function CutOffs({ result, found }: { result: Result; found: Schemas["Approximation"] }) {
  const by = judgedBy(result);
  const columns: Column<Schemas["CutOff"]>[] = [
    { heading: "Cut-off", cell: (row) => cutOffText(row.cut_off) },
    {
      heading: "Cut sets down to it",
      cell: ({ sets }) => (sets === null ? "Not counted" : formatCount(sets)),
    },
    { heading: FIGURE_HEADINGS[by], cell: (row) => precisely(row.figure) },
    {
      heading: "Of the estimate",
      cell: ({ figure }) =>
        formatPercent(figure !== null && result.figure ? figure / result.figure : null, 2),
    },
  ];
  return (
    <div className={classes.withSide}>
      <Stack gap={6}>
        <SortableTable
          label="Cut-offs"
          columns={columns}
          rows={found.cut_offs}
          rowKey={(row) => String(row.cut_off)}
        />
        <Text size="xs" c="dimmed">
          Each row has the exact figure of the part of the tree that is known by then.{" "}
          {by === "frequency" ? "For a frequency that is no bound." : "It is a proved lower bound."}{" "}
          {found.at_peaks && "The cut-off takes each cause at its highest probability in the mission."}
        </Text>
      </Stack>
      <Facts
        facts={[
          ["Estimate", precisely(result.figure, true)],
          result.figure_interval
            ? ["95% interval", formatInterval(result.figure_interval, BOUND_DIGITS)]
            : false,
          !isOverTime(result) && [
            `Proved, over ${formatDuration(result.mission_time)}`,
            formatInterval([found.lower_bound, found.upper_bound], BOUND_DIGITS),
          ],
          ["Cut-off", cutOffText(found.cut_off)],
          ["Part that is sampled", formatPercent(found.sampled_share, 2)],
          ["Trials", formatCount(result.trials ?? 0)],
          ["Hits", formatCount(found.hits)],
        ]}
      />
    </div>
  );
}
