import { VisuallyHidden } from "@mantine/core";
import { useWindowEvent } from "@mantine/hooks";
import { ReactFlowProvider } from "@xyflow/react";
import { memo, useEffect, useLayoutEffect, useMemo, useReducer } from "react";
import { useAccount } from "../../shared/api/account";
import { type Scene, sharesOf, withFloors } from "../../shared/diagram/scene";
import { treeName } from "../../shared/model/partNames";
import type { ProjectStore } from "../../shared/project/store";
import { useProject, useProjectStore, useTree } from "../../shared/project/useProject";
import { baseSettings, useChoices } from "../../shared/runs/analysisChoices";
import { useRun } from "../../shared/runs/useRun";
import { useScheme } from "../../shared/theme/colors";
import { chordOf } from "../../shared/ui/shortcuts";
import { Canvas } from "./canvas/Canvas";
import { commandFor, useCommandContext } from "./commands/allCommands";
import { CommandDialogs } from "./commands/CommandDialogs";
import { ContextMenu } from "./commands/CommandMenu";
import { isAvailable, run } from "./commands/command";
import classes from "./Editor.module.css";
import { Notices } from "./Notices";
import { Outline } from "./outline/Outline";
import { SidePanel } from "./panel/SidePanel";
import type { EditorSlots } from "./session/editorSlots";
import { SlotsContext } from "./session/editorSlots";
import { keepPreferences, readPreferences } from "./session/preferences";
import { Session } from "./session/session";
import { SceneContext, SessionContext, useEditor, useSession } from "./session/useEditor";
import { type LitSet, useLinkedView } from "./session/useLinkedView";
import { Toolbar } from "./Toolbar";

/** A look at the dashboard and back leaves the selection and the folding as they were. */
const SESSIONS = new WeakMap<ProjectStore, Map<string, Session>>();

function sessionFor(project: ProjectStore, treeId: string, userId: number): Session {
  const sessions = SESSIONS.get(project) ?? new Map<string, Session>();
  const session =
    sessions.get(treeId) ??
    new Session(project, treeId, userId, readPreferences(project.getState().id, treeId));
  SESSIONS.set(project, sessions.set(treeId, session));
  return session;
}

const MOST_SHOWN_TO_COLLEAGUES = 50;

function shareSelection(session: Session): () => void {
  const share = () =>
    session.project.select(session.selected.slice(-MOST_SHOWN_TO_COLLEAGUES).map((place) => place.event.id));
  share();
  const unsubscribe = session.store.subscribe(share);
  return () => {
    unsubscribe();
    session.project.select([]);
  };
}

const WORK_ANYWHERE = ["Mod+K", "Mod+F"];

/** Keys pressed outside the diagram: a few always count, and arrows lead back while nothing has the focus. */
function PageKeys() {
  const context = useCommandContext();
  useWindowEvent("keydown", (event) => {
    const target = event.target as Element;
    const chord = chordOf(event);
    const command = commandFor(chord);
    // Not letters: a field that a colleague's edit takes away leaves its typist with no focus.
    const adrift = target === document.body && /^(Arrow\w+|Home|\?)$/.test(chord);
    const counts = adrift || WORK_ANYWHERE.includes(chord) || (chord === "?" && target.matches("button, a"));
    if (!counts || event.defaultPrevented || document.querySelector("[aria-modal=true]")) return;
    if (!command || !isAvailable(command, context)) return;
    event.preventDefault();
    context.session.camera?.takeKeys();
    run(command, context, event.key);
  });
  return null;
}

/** It is left alone while only the progress of a run changes. */
const Workspace = memo(function Workspace({ set, onReady }: { set: LitSet | null; onReady(): void }) {
  const tree = useTree();
  const name = useProject((state) => treeName(state.model, tree));
  const showsOutline = useEditor((state) => state.showsOutline);
  return (
    <div className={classes.workspace}>
      <VisuallyHidden component="h1">{name}: diagram</VisuallyHidden>
      <Toolbar />
      <div className={classes.views}>
        {showsOutline && <Outline />}
        <div className={classes.workspace}>
          <ReactFlowProvider>
            <Canvas onReady={onReady} />
          </ReactFlowProvider>
          <Notices set={set} />
        </div>
      </div>
      <CommandDialogs />
      <ContextMenu />
      <PageKeys />
    </div>
  );
});

function Editor() {
  const session = useSession();
  const tree = useTree();
  const [ready, onReady] = useReducer(() => true, false);
  const [choices] = useChoices(tree.top);
  const analysis = useRun({ ...baseSettings(tree.id, undefined, choices), importance: true });
  const set = useLinkedView(session, ready);
  const parents = useProject((state) => state.model.parents);
  const lettering = useEditor((state) => state.lettering);
  const colouring = useEditor((state) => state.colouring);
  const scheme = useScheme();

  useLayoutEffect(() => session.connect(), [session]);
  useEffect(() => shareSelection(session), [session]);
  useEffect(() => keepPreferences(session), [session]);

  const { stale } = analysis;
  const result = analysis.result ?? null;
  const shares = useMemo(
    () => withFloors(sharesOf(result, colouring), result, session.model),
    [result, colouring, session],
  );
  const scene = useMemo<Scene>(
    () => ({ scheme, graph: { parents }, lettering, result, stale, shares, lit: set?.lit ?? null }),
    [scheme, parents, lettering, result, stale, shares, set],
  );

  useLayoutEffect(() => {
    session.scene = scene;
  }, [session, scene]);

  return (
    <SceneContext value={scene}>
      <div className={classes.editor}>
        <Workspace set={set} onReady={onReady} />
        <SidePanel run={analysis} />
      </div>
    </SceneContext>
  );
}

export function EditorPage({ slots }: { slots: EditorSlots }) {
  const tree = useTree();
  return (
    <SessionContext value={sessionFor(useProjectStore(), tree.id, useAccount().id)}>
      <SlotsContext value={slots}>
        <Editor key={tree.id} />
      </SlotsContext>
    </SessionContext>
  );
}
