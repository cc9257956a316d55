import { useCallback } from "react";
import type { Schemas } from "../api/types";
import { ABOVE, BELOW, formatTick, markLines, pointedAt } from "../charts/axes";
import { Chart, type ChartOption, type Ink } from "../charts/Chart";
import { countOf, formatCount, formatNumber } from "../numbers/format";

export function MarginHistogram({ id, histogram }: { id: string; histogram: Schemas["Bins"] }) {
  const { edges, counts } = histogram;
  const range = useCallback(
    (bin: number) => `${formatNumber(edges[bin], 4)} to ${formatNumber(edges[bin + 1], 4)}`,
    [edges],
  );
  const option = useCallback(
    (ink: Ink): ChartOption => ({
      grid: { top: 32 },
      tooltip: {
        formatter: (point) =>
          `${range(pointedAt(point))}\n${countOf(counts[pointedAt(point)] ?? 0, "trial")}`,
      },
      xAxis: {
        type: "value",
        name: "Margin",
        ...BELOW,
        splitLine: { show: false },
        axisLabel: { formatter: formatTick },
      },
      yAxis: {
        type: "value",
        name: "Trials",
        ...ABOVE,
        axisLine: { show: false },
        axisTick: { show: false },
        axisLabel: { formatter: formatCount },
      },
      series: {
        type: "custom",
        encode: { x: [0, 1], y: 2 },
        data: counts.map((count, bin) => [edges[bin], edges[bin + 1], count]),
        renderItem: ({ dataIndex: bin }, api) => {
          const [x = 0, y = 0] = api.coord([edges[bin] ?? 0, counts[bin] ?? 0]);
          const [right = 0, floor = 0] = api.coord([edges[bin + 1] ?? 0, 0]);
          const height = counts[bin] ? Math.max(1.5, floor - y) : 0;
          const fill = (edges[bin] ?? 0) < 0 ? ink.bad : ink.accent;
          return {
            type: "rect",
            shape: { x, y: floor - height, width: Math.max(1, right - x - 0.5), height },
            style: { fill },
          };
        },
        markLine: markLines(ink, [{ text: "Reached below 0", color: ink.bad, x: 0 }]),
      },
    }),
    [edges, counts, range],
  );
  const rows = counts.map((count, bin) => [range(bin), formatCount(count)]);
  return (
    <Chart
      label={`Histogram of the margin of ${id}`}
      option={option}
      table={{ head: ["Margin", "Trials"], rows }}
    />
  );
}
