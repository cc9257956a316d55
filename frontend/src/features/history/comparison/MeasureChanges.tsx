import { Button, Group, NativeSelect, Table, Text } from "@mantine/core";
import { type UseQueryResult, useQueries } from "@tanstack/react-query";
import { useState } from "react";
import { partName } from "../../../shared/model/partNames";
import { formatStated } from "../../../shared/numbers/format";
import { VerdictBadge } from "../../../shared/results/VerdictBadge";
import { reservationsIn } from "../../../shared/runs/reservations";
import { MOST_MEASURES_UNASKED } from "../../../shared/runs/startUnasked";
import { DataTable } from "../../../shared/ui/DataTable";
import { Section } from "../../../shared/ui/Page";
import { usePaging } from "../../../shared/ui/usePaging";
import { ChangeBadge } from "./Differences";
import { RunFigure } from "./RunFigure";
import { isQuick, type Run, runAt } from "./runs";
import { latest, type Paired, pairUp, type Span, sidesOf } from "./span";
import { type Subject, settingsOf } from "./subjects";
import { Movement } from "./TopChanges";

/** The run as if this measure were taken. Null if the run does not weigh it. */
function taking({ summary, result }: Run, id: string): Run["summary"] {
  const outcome = result?.measures?.each.find(({ measures }) => measures[0] === id);
  if (!summary || !outcome) return null;
  const { figure = null, figure_interval = null, verdict } = outcome;
  const reservations = reservationsIn(result).filter((each) => each.kind !== "measure" || each.id === id);
  return {
    ...summary,
    figure,
    figure_interval,
    verdict,
    reservations: reservations.length,
  } as Run["summary"];
}

function MeasureRow({
  span,
  pair,
  runs,
}: {
  span: Span;
  pair: Paired;
  runs: readonly UseQueryResult<Run>[];
}) {
  const own = latest(span, pair);
  const difference = span.parts.of(own.name, "measure", own.id);
  const cells = sidesOf(span).map((side, index) => {
    const [measure, run] = [
      side.model.measures.get(pair[side.name] ?? ""),
      runs[index] as UseQueryResult<Run>,
    ];
    return { side, measure, run, summary: measure && run.data && taking(run.data, measure.id) };
  });
  const [before, after] = cells.map(({ summary }) => summary);
  return (
    <Table.Tr>
      <Table.Td className="ht-user-text" miw="8rem">
        {difference && <ChangeBadge difference={difference} />} {partName(own.model, "measure", own.id)}
      </Table.Td>
      {cells.map(({ side, measure, run, summary }) => (
        <Table.Td key={side.name}>
          {measure && run.isEnabled && (
            <Group gap={6}>
              {run.data?.summary && !summary ? (
                "Not weighed for it"
              ) : (
                <RunFigure
                  run={summary ? { data: { summary, error: null }, error: null } : run}
                  side={side}
                />
              )}
              {summary?.verdict && (
                <VerdictBadge size="sm" verdict={summary.verdict} reservations={summary.reservations} />
              )}
            </Group>
          )}
          <Text size="xs" c="dimmed">
            {measure ? `Costs ${formatStated(measure.cost)}` : "Not in it"}
          </Text>
        </Table.Td>
      ))}
      {span.before && <Table.Td>{before && after && <Movement before={before} after={after} />}</Table.Td>}
    </Table.Tr>
  );
}

function Measures({ span, subjects, pairs }: { span: Span; subjects: readonly Subject[]; pairs: Paired[] }) {
  const sides = sidesOf(span);
  const [subject, setSubject] = useState(subjects[0] as Subject);
  const [wanted, setWanted] = useState<Subject>();
  const { shown, controls } = usePaging(pairs, 20, (pair) => {
    const { model, id } = latest(span, pair);
    return partName(model, "measure", id);
  });
  const plain = useQueries({
    queries: sides.map(({ name }) => runAt(span, name, settingsOf(subject, name))),
  });
  const isSlow = pairs.length > MOST_MEASURES_UNASKED || plain.some(({ data }) => data && !isQuick(data));
  const starts = wanted === subject || (!isSlow && plain.every((run) => !run.isEnabled || !run.isPending));
  const runs = useQueries({
    queries: sides.map(({ name, model }) => {
      const settings = starts && model.measures.size > 0 && settingsOf(subject, name);
      return runAt(span, name, settings ? { ...settings, measures: true } : undefined, "measures");
    }),
  });
  const actions = (
    <>
      {isSlow && !starts && (
        <Button size="xs" onClick={() => setWanted(subject)}>
          Weigh the measures
        </Button>
      )}
      {subjects.length > 1 && (
        <NativeSelect
          aria-label="Weigh the measures for"
          size="xs"
          maw={300}
          data={subjects.map(({ key, name }) => ({ value: key, label: name }))}
          value={subject.key}
          onChange={({ target }) => setSubject(subjects[target.selectedIndex] as Subject)}
        />
      )}
    </>
  );
  return (
    <Section
      title="Measures"
      description={`The figure that “${subject.name}” would have with each measure alone. The figures above are without any.`}
      actions={actions}
    >
      {controls}
      <DataTable
        label="Measures"
        columns={[
          "Measure",
          ...sides.map(({ revision }) => `Revision ${revision}`),
          ...(span.before ? ["Change"] : []),
        ]}
        alignTop
      >
        {shown.map((pair) => (
          <MeasureRow key={JSON.stringify(pair)} span={span} pair={pair} runs={runs} />
        ))}
      </DataTable>
    </Section>
  );
}

/** Shows nothing where neither the measures nor the figures that they act on can have changed. */
export function MeasureChanges({ span, subjects }: { span: Span; subjects: readonly Subject[] }) {
  const differs = (pair: Paired) => {
    const { name, id } = latest(span, pair);
    return span.parts.of(name, "measure", id) !== undefined;
  };
  const pairs = pairUp(span, "measure", (model) => model.measures.keys());
  const matters = !span.before || pairs.some(differs) || subjects.some(({ mayDiffer }) => mayDiffer);
  if (!pairs.length || !subjects.length || !matters) return null;
  pairs.sort((a, b) => Number(differs(b)) - Number(differs(a)));
  return <Measures span={span} subjects={subjects} pairs={pairs} />;
}
