import { Text } from "@mantine/core";
import type { Result } from "../../api/types";
import { RunSection } from "../../runs/RunSection";
import { RunStatus } from "../../runs/RunStatus";
import { Glossary } from "../glossary";
import { type EventRow, rankedLeaves } from "../ranking";
import { type Column, SortableTable } from "../SortableTable";
import { useAnalysis, useSubject } from "../subject";
import { eventColumn, figureColumn, probabilityColumn, rankColumn, shareColumn, useSearch } from "./columns";

export function CausesView() {
  const { main } = useSubject();
  const ranked = Boolean(main.result && isRanked(main.result));
  // Fussell–Vesely needs the cut sets, which the summary should not have to wait for.
  const fuller = useAnalysis({ importance: true, cut_sets: 0 }, { enabled: ranked });
  const isFull = Boolean(fuller.run.result) && (!fuller.run.stale || main.stale);
  return (
    <RunSection
      title="Causes by contribution"
      description="What ruling out each cause would achieve, with the real probabilities. Equal ranks are marked =."
      run={isFull ? fuller.run : main}
      known={fuller.known}
      status={false}
    >
      {(result) => (
        <>
          <Causes result={result} />
          {ranked && !isFull && <RunStatus run={fuller.run} auto={fuller.auto} action="Add Fussell–Vesely" />}
          <Glossary
            terms={[
              "contribution",
              "contribution_share",
              "birnbaum",
              "fussell_vesely",
              "diagnosis",
              "raw",
              "rrw",
              "ratio",
            ]}
          />
        </>
      )}
    </RunSection>
  );
}

const isRanked = (result: Result) =>
  Object.values(result.events).some((event) => event.contribution !== undefined);

function Causes({ result }: { result: Result }) {
  const leaves = rankedLeaves(result);
  const { found, field } = useSearch(leaves, result);
  if (leaves.length === 0) return <Text size="sm">This event has no causes to rank.</Text>;
  const columns: Column<EventRow>[] = isRanked(result)
    ? [
        rankColumn("Rank", leaves, "rank"),
        eventColumn(result, "Cause"),
        shareColumn("Share", leaves, "contribution_share", result),
        figureColumn("Contribution", "contribution", result),
        probabilityColumn(result),
        figureColumn("Birnbaum", "birnbaum", result),
        figureColumn("Fussell–Vesely", "fussell_vesely", result),
        figureColumn("Diagnosis", "diagnosis", result),
        figureColumn("RAW", "raw", result),
        figureColumn("RRW", "rrw", result),
        figureColumn("Ratio", "ratio", result),
      ]
    : [eventColumn(result, "Cause"), probabilityColumn(result)];
  return (
    <>
      {!isRanked(result) && <Text size="sm">The causes could not be ranked, so they are listed by id.</Text>}
      {field}
      <SortableTable label="Causes by contribution" columns={columns} rows={found} rowKey={({ id }) => id} />
    </>
  );
}
