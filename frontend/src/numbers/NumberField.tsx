import { Text, type TextInputProps } from "@mantine/core";
import { TextField } from "../ui/TextField";
import type { Commit } from "../ui/useDraft";
import { formatForEditing } from "./format";
import { readNumber } from "./readNumber";

interface Bounds {
  min?: number;
  max?: number;
  integer?: boolean;
}

type NumberFieldProps = Omit<TextInputProps, "value" | "onChange" | "onBlur" | "onKeyDown" | "min" | "max"> &
  Bounds & { value: number | null | undefined; unit?: string } & (
    | { optional: true; onCommit: Commit<number | null> }
    | { optional?: false; onCommit: Commit<number> }
  );

export function readBounded(text: string, { min, max, integer }: Bounds): number {
  if (!text.trim()) throw new Error("Enter a number.");
  const number = readNumber(text);
  if (integer && !Number.isInteger(number)) throw new Error("Enter a whole number.");
  if (number >= (min ?? number) && number <= (max ?? number)) return number;
  const [low, high] = [formatForEditing(min), formatForEditing(max)];
  const range = low && high ? `from ${low} to ${high}` : low ? `of at least ${low}` : `of at most ${high}`;
  throw new Error(`Enter a number ${range}.`);
}

/** Takes 1e-5, 0,00001, 1·10^-5 and 0.001 %. With `optional`, an empty field commits null. */
export function NumberField({
  value,
  onCommit,
  optional,
  min,
  max,
  integer,
  unit,
  ...props
}: NumberFieldProps) {
  function commit(text: string) {
    const number = optional && !text.trim() ? null : readBounded(text, { min, max, integer });
    return number === (value ?? null) ? undefined : (onCommit as Commit<number | null>)(number);
  }
  return (
    <TextField
      spellCheck={false}
      rightSection={
        unit && (
          <Text span size="xs" c="dimmed">
            {unit}
          </Text>
        )
      }
      rightSectionWidth={unit ? `calc(${unit.length}ch + 1rem)` : undefined}
      rightSectionPointerEvents="none"
      styles={{ input: { fontVariantNumeric: "tabular-nums" } }}
      {...props}
      value={formatForEditing(value)}
      onCommit={commit}
    />
  );
}
