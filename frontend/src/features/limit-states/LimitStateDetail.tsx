import { Stack, Table, Text } from "@mantine/core";
import type { Schemas } from "../../shared/api/types";
import { countOf, formatNumber, formatProbability } from "../../shared/numbers/format";
import { useProject } from "../../shared/project/useProject";
import { ShareBar } from "../../shared/results/ShareBar";
import { DataTable } from "../../shared/ui/DataTable";
import classes from "./limitStates.module.css";
import { MarginHistogram } from "./MarginHistogram";

const MOST_VARIABLES = 10;
const COLUMNS = ["Variable", "Acts as", "Nominal", "Design point", ["Share", "32%"]] as const;

/** The spread of one margin, beside the variables that drive it to failure. */
export function LimitStateDetail({ state: { id, margin, form } }: { state: Schemas["LimitStateResult"] }) {
  return (
    <div className={classes.detail}>
      <Stack gap={4} miw={0}>
        <MarginHistogram id={id} histogram={margin.histogram} />
        <Text size="xs" c="dimmed">
          From {countOf(margin.trials, "plain trial")}, without the furthest 0.05% on either side. Mean{" "}
          {formatNumber(margin.mean, 4)}, standard deviation {formatNumber(margin.sd, 4)}.
        </Text>
      </Stack>
      {form ? (
        <Shares id={id} form={form} />
      ) : (
        <Text size="sm">
          FORM found no design point, so there are no shares: the margin has a kink or a step there, or never
          reaches zero. The sampled probability does not depend on it.
        </Text>
      )}
    </div>
  );
}

export function Shares({ id, form }: { id: string; form: Schemas["Form"] }) {
  const known = useProject((state) => state.model.variables);
  const rest = form.variables.slice(MOST_VARIABLES);
  return (
    <Stack gap={4} miw={0}>
      <DataTable label={`Shares of the variables in ${id}`} columns={COLUMNS}>
        {form.variables.slice(0, MOST_VARIABLES).map((variable) => (
          <Table.Tr key={variable.id}>
            <Table.Td title={known.get(variable.id)?.description}>
              {variable.id}{" "}
              <Text span size="xs" c="dimmed">
                {known.get(variable.id)?.unit && `(${known.get(variable.id)?.unit})`}
              </Text>
            </Table.Td>
            <Table.Td>{variable.share > 0 && variable.role}</Table.Td>
            <Table.Td className="ht-figure">{formatNumber(variable.nominal, 4)}</Table.Td>
            <Table.Td className="ht-figure">{formatNumber(variable.value, 4)}</Table.Td>
            <Table.Td>
              <ShareBar share={variable.share} />
            </Table.Td>
          </Table.Tr>
        ))}
      </DataTable>
      <Text size="xs" c="dimmed">
        {rest.length > 0 && `${countOf(rest.length, "variable")} with smaller shares left out. `}
        The design point is the likeliest way to fail. A share is the variable's part in the margin's variance
        there (α²). FORM gives β = {formatNumber(form.reliability_index)}, or{" "}
        {formatProbability(form.probability, { estimate: true })}.
      </Text>
      {form.misleading && (
        <Text size="xs" c="orange">
          Sampling shows FORM to be off by more than a factor of 2 here: the margin is curved, or there are
          several ways to fail. The shares describe this one point only.
        </Text>
      )}
    </Stack>
  );
}
