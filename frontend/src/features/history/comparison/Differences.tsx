import { Anchor, Badge, Group, Table, Text } from "@mantine/core";
import { Link } from "react-router";
import { capitalized, fieldName, kindName } from "../../../shared/model/partNames";
import { DEFAULTS, type Kind, sameValue, tableOf } from "../../../shared/model/projectModel";
import { countOf, formatCount } from "../../../shared/numbers/format";
import { atRevision, partPath } from "../../../shared/project/paths";
import { DataTable } from "../../../shared/ui/DataTable";
import { Section } from "../../../shared/ui/Page";
import { usePaging } from "../../../shared/ui/usePaging";
import { CHANGE_MARKS, markOf } from "./changeMarks";
import { Edits } from "./Edits";
import type { Difference, Pair } from "./span";
import { describeField, nameOf } from "./values";

type Field = Omit<Difference["fields"][number], "revisions">;

/** The fields that changed; or, of a part that only one of the two models has, those that are set. */
function fieldsOf({ kind, id, change, fields }: Difference, span: Pair): Field[] {
  if (change === "changed") return fields;
  const side = change === "added" ? "after" : "before";
  return Object.entries(tableOf(span[side].model, kind as Kind).get(id) ?? {})
    .filter(
      ([field, value]) =>
        !["id", "label", "name"].includes(field) &&
        !sameValue(value, Reflect.get(DEFAULTS[kind as Kind], field)),
    )
    .map(([field, value]) => ({ field, before: undefined, after: undefined, [side]: value }));
}

export function ChangeBadge({ difference }: { difference: Difference }) {
  const { color, text } = CHANGE_MARKS[markOf(difference)];
  return (
    <Badge color={color} size="sm">
      {text}
    </Badge>
  );
}

function DifferenceRows({ difference, span }: { difference: Difference; span: Pair }) {
  const { kind, id, change, words } = difference;
  const fields = fieldsOf(difference, span);
  const { model, revision } = change === "removed" ? span.before : span.after;
  const path = partPath(span.projectId, model, kind, id);
  const part = (
    <Table.Td rowSpan={Math.max(1, fields.length)} miw="10rem">
      <Group gap={6} mb={2}>
        <ChangeBadge difference={difference} />
        <Text span size="xs" c="dimmed" className="ht-user-text">
          {kindName(kind)}
        </Text>
      </Group>
      {path ? (
        <Anchor
          component={Link}
          to={atRevision(path, revision)}
          size="sm"
          underline="hover"
          className="ht-user-text"
        >
          {nameOf(difference)}
        </Anchor>
      ) : (
        <span className="ht-user-text">{nameOf(difference)}</span>
      )}
      <Edits revisions={difference.revisions} signatures={span.edits} />
    </Table.Td>
  );
  if (fields.length === 0) {
    return (
      <Table.Tr>
        {part}
        <Table.Td colSpan={3} className="ht-user-text">
          {words.join("\n")}
        </Table.Td>
      </Table.Tr>
    );
  }
  return fields.map(({ field, before, after }, index) => (
    <Table.Tr key={field}>
      {index === 0 && part}
      <Table.Td>{capitalized(fieldName(kind, field))}</Table.Td>
      <Table.Td className="ht-user-text" c="dimmed">
        {describeField(kind, field, before, span.before.model)}
      </Table.Td>
      <Table.Td className="ht-user-text">{describeField(kind, field, after, span.after.model)}</Table.Td>
    </Table.Tr>
  ));
}

interface DifferenceTableProps {
  label: string;
  span: Pair;
  differences: readonly Difference[];
}

export function DifferenceTable({ label, span, differences }: DifferenceTableProps) {
  return (
    <DataTable
      label={label}
      columns={[
        "Part",
        ["Field", 130],
        [`Revision ${span.before.revision}`, "25%"],
        [`Revision ${span.after.revision}`, "25%"],
      ]}
      alignTop
    >
      {differences.map((each) => (
        <DifferenceRows key={`${each.kind}/${each.id}/${each.change}`} difference={each} span={span} />
      ))}
    </DataTable>
  );
}

export function Differences({ span }: { span: Pair }) {
  const { total, differences, isWhole } = span.parts;
  const { shown, controls } = usePaging(
    differences,
    50,
    (each) => `${kindName(each.kind)} ${each.id} ${each.label} ${markOf(each)}`,
  );
  const cutOff = isWhole ? "" : ` Only the first ${formatCount(differences.length)} are listed.`;
  const count = total
    ? `${countOf(total, "part differs", "parts differ")}.${cutOff}`
    : "The two revisions have the same model.";
  return (
    <Section title="Differences" description={count}>
      {controls}
      <DifferenceTable label="Differences" span={span} differences={shown} />
    </Section>
  );
}
