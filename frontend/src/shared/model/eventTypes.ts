/** What the editor and the table call gates, categories and stages. */

import { DECLARED, namesOf, type Term } from "../api/declared";
import type { Category, Gate, ModelEvent, Stage } from "../api/types";

const { gate, category, stage } = DECLARED.kinds.event.fields;

export const GATES: Record<Gate, Term> = gate.choices;
export const CATEGORY_NAMES: Record<Category, string> = namesOf(category.choices);
/** From cause to consequence. */
export const STAGE_NAMES: Record<Stage, string> = namesOf(stage.choices);

/** Only for the gates that take a fixed number. */
export const INPUT_COUNTS: Partial<Record<Gate, number>> = DECLARED.input_counts;

export type EventType = Gate | "basic" | "undeveloped" | "house";

export const TYPE_NAMES: Record<EventType, string> = {
  ...namesOf(GATES),
  basic: "Basic event",
  undeveloped: "Undeveloped event",
  house: "House event",
};

export function typeOf(event: ModelEvent): EventType {
  if (event.gate) return event.gate;
  if (event.model?.type === "house") return "house";
  return event.undeveloped ? "undeveloped" : "basic";
}

export const optionsOf = (names: Record<string, string>) =>
  Object.entries(names).map(([value, label]) => ({ value, label }));

export const isLimitState = (event: ModelEvent) => event.model?.type === "limit-state";
