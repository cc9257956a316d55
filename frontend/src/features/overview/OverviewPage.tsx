import { Anchor, SimpleGrid, Text } from "@mantine/core";
import { Network } from "lucide-react";
import type { ComponentType, ReactNode } from "react";
import { useCallback, useState } from "react";
import { Link } from "react-router";
import type { Tree } from "../../shared/api/types";
import { hasEventTrees } from "../../shared/model/forks";
import { projectName, treeName } from "../../shared/model/partNames";
import { countOf, formatDuration } from "../../shared/numbers/format";
import { Probability } from "../../shared/numbers/Probability";
import { projectPath } from "../../shared/project/paths";
import { useProject } from "../../shared/project/useProject";
import classes from "../../shared/results/results.module.css";
import { FIGURE_HEADINGS } from "../../shared/runs/judged";
import { ALL_SEQUENCES } from "../../shared/runs/sequenceRuns";
import { type Run, useRun } from "../../shared/runs/useRun";
import { Card } from "../../shared/ui/Card";
import { DataTable } from "../../shared/ui/DataTable";
import { EmptyState } from "../../shared/ui/EmptyState";
import { Page, Section } from "../../shared/ui/Page";
import { usePaging } from "../../shared/ui/usePaging";
import { TreeRow, UnseenTree } from "./TreeRow";
import { Trend } from "./Trend";
import { consequenceFinding, type Finding, foregone, type Tally, tally } from "./tallyFindings";

/** The trees on show are analysed at once and the others one by one, which leaves workers for colleagues. */
const TREES_ON_A_PAGE = 8;

const NOUNS = {
  trees: ["tree", "trees"],
  consequences: ["consequence", "consequences"],
  both: ["tree or consequence", "trees and consequences"],
} as const;

interface OverviewProps {
  NewTreeButton: ComponentType<{ variant?: "default" }>;
  /** Gets the run of all sequences. */
  Consequences: ComponentType<{ run: Run }>;
  /** Whether the project is approved. */
  standing: ReactNode;
}

export function OverviewPage({ NewTreeButton, Consequences, standing }: OverviewProps) {
  const model = useProject((state) => state.model);
  const home = projectPath(useProject((state) => state.id));
  const canEdit = useProject((state) => state.canEdit);
  const trees = model.trees.toArray();
  const hasAny = trees.length > 0 || hasEventTrees(model);
  const newTree = <NewTreeButton variant={hasAny ? "default" : undefined} />;
  return (
    <Page
      wide
      title={projectName(model)}
      description={model.description && <span className="ht-user-text">{model.description}</span>}
      actions={hasAny && newTree}
    >
      {standing}
      {hasAny ? (
        <Findings trees={trees} Consequences={Consequences} />
      ) : (
        <EmptyState icon={Network} title="This project has no tree yet" action={newTree}>
          {canEdit ? (
            <>
              Name the hazard to study, then add its causes. Or{" "}
              <Anchor component={Link} to={`${home}/import`} inherit>
                import a file
              </Anchor>
              .
            </>
          ) : (
            "An editor can add one."
          )}
        </EmptyState>
      )}
    </Page>
  );
}

function Findings({ trees, Consequences }: { trees: readonly Tree[] } & Pick<OverviewProps, "Consequences">) {
  const model = useProject((state) => state.model);
  const revision = useProject((state) => state.revision);
  const [findings, setFindings] = useState<ReadonlyMap<string, Finding>>(new Map());
  const report = useCallback(
    (id: string, finding: Finding) => setFindings((old) => new Map(old).set(id, finding)),
    [],
  );
  const paging = usePaging(trees, TREES_ON_A_PAGE, (tree) => treeName(model, tree));
  const found = trees.map((tree) => foregone(tree, revision) ?? findings.get(tree.id));
  const total = tally(found, revision);
  const hasHazards =
    total.protections < total.trees && trees.some((tree) => tree.judged_by !== "unavailability");
  const sequences = useRun(ALL_SEQUENCES, { enabled: model.consequences.size > 0 });
  const harms = model.consequences.toArray().map(({ id }) => consequenceFinding(sequences, id));
  const nouns = NOUNS[harms.length === 0 ? "trees" : trees.length === 0 ? "consequences" : "both"];
  const mixed = found.some((finding) => finding && finding.by !== "probability");
  const next = trees.find(
    (tree, index) => !paging.shown.includes(tree) && (found[index]?.revision ?? -1) < revision,
  );
  return (
    <>
      {next && <UnseenTree key={next.id} tree={next} onFinding={report} />}
      <SimpleGrid cols={{ base: 1, sm: hasHazards ? 2 : 1 }} spacing="sm">
        {found.length + harms.length > 0 && (
          <Acceptability total={tally([...found, ...harms], revision)} nouns={nouns} />
        )}
        {hasHazards && <Hazards total={total} missionTime={model.mission_time} />}
      </SimpleGrid>
      {hasEventTrees(model) && <Consequences run={sequences} />}
      {trees.length > 0 && (
        <Section title="Trees">
          <div className={classes.wide}>
            <DataTable
              label="Trees"
              columns={[
                "Tree",
                "Verdict",
                mixed ? "Figure" : FIGURE_HEADINGS.probability,
                "Limit",
                "Class",
                "Leading cause",
                "Result",
              ]}
              actions
            >
              {paging.shown.map((tree) => (
                <TreeRow key={tree.id} tree={tree} mixed={mixed} onFinding={report} />
              ))}
            </DataTable>
          </div>
          {paging.controls}
        </Section>
      )}
      {trees.length > 0 && (
        <Trend trees={paging.shown} news={trees.map(({ id }) => findings.get(id)?.revision).join()} />
      )}
    </>
  );
}

function Acceptability({ total, nouns: [noun, plural] }: { total: Tally; nouns: readonly [string, string] }) {
  const { trees, meets, reserved, exceeds, undecided, unjudged, unknown } = total;
  const of = (count: number, one: string, many: string) =>
    trees === 1 ? `the ${noun} ${one}` : `${count} of ${trees} ${plural} ${count === 1 ? one : many}`;
  let [headline, color]: [string, string?] = [unknown ? "Not known yet" : "No verdict"];
  if (exceeds) [headline, color] = [`No, ${of(exceeds, "exceeds its limit", "exceed their limits")}`, "red"];
  else if (reserved && meets === trees)
    [headline, color] = [
      `Only with reservations${trees > 1 ? `, on ${reserved} of ${trees} ${plural}` : ""}`,
      "yellow",
    ];
  else if (meets === trees)
    [headline, color] = [
      trees === 1 ? `Yes, the ${noun} meets its limit` : `Yes, all ${trees} ${plural} meet their limits`,
      "green",
    ];
  else if (undecided) [headline, color] = ["Undecided", "yellow"];
  else if (meets)
    headline = of(meets, "meets its limit", "meet their limits") + (reserved ? ", with reservations" : "");
  const notes = [
    undecided > 0 && `The model or the estimate cannot tell: ${countOf(undecided, noun, plural)}.`,
    reserved > 0 &&
      `Within the limit, but with reservations that could overturn it: ${countOf(reserved, noun, plural)}.`,
    unjudged > 0 && `Without a target or severity to judge by: ${countOf(unjudged, noun, plural)}.`,
    unknown > 0 && `Unfinished or not yet analysed: ${countOf(unknown, noun, plural)}.`,
  ].filter(Boolean);
  return (
    <Card title="Is the risk acceptable?">
      <Text
        fz={22}
        fw={600}
        lh={1.2}
        c={total.stale ? undefined : color}
        className={total.stale ? "ht-stale" : undefined}
      >
        {headline}
      </Text>
      <Text size="xs" c="dimmed">
        {notes.join(" ") || `Each ${noun} is judged against its own target or severity.`}
      </Text>
    </Card>
  );
}

function Hazards({ total, missionTime }: { total: Tally; missionTime: number }) {
  const { hazards, unsummed: unknown, protections } = total;
  const trees = total.trees - protections;
  return (
    <Card title="Expected number of hazards">
      <Text fz={22} fw={600} lh={1.2}>
        {unknown === trees ? (
          "Not known yet"
        ) : (
          <>
            {unknown > 0 && "At least "}
            <Probability value={hazards} estimate={total.estimate} stale={total.stale} />
          </>
        )}
      </Text>
      <Text size="xs" c="dimmed">
        The sum of the trees' {total.hasFrequency ? "expected occurrences" : "probabilities"} over{" "}
        {formatDuration(missionTime)}.
        {unknown > 0 && unknown < trees && ` It leaves out ${countOf(unknown, "tree")} without a figure.`}
        {protections > 0 && " A tree judged by mean unavailability is a protection, and does not count."}
        {total.inDoubt && " The trees' reservations hold for it too."}
      </Text>
    </Card>
  );
}
