import type { Schemas } from "../../../shared/api/types";
import { formatNumber, NO_FIGURE } from "../../../shared/numbers/format";
import { isEstimated, type Judged, judgedBy } from "../../../shared/runs/judged";

type Figures = Pick<Schemas["RunSummary"], "probability" | "interval" | "method">;

/** How a probability, or a figure in its place, has moved. A difference within the noise of sampling is not called one. */
export function probabilityChange(before: Figures, after: Figures): { text: string; direction: -1 | 0 | 1 } {
  const [from, to] = [before.probability, after.probability];
  if (from === null || to === null) return { text: NO_FIGURE, direction: 0 };
  const sampled = [before, after].some(({ method, interval }) =>
    isEstimated({ method, figure_interval: interval }),
  );
  if (before.interval || after.interval) {
    const [lowBefore, highBefore] = before.interval ?? [from, from];
    const [lowAfter, highAfter] = after.interval ?? [to, to];
    if (lowBefore <= highAfter && lowAfter <= highBefore)
      return { text: "Within the sampling error", direction: 0 };
  }
  // Another order of the inputs alone can move the last bits.
  if (Math.abs(to - from) <= 1e-12 * Math.max(from, to)) return { text: "Unchanged", direction: 0 };
  const direction = to > from ? 1 : -1;
  if (from === 0 || to === 0) return { text: from === 0 ? "Up from zero" : "Down to zero", direction };
  const factor = Math.max(to / from, from / to);
  const words =
    factor >= 2
      ? `${formatNumber(factor)} times ${to > from ? "higher" : "lower"}`
      : `${formatNumber((Math.abs(to - from) / from) * 100)}% ${to > from ? "higher" : "lower"}`;
  return { text: sampled ? `≈ ${words}` : words, direction };
}

export function figureChange(before: Judged, after: Judged): ReturnType<typeof probabilityChange> {
  if (judgedBy(before) !== judgedBy(after))
    return { text: "Not comparable: the figures differ in kind", direction: 0 };
  const figuresOf = ({ figure = null, figure_interval, method }: Judged) =>
    ({ probability: figure, interval: figure_interval, method }) as Figures;
  return probabilityChange(figuresOf(before), figuresOf(after));
}
