/** The pages of a project, by the work that they serve. */

import { isLimitState } from "../../shared/model/eventTypes";
import { hasEventTrees } from "../../shared/model/forks";
import type { ProjectModel } from "../../shared/model/projectModel";

export interface PageEntry {
  path: string;
  label: string;
  /** A page with this is listed only where it holds. */
  isNeeded?: (model: ProjectModel) => boolean;
  /** While it is not needed, this is its entry in the menu of what can be added. */
  offer?: string;
}

export interface Work {
  label: string;
  pages: readonly PageEntry[];
}

const hasLimitStates = (model: ProjectModel) =>
  model.variables.size + model.definitions.size > 0 || model.events.some(isLimitState);

export const PROJECT_WORK: readonly Work[] = [
  {
    label: "Model",
    pages: [
      { path: "trees", label: "Trees" },
      {
        path: "event-trees",
        label: "Event trees",
        isNeeded: hasEventTrees,
        offer: "Event trees, bow-ties and LOPA",
      },
      { path: "events", label: "Events" },
      { path: "limit-states", label: "Limit states", isNeeded: hasLimitStates, offer: "Limit states" },
      { path: "data", label: "Data" },
    ],
  },
  {
    label: "Results",
    pages: [
      { path: "", label: "Overview" },
      { path: "risk", label: "Risk", isNeeded: hasEventTrees },
      { path: "runs", label: "Runs" },
    ],
  },
  {
    label: "Review",
    pages: [
      { path: "comments", label: "Comments" },
      { path: "reviews", label: "Reviews" },
      { path: "history", label: "History" },
      { path: "members", label: "Members" },
    ],
  },
];

export const LIBRARY_PAGES: readonly PageEntry[] = [
  { path: "", label: "Entries" },
  { path: "history", label: "History" },
  { path: "members", label: "Members" },
  { path: "settings", label: "Settings" },
];

/** Where a click on the work's name leads. */
export function firstPage({ pages }: Work, model: ProjectModel): string {
  const path = pages[0]?.path ?? "";
  return path === "trees" && model.trees.size === 0 && hasEventTrees(model) ? "event-trees" : path;
}
