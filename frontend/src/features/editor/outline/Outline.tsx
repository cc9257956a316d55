import { defaultRangeExtractor, useVirtualizer } from "@tanstack/react-virtual";
import { type KeyboardEvent, type MouseEvent, useEffect, useId, useMemo, useRef } from "react";
import type { Box, Diagram } from "../../../shared/diagram/layout";
import type { Place } from "../../../shared/diagram/outline";
import { lookOf, traitsOf } from "../../../shared/diagram/scene";
import { perform, useCommandContext } from "../commands/allCommands";
import { useEditor, useScene } from "../session/useEditor";
import classes from "./Outline.module.css";
import { ROW, Row } from "./Row";

/** Each gate before its inputs, as a list is read. */
function inReadingOrder({ boxes }: Diagram): Box[] {
  const rows = [];
  const waiting = [boxes.values().next().value];
  for (let box = waiting.pop(); box; box = waiting.pop()) {
    rows.push(box);
    for (const input of box.place.children.toReversed()) waiting.push(boxes.get(input.key));
  }
  return rows;
}

/** The diagram as an indented list. The two share their selection, and what is collapsed. */
export function Outline() {
  const context = useCommandContext();
  const { session } = context;
  const scene = useScene();
  const activeId = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const diagram = useEditor((state) => state.diagram);
  const cursor = useEditor((state) => state.selection.at(-1));
  const rows = useMemo(() => inReadingOrder(diagram), [diagram]);
  const active = useMemo(() => rows.findIndex((box) => box.place.key === cursor), [rows, cursor]);
  const virtual = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW,
    overscan: 4,
    // A screen reader must find the active item also while it is scrolled away.
    rangeExtractor: (range) =>
      [...new Set([...defaultRangeExtractor(range), Math.max(active, 0)])].sort((a, b) => a - b),
  });
  useEffect(() => {
    if (active >= 0) virtual.scrollToIndex(active);
  }, [virtual, active]);

  function show(place: Place | null | undefined) {
    const box = place && session.state.diagram.boxes.get(place.key);
    if (!box) return;
    session.set({ selection: [box.place.key] });
    session.camera?.centre(box);
  }

  function toggle(place: Place) {
    if (place.hidden === "elsewhere") return session.reveal(place.event.id);
    if (place.hidden) session.openHere(place);
    else session.fold([place.event.id], true);
    show(place);
  }

  function onKeyDown(event: KeyboardEvent) {
    const place = session.cursor;
    const isOpen = Boolean(place?.children.length);
    const to = (index: number) => () => show(rows[index]?.place);
    const action = {
      ArrowDown: to(active + 1),
      ArrowUp: to(active - 1),
      Home: to(0),
      End: to(rows.length - 1),
      ArrowRight: () => (place?.hidden ? toggle(place) : show(place?.children[0])),
      ArrowLeft: () => (place && isOpen ? toggle(place) : show(place?.parent)),
      Enter: () => session.camera?.takeKeys(),
      F2: () => perform("label", context),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  function onClick(event: MouseEvent) {
    const target = event.target as Element;
    const place = rows[Number(target.closest<HTMLElement>("[data-row]")?.dataset.row)]?.place;
    if (place?.event.inputs.length && target.closest("[data-fold]")) toggle(place);
    else show(place);
  }

  return (
    <div
      ref={scroller}
      className={classes.outline}
      role="tree"
      aria-label="Outline"
      aria-activedescendant={active < 0 ? undefined : activeId}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onClick={onClick}
    >
      <div style={{ position: "relative", height: virtual.getTotalSize() }}>
        {virtual.getVirtualItems().map(({ index, start }) => {
          const box = rows[index];
          if (!box) return null;
          const { place } = box;
          const look = lookOf(scene, box, diagram.direction);
          const siblings = place.parent?.children ?? [place];
          const folds = place.event.inputs.length > 0 && place.hidden !== "elsewhere";
          return (
            <Row
              key={place.key}
              index={index}
              top={start}
              activeId={index === active ? activeId : undefined}
              depth={place.depth}
              siblings={siblings.length}
              position={siblings.indexOf(place) + 1}
              expanded={folds ? !place.hidden : undefined}
              id={place.event.id}
              label={place.event.label}
              symbol={look.symbol}
              share={look.share}
              staleShare={look.staleShare}
              description={traitsOf(box, look)}
            />
          );
        })}
      </div>
    </div>
  );
}
