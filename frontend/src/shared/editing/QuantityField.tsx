import { ActionIcon, Menu, type TextInputProps } from "@mantine/core";
import { Variable } from "lucide-react";
import { use, useSyncExternalStore } from "react";
import type { Parameter } from "../api/types";
import { Table } from "../model/table";
import { formatForEditing, formatInField } from "../numbers/format";
import { ProjectContext } from "../project/useProject";
import { notifyError } from "../ui/notify";
import { TextField } from "../ui/TextField";
import type { Commit } from "../ui/useDraft";
import { type Allowed, type Quantity, readTyped } from "./typedQuantities";

type FieldProps = Omit<TextInputProps, "value" | "onChange" | "onBlur" | "onKeyDown" | "min" | "max"> & {
  value: Quantity | null | undefined;
};

type QuantityFieldProps = FieldProps &
  Allowed &
  ({ optional: true; onCommit: Commit<Quantity | null> } | { optional?: false; onCommit: Commit<Quantity> });

const MOST_LISTED = 200;
const NONE = Table.of<Parameter>();
const neverChanges = () => () => {};

/** Those of the project, where there is one. */
export function useParameters(): Table<Parameter> {
  const store = use(ProjectContext);
  return useSyncExternalStore(
    store?.subscribe ?? neverChanges,
    () => store?.getState().model.parameters ?? NONE,
  );
}

/** A field that offers the parameters, and leaves the reading of its text to the caller. */
export function FormulaField({ value, onCommit, ...props }: FieldProps & { onCommit: Commit<string> }) {
  const parameters = useParameters();
  function pick(id: string) {
    try {
      onCommit(id);
    } catch (refusal) {
      notifyError(refusal);
    }
  }
  const picker = parameters.size > 0 && !props.readOnly && !props.disabled && (
    <Menu position="bottom-end">
      <Menu.Target>
        <ActionIcon
          variant="subtle"
          color="gray"
          size="sm"
          aria-label="Use a parameter"
          title="Use a parameter"
        >
          <Variable size={14} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown mah={280} style={{ overflowY: "auto" }}>
        {parameters
          .toArray()
          .slice(0, MOST_LISTED)
          .map(({ id, value: stated, unit }) => (
            <Menu.Item key={id} onClick={() => pick(id)}>
              {id} = {formatForEditing(stated)} {unit}
            </Menu.Item>
          ))}
      </Menu.Dropdown>
    </Menu>
  );
  return (
    <TextField
      spellCheck={false}
      selectOnFocus
      rightSection={picker || undefined}
      {...props}
      value={formatInField(value)}
      onCommit={onCommit}
    />
  );
}

/** A number, by default of at least zero, or a formula. It is converted to `unit`, which the label should name. */
export function QuantityField({ onCommit, optional, name, unit, min, max, ...props }: QuantityFieldProps) {
  const parameters = useParameters();
  const read = (text: string) =>
    optional && !text.trim() ? null : readTyped(text, parameters, { name, unit, min, max });
  return (
    <FormulaField
      {...props}
      name={name}
      onCommit={(text) => (onCommit as Commit<Quantity | null>)(read(text))}
    />
  );
}
