/** Unfolds the graph of events into the tree of places that is drawn. */

import type { ModelEvent } from "../../api/types";

export interface Events {
  get(id: string): ModelEvent | undefined;
}

/** An event under one of its gates. A gate's inputs are drawn once, so that pair names the place. */
export interface Place {
  key: string;
  event: ModelEvent;
  parent: Place | null;
  children: Place[];
  depth: number;
  /** The second input of an inhibit gate. */
  condition: boolean;
  /** Why the inputs are not drawn here. */
  hidden: "collapsed" | "elsewhere" | "deep" | null;
}

export interface Folding {
  /** Gates from this depth on are collapsed, unless `chosen` says otherwise. */
  depth: number;
  chosen: ReadonlyMap<string, boolean>;
}

export const UNFOLDED: Folding = { depth: Number.POSITIVE_INFINITY, chosen: new Map() };

/** The tidy layout recurses. Deeper levels are reached by focusing on a subtree. */
export const MOST_LEVELS = 200;

// No id holds a line break.
export const placeKey = (gate: string | null | undefined, id: string) => `${gate ?? ""}\n${id}`;

/**
 * Every place below `root`, parents first.
 *
 * A shared subtree is drawn where `homes` has it (gate id → place key), so that it does not jump when
 * it gains a use; failing that, at its highest place.
 */
export function outline(
  events: Events,
  root: string,
  folding: Folding = UNFOLDED,
  homes: ReadonlyMap<string, string> = new Map(),
): Place[] {
  const places: Place[] = [];
  const drawn = new Set<string>();
  const awayFromHome: Place[] = [];

  const add = (id: string, parent: Place | null, condition: boolean) => {
    const event = events.get(id);
    if (!event) return;
    const key = placeKey(parent?.event.id, id);
    const depth = parent ? parent.depth + 1 : 0;
    const hidden = event.inputs.length ? "elsewhere" : null;
    const place: Place = { key, event, parent, children: [], depth, condition, hidden };
    parent?.children.push(place);
    places.push(place);
  };

  const open = (place: Place) => {
    const { id, inputs, gate } = place.event;
    if (drawn.has(id)) return;
    drawn.add(id);
    if (place.depth >= MOST_LEVELS) place.hidden = "deep";
    else if (folding.chosen.get(id) ?? place.depth >= folding.depth) place.hidden = "collapsed";
    else {
      place.hidden = null;
      for (const [index, input] of inputs.entries()) add(input, place, gate === "inhibit" && index === 1);
    }
  };

  add(root, null, false);
  for (let next = 0, waiting = 0; next < places.length || waiting < awayFromHome.length; ) {
    const place = places[next];
    if (!place) {
      open(awayFromHome[waiting++] as Place);
      continue;
    }
    next++;
    if (!place.hidden) continue;
    if ((homes.get(place.event.id) ?? place.key) === place.key) open(place);
    else awayFromHome.push(place);
  }
  return places;
}

export function homesOf(places: readonly Place[]): Map<string, string> {
  const homes = new Map<string, string>();
  for (const place of places) if (place.children.length) homes.set(place.event.id, place.key);
  return homes;
}

const SHOWN_WHOLE = 120;
const SHOWN_OF_LARGE = 60;

/** A small tree opens whole. A large one opens with as many levels as can be taken in. */
export function firstFolding(events: Events, root: string): Folding {
  const seen = new Set([root]);
  let depth = 1;
  let count = 1;
  for (let level = [root], levels = 1; level.length; levels++) {
    const inputs = level.flatMap((id) => events.get(id)?.inputs ?? []);
    count += inputs.length;
    if (count > SHOWN_WHOLE) return { depth, chosen: new Map() };
    if (count <= SHOWN_OF_LARGE) depth = levels;
    level = inputs.filter((id) => !seen.has(id) && seen.add(id));
  }
  return UNFOLDED;
}
