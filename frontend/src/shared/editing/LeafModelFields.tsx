import { SimpleGrid, Switch, Text } from "@mantine/core";
import type { ReactNode } from "react";
import { namesOf } from "../api/declared";
import type { LeafModel, Uncertainty } from "../api/types";
import { optionsOf } from "../model/eventTypes";
import { keptFields, LEAF_MODELS, type LeafField } from "../model/leafModels";
import { NumberField } from "../ui/NumberField";
import { SelectField } from "../ui/SelectField";
import type { Commit } from "../ui/useDraft";
import { readLeaf } from "./leafValues";
import { FormulaField, QuantityField, useParameters } from "./QuantityField";
import type { Quantity } from "./typedQuantities";
import { UncertaintyFields } from "./UncertaintyFields";
import { type Tagged, useUnfinished } from "./useUnfinished";

const OPTIONS = Object.entries(LEAF_MODELS).flatMap(([value, { name }]) =>
  value === "house" ? [] : { value, label: name },
);

const modelOf = (type: string) => LEAF_MODELS[type as LeafModel["type"]];

const required = (type: string) => modelOf(type).required;

function converted(leaf: Tagged, type: string): Tagged {
  if (type === "limit-state") return { type, margin: "" };
  const kept = keptFields(modelOf(leaf.type), modelOf(type));
  return { ...Object.fromEntries(kept.map((name) => [name, leaf[name]])), type };
}

interface LeafModelFieldsProps {
  value: LeafModel | null;
  /** Called only with a model whose numbers are complete. */
  onChange: Commit<LeafModel | null>;
  readOnly?: boolean;
  /** The models that cannot be chosen. */
  without?: readonly string[];
  /** The fields of a limit state. */
  limitState?: ReactNode;
}

/** Outside a project it takes no parameters. */
export function LeafModelFields({
  value: stored,
  onChange,
  readOnly,
  without,
  limitState,
}: LeafModelFieldsProps) {
  const parameters = useParameters();
  const save = (model: Tagged | null) => onChange(model as LeafModel | null);
  const { shown, unsaved, change, discard } = useUnfinished(stored as Tagged | null, required, save);
  const leaf = shown ?? { type: "probability" };
  const { fields, quantities, takesUncertainty, explanation, formula } = modelOf(leaf.type);

  if (leaf.type === "house") {
    return (
      <Switch
        label={leaf.state ? "On: it is certain to occur" : "Off: it cannot occur"}
        size="xs"
        checked={leaf.state as boolean}
        disabled={readOnly}
        onChange={({ currentTarget }) => change({ ...leaf, state: currentTarget.checked })}
      />
    );
  }

  function choose(type: string) {
    if (type === stored?.type) discard();
    else change(converted(leaf, type));
  }

  function set(name: string, value: unknown) {
    const cleared = value === null && !unsaved && required(leaf.type).includes(name);
    // The stored model goes too: its figure must not live on behind an empty field.
    if (cleared) save(null);
    return change({ ...leaf, [name]: value });
  }

  // The unit of the one number of a simple leaf says which model it is, as it does in the diagram.
  const setValue = (name: string, text: string) =>
    text.trim() ? change(readLeaf(text.trim(), leaf as LeafModel, parameters) as Tagged) : set(name, null);

  function quantity({ name, caption, unit, min, max, blank, explanation: hint }: LeafField) {
    const key = `${leaf.type} ${name}`;
    const value = leaf[name] as Quantity | undefined;
    const shared = { label: caption, title: hint, size: "xs", placeholder: blank, readOnly, value };
    if (quantities.length === 1)
      return <FormulaField key={key} {...shared} onCommit={(text) => setValue(name, text)} />;
    return (
      <QuantityField
        key={key}
        {...shared}
        optional
        name={name}
        unit={unit}
        min={min}
        max={max}
        onCommit={(typed) => set(name, typed)}
      />
    );
  }

  const count = ({ name, caption }: LeafField) => (
    <NumberField
      key={name}
      label={caption}
      size="xs"
      optional
      integer
      min={name === "examined" ? 1 : 0}
      readOnly={readOnly}
      value={leaf[name] as number | undefined}
      onCommit={(value) => set(name, value)}
    />
  );

  return (
    <>
      <SimpleGrid cols={leaf.type === "limit-state" ? 1 : 2} spacing={6} verticalSpacing={4}>
        <SelectField
          label="Model"
          size="xs"
          data={OPTIONS.filter(({ value }) => !without?.includes(value))}
          disabled={readOnly}
          value={leaf.type}
          onChoose={choose}
          style={leaf.type === "inspection" ? { gridColumn: "1 / -1" } : undefined}
        />
        {quantities.map(quantity)}
        {fields.map(
          ({ name, caption, choices, blank }) =>
            choices && (
              <SelectField
                key={name}
                label={caption}
                title={choices[leaf[name] as string]?.explanation}
                size="xs"
                data={optionsOf({ "": blank ?? "", ...namesOf(choices) })}
                disabled={readOnly}
                value={(leaf[name] as string | undefined) ?? ""}
                onChoose={(choice) => set(name, choice || null)}
              />
            ),
        )}
        {leaf.type === "inspection" && fields.map(count)}
      </SimpleGrid>
      {explanation && leaf.type !== "limit-state" && (
        <Text size="xs" c="dimmed">
          {explanation} {formula}
        </Text>
      )}
      {unsaved && stored && (
        <Text size="xs" c="orange" role="status">
          Until these numbers are complete, the event keeps its model “{modelOf(stored.type).name}”.
        </Text>
      )}
      {leaf.type === "limit-state" && limitState}
      {takesUncertainty && (
        <UncertaintyFields
          key={leaf.type}
          size="xs"
          disabled={readOnly}
          value={leaf.uncertainty as Uncertainty | undefined}
          onChange={(uncertainty) => change({ ...leaf, uncertainty })}
        />
      )}
    </>
  );
}
