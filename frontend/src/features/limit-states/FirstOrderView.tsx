import { Radio, Stack, Table, Text } from "@mantine/core";
import { useState } from "react";
import type { Result, Schemas } from "../../shared/api/types";
import { formatDuration, formatNumber, HOURS_PER_YEAR } from "../../shared/numbers/format";
import { Probability } from "../../shared/numbers/Probability";
import { IdAndLabel, useLabels } from "../../shared/results/EventName";
import { Facts } from "../../shared/results/Facts";
import { LIMIT_STATE_METHODS } from "../../shared/runs/analysisChoices";
import { DataTable } from "../../shared/ui/DataTable";
import { Shares } from "./LimitStateDetail";
import { formatIndex, indexName, topProbabilityName } from "./reliabilityWording";
import { SafetyFactors } from "./SafetyFactors";
import { TitledBlock } from "./TitledBlock";

/** FORM's own error is unknown, so nothing here has an interval. */
export function FirstOrderView({ result, found }: { result: Result; found: Schemas["FirstOrder"] }) {
  const labelOf = useLabels(result);
  const [chosen, choose] = useState<string>();
  const states = found.limit_states.toSorted((a, b) => b.probability - a.probability);
  const shown = states.find((state) => state.id === chosen) ?? states[0];
  const annual = result.mission_time === HOURS_PER_YEAR ? [] : ["Per year"];
  return (
    <Stack gap="xl">
      <TitledBlock title="The top event">
        <Stack gap={6} maw="36rem">
          <Facts
            facts={[
              [topProbabilityName(result), <Probability key="p" value={result.probability} estimate />],
              [indexName(result), formatIndex(found.reliability_index)],
              ["Method", LIMIT_STATE_METHODS.form],
            ]}
          />
          <Text size="xs" c="dimmed">
            FORM takes each margin as a plane through its likeliest way to fail. It cannot tell how far off
            that is: only a sampling method can.
          </Text>
        </Stack>
      </TitledBlock>
      <TitledBlock title="Each limit state">
        <DataTable
          label="Probability of each limit state"
          columns={["Limit state", `Over ${formatDuration(result.mission_time)}`, ...annual, "β by FORM"]}
        >
          {states.map(({ id, probability, annual_probability, form }) => (
            <Table.Tr key={id}>
              <Table.Td className="ht-user-text">
                <Radio
                  size="xs"
                  name="limit-state"
                  styles={{ label: { fontSize: "var(--mantine-font-size-sm)" } }}
                  label={<IdAndLabel id={id} label={labelOf(id)} />}
                  checked={id === shown?.id}
                  onChange={() => choose(id)}
                />
              </Table.Td>
              {[probability, ...annual.map(() => annual_probability)].map((value, index) => (
                <Table.Td key={annual[index - 1] ?? "mission"}>
                  <Probability value={value} estimate />
                </Table.Td>
              ))}
              <Table.Td className="ht-figure">
                {formatNumber(form?.reliability_index)}
                {form?.misleading && " (misleads)"}
              </Table.Td>
            </Table.Tr>
          ))}
        </DataTable>
      </TitledBlock>
      {shown?.form && (
        <TitledBlock title={`Variables: ${labelOf(shown.id) || shown.id}`}>
          <Shares id={shown.id} form={shown.form} />
        </TitledBlock>
      )}
      <TitledBlock title="Safety factors at nominal values (resistance / load)">
        <SafetyFactors combinations={found.combinations} labelOf={labelOf} />
      </TitledBlock>
    </Stack>
  );
}
