/** What a box says of its event in the earlier revision. */

import type { ModelEvent, Result } from "../../../shared/api/types";
import type { Mark } from "../../../shared/diagram/marks";
import { nodeFigure } from "../../../shared/diagram/nodeFigures";
import { TYPE_NAMES, typeOf } from "../../../shared/model/eventTypes";
import { LEAF_MODELS, modelName } from "../../../shared/model/leafModels";
import { describeValue } from "../../../shared/model/partNames";
import { sameValue } from "../../../shared/model/projectModel";
import { NO_FIGURE } from "../../../shared/numbers/format";
import { judgedBy } from "../../../shared/runs/judged";
import type { SideName } from "../comparison/span";
import type { Versions } from "./overlay";

export type Results = Record<SideName, Result | null>;

/** Whether the figures in the boxes mean the same in both. */
export const areAlike = ({ before, after }: Results) =>
  !before || !after || (judgedBy(before) === judgedBy(after) && before.mission_time === after.mission_time);

const mark = (...texts: string[]): Mark => ({ kind: "change", texts, name: texts[0] as string });

function figureOf(result: Result | null, event: ModelEvent): string {
  const { text, unit } = nodeFigure(result, false, event);
  return text === NO_FIGURE ? "" : `${text} ${unit}`.trim();
}

function modelMarks({ model: old }: ModelEvent, { model }: ModelEvent, showsFigure: boolean): Mark[] {
  if (!old || !model) return [];
  if (modelName(old) !== modelName(model)) return [mark(`was ${modelName(old)}`)];
  return LEAF_MODELS[model.type].fields.flatMap((field) => {
    const [was, is] = [old, model].map((each) => Reflect.get(each, field.name));
    const isPlain = field.name === "value" && typeof was === "number" && typeof is === "number";
    if (sameValue(was, is) || (isPlain && showsFigure)) return [];
    const values = `${describeValue(was, field)} → ${describeValue(is, field)}`;
    return mark(`${field.label} ${values}`, `${values} ${field.unit ?? ""}`.trim(), `other ${field.label}`);
  });
}

export function formerValues({ before, after }: Versions, results: Results): Mark[] {
  if (!before) return [];
  // Without the results, only the numbers that were typed in are left.
  const known =
    results.before && results.after && areAlike(results) ? results : { before: null, after: null };
  const [was, is] = [figureOf(known.before, before), after && figureOf(known.after, after)];
  const figure = was && was !== is && is !== "" ? [mark(`was ${was}`)] : [];
  if (!after) return figure;
  const marks = [
    before.id !== after.id && mark(`id was ${before.id}`),
    typeOf(before) !== typeOf(after) && mark(`was ${TYPE_NAMES[typeOf(before)]}`),
    before.k && after.k && before.k !== after.k && mark(`was ${before.k} of ${before.inputs.length}`),
    before.enabler !== after.enabler && mark(`was ${before.enabler ? "an" : "no"} enabler`),
  ];
  return [...marks.flatMap((each) => each || []), ...modelMarks(before, after, figure.length > 0), ...figure];
}
