import { Text } from "@mantine/core";
import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useCallback, useMemo } from "react";
import { api, unwrap } from "../../shared/api/client";
import type { Schemas, Tree } from "../../shared/api/types";
import { ABOVE, BELOW, markLines, probabilityAxis } from "../../shared/charts/axes";
import { Chart } from "../../shared/charts/Chart";
import type { ChartOption } from "../../shared/charts/echarts";
import type { Ink } from "../../shared/charts/ink";
import { shortened } from "../../shared/charts/shortened";
import { treeName } from "../../shared/model/partNames";
import { formatProbability } from "../../shared/numbers/format";
import { useProject } from "../../shared/project/useProject";
import { useAnnualBounds } from "../../shared/results/TopProbability";
import { describeVerdict } from "../../shared/results/VerdictBadge";
import {
  FIGURE_HEADINGS,
  FIGURES,
  isEstimated,
  type JudgedBy,
  judgedBy,
  unitOf,
} from "../../shared/runs/judged";
import { Loaded } from "../../shared/ui/Loading";
import { Section } from "../../shared/ui/Page";
import { When } from "../../shared/ui/When";

type Entry = Schemas["TrendEntry"];

const SYMBOLS = ["circle", "rect", "triangle", "diamond"];

/** `news` changes whenever a tree has been analysed at another revision. */
export function Trend({ trees, news }: { trees: readonly Tree[]; news: string }) {
  const projectId = useProject((state) => state.id);
  const query = useQuery({
    queryKey: ["trend", projectId, news],
    queryFn: () =>
      unwrap(
        api.GET("/api/v1/projects/{project_id}/trend/", { params: { path: { project_id: projectId } } }),
      ),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  return (
    <Section title="Trend over revisions">
      <Loaded query={query}>
        {(trend) => <TrendCharts trees={trees} trend={trend as Schemas["Trend"]} />}
      </Loaded>
    </Section>
  );
}

function describe(entry: Entry, bounds: readonly number[]): string {
  const { figure = null, figure_interval: interval } = entry;
  if (figure === null) return entry.probability === null ? "unfinished" : "withheld";
  return figure === 0 && interval
    ? `< ${formatProbability(interval[1], { bounds })}`
    : formatProbability(figure, { estimate: isEstimated(entry), bounds });
}

interface Line {
  name: string;
  /** Its place among the trees, which gives it the same colour in every chart. */
  index: number;
  entries: Entry[];
}

/** One chart for each kind of figure, since figures of different kinds cannot be compared. */
function TrendCharts({ trees, trend }: { trees: readonly Tree[]; trend: Schemas["Trend"] }) {
  const model = useProject((state) => state.model);
  const charts = useMemo(() => {
    const names = shortened(
      trees.map((tree) => treeName(model, tree)),
      28,
    );
    const all = trees.map(({ id }, index) => ({
      name: names[index] ?? id,
      index,
      entries: trend.trees[id] ?? [],
    }));
    const drawn = all.flatMap(({ entries }) => entries.filter((entry) => entry.figure));
    if (new Set(drawn.map((entry) => entry.revision)).size < 2) return [];
    return (Object.keys(FIGURES) as JudgedBy[])
      .filter((by) => drawn.some((entry) => judgedBy(entry) === by))
      .map((by) => ({
        by,
        lines: all.filter(({ entries }) => entries.some((entry) => judgedBy(entry) === by)),
      }));
  }, [trees, trend, model]);
  if (charts.length === 0) {
    return (
      <Text size="sm" c="dimmed">
        Once the model has changed, this shows each tree's figure from revision to revision.
      </Text>
    );
  }
  return (
    <div>
      {charts.map(({ by, lines }) => (
        <TrendChart key={by} by={by} lines={lines} named={trees.length > 1} alone={charts.length === 1} />
      ))}
      <Text size="xs" c="dimmed">
        The latest revisions that were analysed. A line breaks where its tree was unfinished, had a figure of
        zero, or was judged by another figure.
      </Text>
    </div>
  );
}

interface TrendChartProps {
  by: JudgedBy;
  lines: readonly Line[];
  named: boolean;
  alone: boolean;
}

function TrendChart({ by, lines, named, alone }: TrendChartProps) {
  const bounds = useAnnualBounds(by);
  const heading = !alone && by === "probability" ? FIGURES[by].name : FIGURE_HEADINGS[by];

  const option = useCallback(
    (ink: Ink): ChartOption => {
      const figureOf = (entry: Entry) => (judgedBy(entry) === by ? entry.figure : null);
      const limitOf = (entries: Entry[]) =>
        entries.findLast((entry) => judgedBy(entry) === by)?.limit ?? undefined;
      const values = lines.flatMap(({ entries }) => [limitOf(entries), ...entries.map(figureOf)]);
      const { axis, place } = probabilityAxis(
        heading,
        values.filter((value): value is number => Boolean(value)),
      );
      return {
        grid: { top: named ? 28 : 4 },
        legend: { show: named },
        xAxis: {
          type: "value",
          name: "Revision",
          ...BELOW,
          min: "dataMin",
          max: "dataMax",
          minInterval: 1,
          splitLine: { show: false },
          axisLabel: { formatter: String },
        },
        yAxis: { ...axis, ...ABOVE },
        tooltip: {},
        series: lines.map(({ name, entries, index }) => {
          const color = ink.series[index % ink.series.length] ?? ink.accent;
          const limit = limitOf(entries);
          return {
            type: "line",
            name,
            color,
            step: "end",
            symbol: SYMBOLS[index % SYMBOLS.length],
            symbolSize: 7,
            data: entries.map((entry, at) => {
              const figure = figureOf(entry);
              // A step runs on to the next point, which would draw the old figure at a revision that lacks it.
              return figure ? [entry.revision, place(figure)] : [(entries[at - 1] ?? entry).revision, null];
            }),
            tooltip: {
              formatter: ({ dataIndex }: { dataIndex: number }) => {
                const entry = entries[dataIndex];
                return entry
                  ? `${name}\nRevision ${entry.revision}: ${describe(entry, bounds)} ${unitOf(by)}`
                  : "";
              },
            },
            markLine: markLines(ink, limit ? [{ text: "Limit", color, y: place(limit) }] : []),
          };
        }),
      };
    },
    [by, lines, named, heading, bounds],
  );

  const rows = lines.flatMap(({ name, entries }) =>
    entries
      .filter((entry) => judgedBy(entry) === by)
      .toReversed()
      .map((entry) => [
        name,
        entry.revision,
        <When key="when" time={entry.created} />,
        describe(entry, bounds),
        entry.frequency_class,
        judgedBy(entries.at(-1)) === by ? describeVerdict(entry.verdict, entry.reservations) : "Superseded",
      ]),
  );
  return (
    <Chart
      label={`${by === "probability" ? "Annual probability" : heading} over revisions`}
      option={option}
      height={alone ? 250 : 200}
      table={{ head: ["Tree", "Revision", "Analysed", heading, "Class", "Verdict"], rows }}
    />
  );
}
