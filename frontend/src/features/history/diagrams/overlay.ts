/** A fault tree of one revision with its changes marked, or the two revisions laid over each other. */

import type { ModelEvent } from "../../../shared/api/types";
import type { Place } from "../../../shared/diagram/outline";
import type { Events } from "../../../shared/model/graph";
import type { Correspondence, Difference, SideName } from "../comparison/span";

export type View = SideName | "both";

/** One drawn event, as each revision has it. */
export interface Versions extends Partial<Record<SideName, ModelEvent>> {
  difference?: Difference;
}

/** In the view of both, an event has its later id, and a gate also the inputs that it lost. */
export class Overlay implements Events {
  private readonly gone = new Map<string, string>();

  constructor(
    private readonly sides: { before?: Events; after: Events },
    private readonly parts: Correspondence,
    readonly view: View,
  ) {
    for (const id of parts.ids("before", "event", ({ change }) => change === "removed"))
      this.gone.set(this.drawnId(id), id);
  }

  /** Of an event of the earlier revision, in the view of both. No id holds a tab, and another may have taken this one. */
  private drawnId(old: string): string {
    return this.parts.across("before", "event", old) ?? (this.sides.after.get(old) ? `${old}\t` : old);
  }

  versions(id: string): Versions {
    const removed = this.view === "both" ? this.gone.get(id) : undefined;
    const [side, other] =
      this.view === "before" || removed ? (["before", "after"] as const) : (["after", "before"] as const);
    const own = removed ?? id;
    return {
      [side]: this.sides[side]?.get(own),
      [other]: this.sides[other]?.get(this.parts.across(side, "event", own) ?? ""),
      difference: this.parts.of(side, "event", own),
    };
  }

  get(id: string): ModelEvent | undefined {
    if (this.view !== "both") return this.sides[this.view]?.get(id);
    const { before, after, difference } = this.versions(id);
    if (!before || !difference) return after;
    const inputs = new Set([...(after?.inputs ?? []), ...before.inputs.map((each) => this.drawnId(each))]);
    return { ...(after ?? before), id, inputs: [...inputs] };
  }

  /** What became of the line from a place up to its gate, if that changed. */
  link({ event, parent }: Place): "added" | "removed" | undefined {
    const gate = parent && this.versions(parent.event.id);
    if (!gate?.difference) return undefined;
    const input = this.versions(event.id);
    const [had, has] = (["before", "after"] as const).map((side) =>
      Boolean(gate[side]?.inputs.includes(input[side]?.id ?? "")),
    );
    return had === has ? undefined : has ? "added" : "removed";
  }

  /** Whether a place is no part of the later revision's tree, in the view of both. */
  isCutOff(place: Place): boolean {
    for (let each: Place | null = place; each && this.view === "both"; each = each.parent)
      if (this.link(each) === "removed") return true;
    return false;
  }

  /** The events below `root` that differ, nearest first; the gates above each; and the shortest way to each. */
  survey(root: string) {
    const gatesOver = new Map<string, string[]>([[root, []]]);
    for (const id of gatesOver.keys())
      for (const input of this.get(id)?.inputs ?? [])
        if (!gatesOver.get(input)?.push(id)) gatesOver.set(input, [id]);
    const changed = [...gatesOver.keys()].filter((id) => this.versions(id).difference);
    const holding = new Set(changed.flatMap((id) => gatesOver.get(id) ?? []));
    for (const id of holding) for (const gate of gatesOver.get(id) ?? []) holding.add(gate);
    function gatesTo(id: string): string[] {
      const path = [];
      for (let each = id; each !== root; path.push(each)) each = gatesOver.get(each)?.[0] ?? root;
      return path;
    }
    return { changed, holding, gatesTo };
  }
}
