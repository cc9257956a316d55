import type { Schemas } from "../../shared/api/types";

export interface Row {
  name: string;
  tree?: string;
  consequence?: string;
  summary: Schemas["RunSummary"] | null;
  exceedance?: number;
}

function rank({ summary }: Row): number {
  if (summary?.verdict === "exceeds") return 0;
  if (typeof summary?.figure !== "number") return 1;
  if (summary.verdict === "undecided") return 2;
  if (summary.reservations) return 3;
  return summary.verdict ? 4 : 5;
}

/** The worst first, and among equals the consequences, since a long list has pages. */
export function rowsOf(tops: readonly Schemas["TopFigures"][]): Row[] {
  return tops
    .flatMap<Row>(({ tree, name, summary, labels, exceedance }) =>
      tree || !summary
        ? [{ name, tree, summary, exceedance }]
        : Object.entries(summary.consequences ?? {}).map(([id, each]) => ({
            name: labels?.[id] || id,
            consequence: id,
            summary: each,
          })),
    )
    .sort((a, b) => rank(a) - rank(b) || Number(!a.consequence) - Number(!b.consequence));
}
