import { Radio, SimpleGrid, Stack, Table, Text } from "@mantine/core";
import { useState } from "react";
import type { Result, Schemas } from "../../shared/api/types";
import {
  formatCount,
  formatDuration,
  formatInterval,
  formatNumber,
  formatPercent,
  HOURS_PER_YEAR,
} from "../../shared/numbers/format";
import { Probability } from "../../shared/numbers/Probability";
import { IdAndLabel } from "../../shared/results/EventName";
import { Facts } from "../../shared/results/Facts";
import { overMission } from "../../shared/results/frequencyBands";
import { AnnualProbability } from "../../shared/results/TopProbability";
import { LIMIT_STATE_METHODS } from "../../shared/runs/analysisChoices";
import { isOverTime } from "../../shared/runs/judged";
import { DataTable } from "../../shared/ui/DataTable";
import { ConvergenceChart } from "./ConvergenceChart";
import { FirstOrderView } from "./FirstOrderView";
import { LimitStateDetail } from "./LimitStateDetail";
import { describeIndependence, formatIndex, indexName, topProbabilityName } from "./reliabilityWording";
import { SafetyFactors } from "./SafetyFactors";
import { TitledBlock } from "./TitledBlock";

type Reliability = Schemas["Reliability"];

export function ReliabilityView({ result }: { result: Result }) {
  const { reliability, limit, mission_time } = result;
  const [chosen, choose] = useState<string>();
  if (result.first_order) return <FirstOrderView result={result} found={result.first_order} />;
  if (!reliability) return <Text size="sm">This result has no figures on limit states.</Text>;
  const states = reliability.limit_states.toSorted((a, b) => b.probability - a.probability);
  const nameOf = (id: string) => result.events[id]?.label || id;
  const shown = states.find((state) => state.id === chosen) ?? states[0];
  return (
    <Stack gap="xl">
      <SimpleGrid cols={{ base: 1, md: 2 }} spacing="xl">
        <TitledBlock title="The top event">
          <Summary result={result} reliability={reliability} />
        </TitledBlock>
        <TitledBlock title="Convergence">
          <ConvergenceChart
            points={reliability.convergence}
            limit={limit && !isOverTime(result) ? overMission(limit, mission_time) : undefined}
          />
          <DataTable
            label="Trials needed"
            columns={["For a precision of", "This method needs", "Plain trials need"]}
          >
            {reliability.trials_needed.map(({ precision, trials, plain_trials }) => (
              <Table.Tr key={precision} className="ht-figure" fz="xs">
                <Table.Td py={2}>{Number((precision * 100).toPrecision(3))}%</Table.Td>
                <Table.Td py={2}>≈ {formatNumber(Number(trials.toPrecision(2)), 2)}</Table.Td>
                <Table.Td py={2}>≈ {formatNumber(Number(plain_trials.toPrecision(2)), 2)}</Table.Td>
              </Table.Tr>
            ))}
          </DataTable>
        </TitledBlock>
      </SimpleGrid>
      <TitledBlock title="Each limit state">
        <StateTable
          states={states}
          missionTime={mission_time}
          chosen={shown?.id}
          onChoose={choose}
          nameOf={nameOf}
        />
      </TitledBlock>
      {shown && (
        <TitledBlock title={`Margin and variables: ${nameOf(shown.id)}`}>
          <LimitStateDetail state={shown} />
        </TitledBlock>
      )}
      <TitledBlock title="Safety factors at nominal values (resistance / load)">
        <SafetyFactors combinations={reliability.combinations} labelOf={nameOf} />
      </TitledBlock>
    </Stack>
  );
}

function Summary({ result, reliability }: { result: Result; reliability: Reliability }) {
  const { probability, interval, mission_time } = result;
  const { variation, precision, precision_reached, limit_states } = reliability;
  const aim = precision === null || precision_reached ? "" : ", short of the aim";
  return (
    <>
      <Facts
        facts={[
          [topProbabilityName(result), <Probability key="p" value={probability} estimate />],
          ["95% interval", interval && formatInterval(interval)],
          mission_time !== HOURS_PER_YEAR &&
            !isOverTime(result) && [
              "Per year",
              <AnnualProbability
                key="year"
                value={result.annual_probability}
                interval={result.annual_interval}
              />,
            ],
          [indexName(result), formatIndex(reliability.reliability_index)],
          limit_states.length > 1 && [
            "If the limit states were independent",
            <Probability key="alone" value={reliability.independent_probability} estimate />,
          ],
          ["Method", LIMIT_STATE_METHODS[reliability.method]],
          ["Trials", formatCount(reliability.trials)],
          ["Coefficient of variation", formatPercent(variation, 2) + aim],
        ]}
      />
      <Text size="xs" c="dimmed">
        {limit_states.length > 1 &&
          describeIndependence(reliability.independent_probability, probability, interval)}
      </Text>
      <Text size="xs" c="dimmed">
        Why this method: {reliability.reason}
      </Text>
    </>
  );
}

interface StateTableProps {
  states: readonly Schemas["LimitStateResult"][];
  missionTime: number;
  chosen: string | undefined;
  onChoose(id: string): void;
  nameOf(id: string): string;
}

function StateTable({ states, missionTime, chosen, onChoose, nameOf }: StateTableProps) {
  const annual = missionTime === HOURS_PER_YEAR ? [] : ["Per year"];
  const columns = [
    "Limit state",
    `Over ${formatDuration(missionTime)}`,
    "95% interval",
    ...annual,
    "β",
    "β by FORM",
  ];
  return (
    <DataTable label="Probability of each limit state" columns={columns}>
      {states.map((state) => (
        <Table.Tr key={state.id}>
          <Table.Td className="ht-user-text">
            <Radio
              size="xs"
              name="limit-state"
              styles={{ label: { fontSize: "var(--mantine-font-size-sm)" } }}
              label={<IdAndLabel id={state.id} label={nameOf(state.id)} />}
              checked={state.id === chosen}
              onChange={() => onChoose(state.id)}
            />
          </Table.Td>
          <Table.Td>
            {state.hits ? <Probability value={state.probability} estimate /> : "never reached"}
          </Table.Td>
          <Table.Td className="ht-figure">{formatInterval(state.interval)}</Table.Td>
          {annual.length > 0 && (
            <Table.Td>
              <Probability
                value={state.hits ? state.annual_probability : null}
                interval={state.hits ? state.annual_interval : null}
              />
            </Table.Td>
          )}
          <Table.Td className="ht-figure">{formatIndex(state.reliability_index)}</Table.Td>
          <Table.Td className="ht-figure">
            {formatNumber(state.form?.reliability_index)}
            {state.form?.misleading && " (misleads)"}
          </Table.Td>
        </Table.Tr>
      ))}
    </DataTable>
  );
}
