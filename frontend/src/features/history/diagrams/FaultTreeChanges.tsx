import { Alert, Button, Group, SegmentedControl, Switch, Text } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";
import { useMemo, useState } from "react";
import type { ModelEvent } from "../../../shared/api/types";
import { EventShape, symbolOf, Tag } from "../../../shared/diagram/EventShape";
import { centre, connector, grow, pathThrough } from "../../../shared/diagram/geometry";
import { type Box, type Diagram, layOut } from "../../../shared/diagram/layout";
import { MARK_LEGENDS, marksIn, unmarked } from "../../../shared/diagram/marks";
import { describeFigures } from "../../../shared/diagram/nodeFigures";
import {
  type Folding,
  firstFolding,
  homesOf,
  openOnly,
  outline,
  UNFOLDED,
} from "../../../shared/diagram/outline";
import { describe, lookOf, PALETTES, type Scene, sharesOf } from "../../../shared/diagram/scene";
import { countOf, formatCount } from "../../../shared/numbers/format";
import { isEstimated } from "../../../shared/runs/judged";
import { useScheme } from "../../../shared/theme/colors";
import { CHANGE_MARKS, markOf } from "../comparison/changeMarks";
import { DifferenceTable } from "../comparison/Differences";
import { runAt } from "../comparison/runs";
import { isPair, type Side, type SideName, type Span } from "../comparison/span";
import { areAlike, formerValues, type Results } from "./formerValues";
import { Overlay, type View } from "./overlay";
import type { Picture } from "./pictures";
import { Part, Sheet, useLettering } from "./Sheet";

/** In a large tree, the ways to so many changes are open at first. */
const CHANGES_OPENED = 8;
const MOST_PLACES = 1500;
const MARGIN = 24;
const LINK_WORDS = { added: "+ Put here", removed: "− Taken out" };

function topOf(span: Span, picture: Picture, side: SideName): string | undefined {
  const id = picture[side];
  return picture.kind === "tree" ? span[side]?.model.trees.get(id ?? "")?.top : id;
}

function useResult(span: Span, picture: Picture, side: SideName) {
  const id = picture[side];
  const settings = id === undefined ? undefined : picture.kind === "tree" ? { tree: id } : { top: id };
  return useQuery(runAt(span, side, settings, "diagram")).data?.result ?? null;
}

/** Lines that went lie under the later revision's. Of one that came, only the last stretch is marked. */
function Lines({ diagram, overlay }: { diagram: Diagram; overlay: Overlay }) {
  const scheme = useScheme();
  const boxes = [...diagram.boxes.values()].filter(({ place }) => place.parent);
  const kindOf = ({ place }: Box) => (overlay.isCutOff(place) ? "removed" : overlay.link(place));
  return (["removed", undefined, "added"] as const).map((kind) => (
    <g
      key={kind ?? "kept"}
      fill="none"
      stroke={kind ? CHANGE_MARKS[kind][scheme] : PALETTES[scheme].line}
      strokeWidth={kind === "added" ? 2.6 : 1.3}
      strokeDasharray={kind && CHANGE_MARKS[kind].dashes}
    >
      {boxes
        .filter((box) => kindOf(box) === kind || (!kind && kindOf(box) === "added"))
        .map((box) => (
          <path
            key={box.place.key}
            d={pathThrough(connector(diagram, box).slice(kind === "added" ? -2 : 0))}
          />
        ))}
    </g>
  ));
}

interface DrawingProps {
  span: Span;
  picture: Picture;
  view: View;
  results: Results;
  fit: boolean;
}

function Drawing({ span, picture, view, results, fit }: DrawingProps) {
  const [scheme, lettering] = [useScheme(), useLettering()];
  const side = view === "both" ? "after" : view;
  const { model, revision } = span[side] as Side;
  const root = topOf(span, picture, side) as string;
  const overlay = useMemo(
    () =>
      new Overlay({ before: span.before?.model.events, after: span.after.model.events }, span.parts, view),
    [span, view],
  );
  const { changed, holding, gatesTo } = useMemo(() => overlay.survey(root), [overlay, root]);
  const [chosen, setChosen] = useState<string>();
  const [folding, setFolding] = useState<Folding>(() => {
    const usual = firstFolding(overlay, root);
    return usual === UNFOLDED || !changed.length
      ? usual
      : openOnly(changed.slice(0, CHANGES_OPENED).flatMap((id) => [id, ...gatesTo(id)]));
  });
  const fold = (gates: string[], isCollapsed: boolean) =>
    setFolding({
      ...folding,
      chosen: new Map([...folding.chosen, ...gates.map((id) => [id, isCollapsed] as const)]),
    });

  const diagram = useMemo(() => {
    // A shared subtree is drawn where it still is, and not where it was taken out.
    const places = outline(overlay, root, folding, homesOf(outline(model.events, root, folding)));
    if (places.length > MOST_PLACES) return undefined;
    const standing = marksIn(model, root);
    const former =
      view === "both" ? ({ id }: ModelEvent) => formerValues(overlay.versions(id), results) : unmarked;
    return layOut(places, "down", lettering, [], (event) => [...standing(event), ...former(event)]);
  }, [overlay, root, folding, model, view, results, lettering]);
  if (!diagram) {
    return (
      <Group gap="sm">
        <Text size="sm">
          This would draw more than {formatCount(MOST_PLACES)} events, which is the limit here. The revision
          itself shows them.
        </Text>
        <Button
          size="compact-sm"
          variant="default"
          onClick={() => setFolding({ depth: 0, chosen: new Map() })}
        >
          Collapse all
        </Button>
      </Group>
    );
  }

  const scene: Scene = {
    scheme,
    graph: model,
    lettering,
    result: results[side],
    stale: false,
    shares: sharesOf(null, "none"),
    lit: null,
  };
  function draw(box: Box) {
    const { place } = box;
    const { id } = place.event;
    const { [side]: own, before, difference } = overlay.versions(id);
    // The symbol and the figure are those of the real event, which has not the inputs that it lost.
    const real = { ...box, place: { ...place, event: own ?? (before as ModelEvent) } };
    const collapsed = place.hidden === "collapsed" ? place.event.inputs.length : 0;
    const look = {
      ...lookOf(scene, real, "down"),
      collapsed,
      ...(!own && { figure: "", unit: "", uses: 0, unfinished: false }),
    };
    const link = difference && difference.change !== "changed" ? undefined : overlay.link(place);
    const hides = place.hidden !== null && holding.has(id);
    function press() {
      if (difference) setChosen(id);
      if (collapsed || (place.children.length > 0 && (!difference || id === chosen))) fold([id], !collapsed);
    }
    const symbol = symbolOf(look);
    return (
      <Part
        key={place.key}
        {...box}
        name={describe(real, look) + (hides ? ", with changes below" : "")}
        mark={link ?? (difference && markOf(difference))}
        words={link && LINK_WORDS[link] + (difference ? ", Δ" : "")}
        isChosen={id === chosen}
        onPress={difference || collapsed || place.children.length ? press : undefined}
      >
        <EventShape
          {...look}
          {...(overlay.isCutOff(place) && { fill: PALETTES[scheme].band, ink: PALETTES[scheme].dim })}
        />
        {hides && (
          <Tag
            x={symbol.x - 47}
            y={symbol.y}
            text="Δ below"
            fill={PALETTES[scheme].surface}
            colour={CHANGE_MARKS.changed[scheme]}
          />
        )}
      </Part>
    );
  }

  const boxes = [...diagram.boxes.values()];
  const focused = boxes.find(({ place }) => place.event.id === (chosen ?? changed[0] ?? root));
  const at = changed.indexOf(chosen ?? "");
  function step(by: 1 | -1) {
    const id = changed.at((at < 0 && by < 0 ? -1 : at + by) % changed.length) as string;
    fold(gatesTo(id), false);
    setChosen(id);
  }
  const difference = chosen !== undefined && overlay.versions(chosen).difference;
  return (
    <>
      {span.before && (
        <Group gap="xs">
          <Text size="sm" aria-live="polite">
            {changed.length === 0 && "No event of this diagram was edited."}
            {changed.length > 0 &&
              (at < 0
                ? `${countOf(changed.length, "event differs", "events differ")} here.`
                : `Change ${at + 1} of ${formatCount(changed.length)}.`)}
          </Text>
          {changed.length > 0 && (
            <Button.Group>
              <Button size="compact-sm" variant="default" onClick={() => step(-1)}>
                Previous
              </Button>
              <Button size="compact-sm" variant="default" onClick={() => step(1)}>
                Next change
              </Button>
            </Button.Group>
          )}
        </Group>
      )}
      <Sheet
        label={view === "both" ? "Both revisions" : `Revision ${revision}`}
        area={grow(diagram.bounds, MARGIN)}
        focus={focused && centre(focused)}
        fit={fit}
      >
        <Lines diagram={diagram} overlay={overlay} />
        {boxes.map(draw)}
      </Sheet>
      {difference && isPair(span) && (
        <DifferenceTable label="The chosen change" span={span} differences={[difference]} />
      )}
    </>
  );
}

export function FaultTreeChanges({ span, picture }: { span: Span; picture: Picture }) {
  const [before, after] = [useResult(span, picture, "before"), useResult(span, picture, "after")];
  const results = useMemo(() => ({ before, after }), [before, after]);
  const [oldTop, top] = [topOf(span, picture, "before"), topOf(span, picture, "after")];
  const [view, setView] = useState<View>(oldTop && top ? "both" : top ? "after" : "before");
  const [fit, setFit] = useState(false);
  const [from, to] = [span.before?.revision, span.after.revision];
  const shown = results[view === "both" ? "after" : view];
  return (
    <>
      <Group gap="md">
        {oldTop && top && (
          <SegmentedControl
            aria-label="Revision to draw"
            size="xs"
            value={view}
            onChange={(value) => setView(value as View)}
            data={[
              { value: "both", label: "Both" },
              { value: "before", label: `Revision ${from}` },
              { value: "after", label: `Revision ${to}` },
            ]}
          />
        )}
        {span.before && !(oldTop && top) && <Text size="sm">Only revision {top ? to : from} has it.</Text>}
        <Switch
          size="xs"
          label="Fit the width"
          checked={fit}
          onChange={({ target }) => setFit(target.checked)}
        />
      </Group>
      {view === "both" && oldTop && span.parts.across("before", "event", oldTop) !== top && (
        <Alert color="yellow" role="note" py={6} className="ht-user-text">
          The top event was “{oldTop}”, and is now “{top}”. Choose revision {from} to see the former tree.
        </Alert>
      )}
      {view === "both" && before && after && !areAlike(results) && (
        <Alert color="yellow" role="note" py={6}>
          The computed figures of the two are not alike, and so are not set side by side. Revision {from}:{" "}
          {describeFigures(before)} Revision {to}: {describeFigures(after)}
        </Alert>
      )}
      <Drawing key={view} span={span} picture={picture} view={view} results={results} fit={fit} />
      <Text size="xs" c="dimmed">
        {view === "both" && `Revision ${to}, with what it lost on dashed lines. ${MARK_LEGENDS.change} `}
        {shown && `${describeFigures(shown)} `}
        {[before, after].some(isEstimated) &&
          "≈ marks an estimate, and two of those can differ by chance alone. "}
        Click a gate to open or collapse it{span.before && ", and a marked event for its old and new values"}.
      </Text>
    </>
  );
}
