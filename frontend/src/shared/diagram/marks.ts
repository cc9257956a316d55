/** What a box says under its label: that its event is an enabler, or does not fail independently. */

import type { ModelEvent } from "../api/types";
import { below } from "../model/graph";
import type { ProjectModel } from "../model/projectModel";
import { sharedVariables } from "../model/sharedVariables";

export interface Mark {
  kind: keyof typeof MARK_LEGENDS;
  /** The first that fits is shown, so that no two are cut to look alike. */
  texts: readonly string[];
  /** In full. */
  name: string;
}

export type MarksOf = (event: ModelEvent) => readonly Mark[];

export const MARK_LEGENDS = {
  group: "“CCF” names a common-cause group. Its members can fail together, so their figures do not multiply.",
  variables:
    "“Shares” names the random variables that tie limit states together, so that their figures do not multiply.",
  enabler: "An enabler lets a hazard through, and starts none.",
  change: "“was” and “→” give the value in the revision that is compared with.",
};

const NO_MARKS: readonly Mark[] = [];
const ENABLER: Mark = { kind: "enabler", texts: ["Enabler"], name: "enabler" };

export const unmarked: MarksOf = () => NO_MARKS;

export function marksIn(model: ProjectModel, top: string): MarksOf {
  const ties = new Map<string, Mark>();
  for (const { id, label, members } of model.groups.toArray()) {
    const texts = [label || id, id].map((name) => (name.startsWith("CCF") ? name : `CCF: ${name}`));
    const mark: Mark = { kind: "group", texts, name: `in the common-cause group ${label || id}` };
    for (const member of members) ties.set(member, mark);
  }
  const events = model.variables.size ? below(model.events, [top]).values() : [];
  for (const [id, names] of sharedVariables(model, events)) {
    const all = names.join(", ");
    const texts = [
      `Shares ${all}`,
      names.length > 1 ? `Shares ${names.length} variables` : "Shares a variable",
    ];
    ties.set(id, { kind: "variables", texts, name: `shares ${all} with other limit states` });
  }
  return ({ id, enabler }) => {
    const tie = ties.get(id);
    return tie || enabler ? [...(tie ? [tie] : []), ...(enabler ? [ENABLER] : [])] : NO_MARKS;
  };
}
