/** How a change is marked. Each has a sign, a word and a kind of line, so that none rests on its colour. */

import type { Difference } from "./span";

export const CHANGE_MARKS = {
  added: { text: "+ Added", color: "green", light: "#17663a", dark: "#7fd6a2", dashes: undefined },
  removed: { text: "− Removed", color: "red", light: "#b42318", dark: "#ffa198", dashes: "7 4" },
  changed: { text: "Δ Changed", color: "orange", light: "#9a4408", dark: "#ffb877", dashes: "12 3 3 3" },
  reworded: { text: "¶ Reworded", color: "gray", light: "#566270", dark: "#a0abb8", dashes: "2 3" },
};

export type ChangeMark = keyof typeof CHANGE_MARKS;

export const markOf = ({ change, wording }: Difference): ChangeMark => (wording ? "reworded" : change);
