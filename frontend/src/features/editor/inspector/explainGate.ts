/** Why a gate's figure is not what the figures of its inputs suggest. */

import type { ModelEvent, Result } from "../../../shared/api/types";
import { quoted } from "../../../shared/editing/eventEdits";
import { GATES } from "../../../shared/model/eventTypes";
import type { ProjectModel } from "../../../shared/model/projectModel";
import { sharedVariables } from "../../../shared/model/sharedVariables";
import { formatCount, formatProbability } from "../../../shared/numbers/format";
import { eventFigure, formatEventFigure } from "../../../shared/results/eventFigures";
import { isOverTime } from "../../../shared/runs/judged";

const MOST_NAMED = 4;
const MOST_GROUPS = 5;
const MOST_WRITTEN = 6;
/** One digit more than the outcome has, so that it can be checked. */
const WORKING = { digits: 4 };

function listed(names: readonly string[]): string {
  const more = names.length - MOST_NAMED;
  const shown = more > 0 ? [...names.slice(0, MOST_NAMED), `${formatCount(more)} more`] : names;
  return new Intl.ListFormat("en-GB").format(shown);
}

/** For each event below the gate, the first input that reaches it. An event that a second one reaches is repeated. */
function branchesOf(model: ProjectModel, gate: ModelEvent) {
  const branches = new Map<string, string>();
  const repeated = new Set<string>();
  for (const input of gate.inputs) {
    const reached = new Set([input]);
    for (const id of reached) {
      if (branches.has(id)) repeated.add(id);
      else for (const next of model.events.get(id)?.inputs ?? []) reached.add(next);
      if (!repeated.has(id)) branches.set(id, input);
    }
  }
  return { branches, repeated };
}

/** The parts of a member's failure are independent events, so they can come to a little less than was entered. */
function describeParts(result: Result, member: ModelEvent): string {
  const parts = Object.values(result.events).filter(({ members }) => members?.includes(member.id));
  const alone = parts.find(({ members }) => members?.length === 1);
  const together = parts.find((part) => part !== alone);
  const whole = eventFigure(result, member.id);
  if (isOverTime(result) || parts.length !== 2 || !alone || !together || whole.value === null) return "";
  const [own, shared] = [alone, together].map(({ probability }) => formatProbability(probability, WORKING));
  const either = formatProbability(whole.value, { ...WORKING, estimate: whole.estimate });
  return ` Each fails alone with ${own}, all at once with ${shared}, and in either way with ${either}.`;
}

function dependencies(model: ProjectModel, result: Result, gate: ModelEvent): string[] {
  const { branches, repeated } = branchesOf(model, gate);
  const eventsOf = (ids: Iterable<string>) => [...ids].flatMap((id) => model.events.get(id) ?? []);
  const named = (ids: Iterable<string>) => listed(eventsOf(ids).map(quoted));
  const groups = model.groups.toArray().flatMap(({ id, label, members }) => {
    const here = members.filter((member) => branches.has(member));
    if (new Set(here.map((member) => branches.get(member))).size < 2) return [];
    return `${named(here)} are in the common-cause group “${label || id}”. Each one's figure includes the failures that strike them together.${describeParts(result, eventsOf(here)[0] as ModelEvent)}`;
  });
  const physics = sharedVariables(model, eventsOf(branches.keys()), (id) => branches.get(id));
  const variables = listed([...new Set([...physics.values()].flat())]);
  const twice = eventsOf(repeated).filter((event) => event.model?.type !== "house");
  return [
    ...groups.slice(0, MOST_GROUPS),
    groups.length > MOST_GROUPS &&
      `${formatCount(groups.length - MOST_GROUPS)} more groups tie its inputs together.`,
    physics.size > 0 &&
      `The limit states ${named(physics.keys())} rest on the same or correlated variables: ${variables}.`,
    twice.length > 0 && `More than one of its inputs rests on ${listed(twice.map(quoted))}.`,
  ].filter((each) => each !== false);
}

/** The gate's probability if its inputs were independent. */
function ifIndependent({ gate, k }: ModelEvent, inputs: readonly number[]): number {
  const all = inputs.reduce((product, each) => product * each, 1);
  const logOfNone = inputs.reduce((sum, each) => sum + Math.log1p(-each), 0);
  if (gate === "and" || gate === "inhibit") return all;
  if (gate === "nand") return 1 - all;
  if (gate === "or") return 0 - Math.expm1(logOfNone);
  if (gate === "nor" || gate === "not") return Math.exp(logOfNone);
  if (gate === "xor") return inputs.reduce((odd, each) => odd * (1 - each) + (1 - odd) * each, 0);
  const atLeast = Array.from({ length: (k ?? 0) + 1 }, (_, count): number => (count ? 0 : 1));
  for (const each of inputs) {
    for (let count = atLeast.length - 1; count > 0; count--)
      atLeast[count] = each * (atLeast[count - 1] as number) + (1 - each) * (atLeast[count] as number);
  }
  return atLeast.at(-1) as number;
}

/** The sum behind `ifIndependent`, where it is short enough to check on paper. */
function writtenOut({ gate }: ModelEvent, inputs: readonly number[]): string | undefined {
  if (inputs.length < 2 || inputs.length > MOST_WRITTEN) return undefined;
  const figures = inputs.map((each) => formatProbability(each, WORKING));
  const all = figures.map((each) => (each.includes("×") ? `(${each})` : each)).join(" × ");
  const none = figures.map((each) => `(1 − ${each})`).join(" × ");
  if (gate === "and" || gate === "inhibit") return all;
  if (gate === "nand") return `1 − ${all}`;
  if (gate === "or") return `1 − ${none}`;
  if (gate === "nor") return none;
}

const OVER_TIME = {
  frequency:
    "Its frequency counts the moments at which an input comes about and so makes the gate occur: that input's frequency, times the chance that the other inputs let it through just then.",
  unavailability:
    "Its figure is the mean, over the mission, of its probability at each moment. Inputs that age or are tested together are likeliest to be failed at the same moments, so their means cannot simply be combined.",
};

export function explainGate(model: ProjectModel, result: Result, gate: ModelEvent): string[] {
  const ties = dependencies(model, result, gate);
  const own = eventFigure(result, gate.id);
  const inputs = gate.inputs.map((id) => eventFigure(result, id));
  const actsBy = result.events[gate.id]?.acts_by;
  if (isOverTime(result) || inputs.some(({ value }) => value === null))
    return [actsBy ? OVER_TIME[actsBy] : GATES[gate.gate ?? "or"].explanation, ...ties];
  const values = inputs.map(({ value }) => value as number);
  const estimate = inputs.some((input) => input.estimate);
  const plain = formatProbability(ifIndependent(gate, values), { estimate });
  const sum = writtenOut(gate, values);
  const text = sum ? `${sum} ${estimate ? "" : "= "}${plain}` : plain;
  if (!ties.length) {
    const sampling = own.estimate ? " Its own figure is an estimate, and may differ a little." : "";
    return [`Its inputs are independent, so their figures combine to ${text}.${sampling}`];
  }
  return [
    `If its inputs were independent, it would have ${text}. It has ${formatEventFigure(result, gate.id)}, because they are not.`,
    ...ties,
  ];
}
