import { createStore } from "zustand/vanilla";
import type { ProjectModel } from "../model/projectModel";
import type { Outcome, ProjectState, ProjectStore } from "./store";

const refuse = () =>
  Promise.resolve<Outcome>({
    ok: false,
    code: "refused",
    message: "An old revision is read-only.",
    faults: [],
  });

/** What the pages read of the project, as it stood at a revision. Nothing that is done to it reaches `live`. */
export function frozenStore(live: ProjectStore, model: ProjectModel, revision: number): ProjectStore {
  const { getState, getInitialState, subscribe } = createStore<ProjectState>(() => ({
    ...live.getState(),
    model,
    revision,
    isFrozen: true,
    pending: 0,
    role: "viewer",
    canEdit: false,
    canComment: false,
    canUndo: false,
    canRedo: false,
    people: [],
    selection: [],
    justChanged: new Map(),
    conflicts: [],
  }));
  const edits = { submit: refuse, undo: refuse, redo: refuse, adopt() {}, select() {}, hearOf() {} };
  return { getState, getInitialState, subscribe, ...edits } as unknown as ProjectStore;
}
