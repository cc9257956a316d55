/** What lies over the diagram's corners: why it shows what it does, and what to do next. */

import { Anchor, Button, CloseButton, Kbd, Text } from "@mantine/core";
import { Plus } from "lucide-react";
import { useMemo } from "react";
import { useSearchParams } from "react-router";
import { describeFigures } from "../../shared/diagram/nodeFigures";
import { pathDown } from "../../shared/model/graph";
import { eventName } from "../../shared/model/partNames";
import { countOf, HOURS_PER_YEAR } from "../../shared/numbers/format";
import { useProject } from "../../shared/project/useProject";
import { formatShare } from "../../shared/results/eventFigures";
import { isOverTime } from "../../shared/runs/judged";
import { CONTRIBUTION_STOPS } from "../../shared/theme/colors";
import { perform, useCommandContext } from "./commands/allCommands";
import classes from "./Editor.module.css";
import type { EditorState } from "./session/session";
import { useEditor, useScene, useSession } from "./session/useEditor";
import type { LitSet } from "./session/useLinkedView";

const MOST_CRUMBS = 3;

function FocusTrail({ focus }: { focus: string }) {
  const context = useCommandContext();
  const { session } = context;
  const model = useProject((state) => state.model);
  const way = pathDown(model, session.top, focus);
  const gates = way?.slice(1, -1) ?? [];
  const nameOf = (id: string) => eventName(model.events.get(id) ?? { id, label: "" });
  return (
    <nav className={classes.notice} aria-label="Focus">
      <Anchor component="button" inherit onClick={() => perform("unfocus", context)}>
        Whole tree
      </Anchor>
      {gates.length > MOST_CRUMBS && <span>› {gates.length - MOST_CRUMBS} levels</span>}
      {gates.slice(-MOST_CRUMBS).map((id) => (
        <span key={id} className={classes.crumb}>
          ›{" "}
          <Anchor component="button" inherit onClick={() => session.focusOn(id)}>
            {nameOf(id)}
          </Anchor>
        </span>
      ))}
      <b className={classes.crumb}>› {nameOf(focus)}</b>
      {!way && <span>(not part of this tree)</span>}
    </nav>
  );
}

function LitNotice({ set }: { set: LitSet }) {
  const session = useSession();
  const [, setQuery] = useSearchParams();
  return (
    <div className={classes.notice} role="status">
      <b>{set.name}:</b>
      {set.members.map((id) => (
        <Anchor key={id} component="button" inherit onClick={() => session.reveal(id)}>
          {id}
        </Anchor>
      ))}
      {set.name === "Cut set" && !set.lit.has(session.top) && (
        <span>These alone do not cause the top event.</span>
      )}
      <CloseButton size="sm" aria-label="Stop showing this set" onClick={() => setQuery({})} />
    </div>
  );
}

function Legend() {
  const { shares, scheme, stale, result } = useScene();
  const colouring = useEditor((state) => state.colouring);
  const lacksGates = useMemo(
    () =>
      colouring === "contribution" &&
      Object.entries(result?.events ?? {}).some(
        ([id, { kind }]) => kind === "gate" && id !== result?.top && !shares.byEvent.has(id),
      ),
    [colouring, result, shares],
  );
  if (colouring === "none" || !result) return null;
  if (!shares.largest) return <div className={classes.notice}>No event has a {colouring} to show.</div>;
  return (
    <div className={classes.notice}>
      {colouring === "weight" ? "Share of all weights" : "Share of the risk"}
      <span>0</span>
      <span
        className={classes.scale}
        style={{ background: `linear-gradient(90deg, ${CONTRIBUTION_STOPS[scheme]})` }}
      />
      <span className={stale ? "ht-stale" : undefined}>{formatShare(result, shares.largest)}</span>
      {Boolean(shares.floored?.size) && (
        <span>≳ is “at least about”: the share of a cause that acts through that gate alone.</span>
      )}
      {lacksGates && <span>A gate without a percentage was not computed, and may hold any share.</span>}
    </div>
  );
}

/** Over a year, a probability in a box is also the annual one. Any other needs saying. */
function Basis() {
  const { result } = useScene();
  if (!result || (!isOverTime(result) && result.mission_time === HOURS_PER_YEAR)) return null;
  return <div className={classes.notice}>{describeFigures(result)}</div>;
}

function Collapsed() {
  const context = useCommandContext();
  const diagram = useEditor((state) => state.diagram);
  const count = [...diagram.boxes.values()].filter((box) => box.place.hidden === "collapsed").length;
  if (!count) return null;
  return (
    <div className={classes.notice}>
      {countOf(count, "gate")} collapsed
      <Anchor component="button" inherit onClick={() => perform("expand-all", context)}>
        Expand all
      </Anchor>
    </div>
  );
}

const FEW_EVENTS = 6;

const isEmpty = ({ diagram, focus }: EditorState) => {
  const top = diagram.boxes.values().next().value?.place.event;
  return !focus && diagram.boxes.size === 1 && !top?.inputs.length && !top?.model;
};

function FirstCause() {
  const context = useCommandContext();
  const empty = useEditor((state) => isEmpty(state) && !state.typing);
  const canEdit = useProject((state) => state.canEdit);
  if (!empty || !canEdit) return null;
  function start() {
    perform("top", context);
    perform("add-input", context);
  }
  return (
    <section className={`ht-panel ${classes.start}`} aria-label="What to do first">
      <Text size="sm" mb="xs">
        The box above is the top event: the hazard that this tree studies. What can bring it about?
      </Text>
      <Button leftSection={<Plus size={16} />} onClick={start}>
        Add the first cause
      </Button>
    </section>
  );
}

function FirstSteps() {
  const few = useEditor((state) => state.diagram.boxes.size <= FEW_EVENTS && !state.focus && !isEmpty(state));
  const canEdit = useProject((state) => state.canEdit);
  if (!few || !canEdit) return null;
  return (
    <Text className={classes.notice} size="xs" c="dimmed">
      Click an event and a + to add to it, its symbol to choose the gate, or its figure to type a value.
      <Kbd size="xs">?</Kbd> lists the keys.
    </Text>
  );
}

export function Notices({ set }: { set: LitSet | null }) {
  const focus = useEditor((state) => state.focus);
  return (
    <>
      <FirstCause />
      <div className={classes.notices}>
        {focus && <FocusTrail focus={focus} />}
        <Basis />
        {set ? <LitNotice set={set} /> : <Legend />}
        {!set && <Collapsed />}
        <FirstSteps />
      </div>
    </>
  );
}
