import type { Tree } from "../api/types";
import { homeOf, standInOf } from "../model/forks";
import type { ProjectModel } from "../model/projectModel";

function query(values: Record<string, string | undefined>): string {
  const given = Object.entries(values).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return given.length ? `?${new URLSearchParams(given)}` : "";
}

/** The project as it is now, also from a page of an old revision. */
export const currentPath = (projectId: string) => `/projects/${projectId}`;

export const revisionPath = (projectId: string, revision: number) =>
  `${currentPath(projectId)}/revisions/${revision}`;

export const comparisonPath = (projectId: string, from: number, to: number) =>
  `${currentPath(projectId)}/history/compare?from=${from}&to=${to}`;

/** On a page of an old revision it is that revision's, so that no link slips into the current model. */
export function projectPath(projectId: string): string {
  const [, id, revision] =
    /^\/projects\/([^/]+)\/revisions\/(\d+)/.exec(globalThis.location?.pathname ?? "") ?? [];
  return id === projectId ? revisionPath(projectId, Number(revision)) : currentPath(projectId);
}

/** A page of the project, at a revision; without one, as it is now. */
export const atRevision = (path: string, revision?: number) =>
  path.replace(/^\/projects\/([^/?]+)(\/revisions\/\d+)?/, (_, id) =>
    revision === undefined ? currentPath(id) : revisionPath(id, revision),
  );

const treePath = (projectId: string, treeId: string) =>
  `${projectPath(projectId)}/trees/${encodeURIComponent(treeId)}`;

export function editorPath(
  projectId: string,
  treeId: string,
  { event, cut, path }: { event?: string; cut?: readonly string[]; path?: readonly string[] } = {},
): string {
  return `${treePath(projectId, treeId)}/edit${query({ event, cut: cut?.join(","), path: path?.join(",") })}`;
}

export const dashboardPath = (projectId: string, treeId: string, top?: string, view?: string) =>
  `${treePath(projectId, treeId)}/dashboard${query({ top, view })}`;

export const groupPath = (projectId: string, group: string, field?: string) =>
  `${projectPath(projectId)}/data/groups${query({ group, field })}`;

export const measuresPath = (projectId: string, treeId: string) => `${treePath(projectId, treeId)}/measures`;

/** The tree whose top is nearest above an event. */
export function treeOf(model: ProjectModel, eventId: string): Tree | undefined {
  const byTop = new Map(
    model.trees
      .toArray()
      .toReversed()
      .map((tree) => [tree.top, tree]),
  );
  const above = new Set([eventId]);
  for (const id of above) {
    if (byTop.has(id)) return byTop.get(id);
    for (const parent of model.parents.get(id) ?? []) above.add(parent);
  }
  return undefined;
}

/** Where to see an event: in a tree if one holds it, and otherwise in the table of events. */
export function eventPath(projectId: string, model: ProjectModel, eventId: string): string {
  const tree = treeOf(model, eventId);
  if (tree) return editorPath(projectId, tree.id, { event: eventId });
  const part = standInOf(model, eventId);
  const inEventTree = part && partPath(projectId, model, part.kind, part.id);
  return inEventTree ?? `${projectPath(projectId)}/events${query({ event: eventId })}`;
}

/** `shown` names the selected part by its kind, and as `after` the initiator whose figures to show. */
export function eventTreePath(
  projectId: string,
  eventTreeId: string,
  shown: Record<string, string | undefined> = {},
  view: "edit" | "bow-tie" | "lopa" = "edit",
): string {
  return `${projectPath(projectId)}/event-trees/${encodeURIComponent(eventTreeId)}/${view}${query(shown)}`;
}

export const riskPath = (projectId: string) => `${projectPath(projectId)}/risk`;

export const consequencePath = (
  projectId: string,
  id: string,
  view: "dashboard" | "measures" = "dashboard",
) => `${riskPath(projectId)}/${encodeURIComponent(id)}/${view}`;

/** Where to see an event, or a part of the event trees. */
export function partPath(
  projectId: string,
  model: ProjectModel,
  kind: string,
  id: string,
): string | undefined {
  if (kind === "event") return model.events.has(id) ? eventPath(projectId, model, id) : undefined;
  if (kind === "consequence") return model.consequences.has(id) ? consequencePath(projectId, id) : undefined;
  const home = homeOf(model, kind, id);
  return home && eventTreePath(projectId, home, { [kind]: id });
}
