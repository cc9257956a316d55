import { SimpleGrid, Stack, Text } from "@mantine/core";
import type { Uncertainty } from "../api/types";
import { formatForEditing } from "../numbers/format";
import { readBounded } from "../numbers/readNumber";
import { NumberField } from "../ui/NumberField";
import { SelectField } from "../ui/SelectField";
import { TextField } from "../ui/TextField";
import type { Commit } from "../ui/useDraft";
import { type Tagged, useUnfinished } from "./useUnfinished";

interface Field {
  name: string;
  label: string;
  min?: number;
  max?: number;
  fallback?: string;
  list?: boolean;
}

const APART = "The point estimate keeps the stated value.";
const LOW = { name: "low", label: "Lowest" };
const HIGH = { name: "high", label: "Highest" };

const DISTRIBUTIONS: Record<Uncertainty["type"], { label: string; note: string; fields: Field[] }> = {
  lognormal: {
    label: "Lognormal",
    note: "The stated value is the mean. The error factor is the quantile divided by the median.",
    fields: [
      { name: "error_factor", label: "Error factor", min: 1 },
      { name: "level", label: "Quantile", min: 0.5, max: 1, fallback: "0.95" },
    ],
  },
  normal: {
    label: "Normal",
    note: "The stated value is the mean.",
    fields: [{ name: "sd", label: "Standard deviation", min: 0 }],
  },
  beta: {
    label: "Beta",
    note: APART,
    fields: [
      { name: "alpha", label: "Alpha", min: 0 },
      { name: "beta", label: "Beta", min: 0 },
    ],
  },
  gamma: {
    label: "Gamma",
    note: APART,
    fields: [
      { name: "shape", label: "Gamma shape", min: 0 },
      { name: "scale", label: "Gamma scale", min: 0 },
    ],
  },
  uniform: { label: "Uniform", note: APART, fields: [LOW, HIGH] },
  triangular: { label: "Triangular", note: APART, fields: [LOW, { name: "mode", label: "Likeliest" }, HIGH] },
  histogram: {
    label: "Histogram",
    note: `Separate numbers with semicolons, and give one more bound than weights. ${APART}`,
    fields: [
      { name: "bounds", label: "Bounds", list: true },
      { name: "weights", label: "Weights", list: true, min: 0 },
    ],
  },
};

const OPTIONS = [
  { value: "", label: "None" },
  ...Object.entries(DISTRIBUTIONS).map(([value, { label }]) => ({ value, label })),
];

const distribution = (type: string) => DISTRIBUTIONS[type as Uncertainty["type"]];
const required = (type: string) =>
  distribution(type).fields.flatMap((each) => (each.fallback ? [] : each.name));

interface UncertaintyFieldsProps {
  value: Uncertainty | null | undefined;
  onChange: Commit<Uncertainty | null>;
  disabled?: boolean;
  size?: "xs" | "sm";
}

export function UncertaintyFields({ value, onChange, disabled, size }: UncertaintyFieldsProps) {
  const { shown, unsaved, change, discard } = useUnfinished(
    (value ?? null) as Tagged | null,
    required,
    (next) => onChange(next as Uncertainty),
  );

  function choose(type: string) {
    discard();
    if (!type) onChange(null);
    else if (type !== value?.type) change({ type });
  }

  function input(current: Tagged, { name, label, min, max, fallback, list }: Field) {
    const shared = { label, size, readOnly: disabled, placeholder: fallback };
    const set = (given: unknown) => {
      const next = { ...current, [name]: given };
      // Bounds and weights are changed one after the other, and fit together only after the second.
      const { bounds, weights } = next as { bounds?: number[]; weights?: number[] };
      return change(next, bounds && weights && bounds.length !== weights.length + 1);
    };
    const key = `${current.type} ${name}`;
    if (list) {
      const text = (current[name] as number[] | undefined)?.map(formatForEditing).join("; ") ?? "";
      const read = (typed: string) => typed.split(/[;\t]/).map((each) => readBounded(each, { min }));
      return (
        <TextField key={key} {...shared} selectOnFocus value={text} onCommit={(typed) => set(read(typed))} />
      );
    }
    const number = current[name] as number | undefined;
    return <NumberField key={key} {...shared} optional min={min} max={max} value={number} onCommit={set} />;
  }

  return (
    <Stack gap={6}>
      <SelectField
        label="Uncertainty"
        size={size}
        data={OPTIONS}
        disabled={disabled}
        value={shown?.type ?? ""}
        onChoose={choose}
      />
      {shown && (
        <>
          <SimpleGrid
            cols={shown.type === "histogram" ? 1 : distribution(shown.type).fields.length}
            spacing={6}
          >
            {distribution(shown.type).fields.map((field) => input(shown, field))}
          </SimpleGrid>
          <Text size="xs" c="dimmed">
            {distribution(shown.type).note}
          </Text>
        </>
      )}
      {unsaved && (
        <Text size="xs" c="orange" role="status">
          Not saved until its numbers are complete.
        </Text>
      )}
    </Stack>
  );
}
