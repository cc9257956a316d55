/** The old and the new values of a part, in words. */

import { describeValue, fieldOf, partName } from "../../../shared/model/partNames";
import type { ProjectModel } from "../../../shared/model/projectModel";
import { NO_FIGURE } from "../../../shared/numbers/format";

const isBareProbability = (leaf: unknown): leaf is { value: unknown } =>
  Reflect.get(Object(leaf), "type") === "probability" && Object.keys(Object(leaf)).length === 2;

/** A branch's id says nothing to a reader. */
export function describeField(kind: string, name: string, value: unknown, model?: ProjectModel): string {
  const field = fieldOf(kind, name);
  if (value === undefined) return NO_FIGURE;
  if (name === "model" && isBareProbability(value)) return describeValue(value.value);
  if (value && model && field?.refers === "branch") return partName(model, "branch", String(value));
  return [describeValue(value, field), typeof value === "number" && field?.unit].filter(Boolean).join(" ");
}

export const nameOf = ({ kind, id, label }: { kind: string; id: string; label: string }) =>
  kind === "event" ? [id, label].filter(Boolean).join(" · ") : label || id;
