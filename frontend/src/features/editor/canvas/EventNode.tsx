import type { Node, NodeProps } from "@xyflow/react";
import { createContext, memo, use } from "react";
import { useShallow } from "zustand/react/shallow";
import { EventShape, footOf, symbolOf, Tag, tagWidth } from "../../../shared/diagram/EventShape";
import { BOX, type Box, footprint, type Point, SYMBOL } from "../../../shared/diagram/layout";
import { placeKey } from "../../../shared/diagram/outline";
import { describe, lookOf, PALETTES } from "../../../shared/diagram/scene";
import { valueName } from "../../../shared/editing/leafValues";
import { gapCodeOf } from "../../../shared/model/gaps";
import type { Colleague } from "../../../shared/project/store";
import { useProject } from "../../../shared/project/useProject";
import { personColor } from "../../../shared/theme/colors";
import { DRAFT } from "../session/session";
import { useEditor, useScene } from "../session/useEditor";
import classes from "./Canvas.module.css";

export type PlaceNode = Node<{ box: Box }, "event">;

/** Event id → the number of its open comment threads. */
export const ThreadCounts = createContext<ReadonlyMap<string, number>>(new Map());

/** A context, since a subscription for each event would slow a pan. */
export const CanEdit = createContext(false);

function Ring({ box, gap, colour, width = 2 }: { box: Box; gap: number; colour: string; width?: number }) {
  return (
    <rect
      x={-gap}
      y={-gap}
      width={box.width + 2 * gap}
      height={box.height + 2 * gap}
      rx={(box.oval ? 54 : 4) + gap}
      ry={(box.oval ? Math.min(box.height / 2, 36) : 4) + gap}
      fill="none"
      stroke={colour}
      strokeWidth={width}
    />
  );
}

const Colleagues = memo(function Colleagues({ box }: { box: Box }) {
  const { id } = box.place.event;
  const users = useProject(
    useShallow((state) =>
      state.people.filter((person) => person.selection.includes(id)).map((person) => person.user),
    ),
  );
  if (!users[0]) return null;
  const colour = personColor(users[0].id);
  const names = [...new Set(users.map((user) => user.name))].join(", ");
  return (
    <g>
      <Ring box={box} gap={5} colour={colour} />
      <Tag x={tagWidth(names) / 2 - 6} y={-13} text={names} fill={colour} colour="#ffffff" />
    </g>
  );
});

/** A colleague's change shows on its event, or on the collapsed gate that hides it. */
function Change({ box, user }: { box: Box; user: Colleague["user"] }) {
  const colour = personColor(user.id);
  const text = `Changed by ${user.name}`;
  return (
    <g>
      <g opacity={0.45}>
        <Ring box={box} gap={4} colour={colour} width={8} />
      </g>
      <Tag x={tagWidth(text) / 2 - 6} y={-13} text={text} fill={colour} colour="#ffffff" />
    </g>
  );
}

function figureCommand({ place: { event } }: Box, canEdit: boolean): string | undefined {
  const gap = gapCodeOf(event);
  if (event.gate && !gap) return "explain";
  if (!canEdit) return undefined;
  if (gap === "no-inputs" || gap === "no-condition") return "add-input";
  return valueName(event) ? "value" : "inspect";
}

/** The figure and the symbol, as things to click. */
const Targets = memo(function Targets({ box, x, y, isTransfer }: Point & { box: Box; isTransfer: boolean }) {
  const canEdit = use(CanEdit);
  const command = figureCommand(box, canEdit);
  return (
    <g fill="transparent">
      {command && (
        <rect
          className={command === "value" ? classes.typable : undefined}
          x={8}
          y={box.height - BOX.figureRow - 3 - (box.oval ? BOX.unitRow : 0)}
          width={box.width - 16}
          height={BOX.figureRow + 1}
          rx={3}
          data-command={command}
        />
      )}
      {canEdit && !box.oval && !isTransfer && (
        <circle className={classes.symbol} cx={x} cy={y} r={SYMBOL.size / 2 + 2} data-command="choose-type" />
      )}
    </g>
  );
});

export function EventNode({ data: { box } }: NodeProps<PlaceNode>) {
  const { key, event, children } = box.place;
  const scene = useScene();
  const threads = use(ThreadCounts).get(event.id);
  const { direction, selected, twin, moving, changer } = useEditor(
    useShallow(({ diagram, selection, moving, changed }) => ({
      changer: changed.get(event.id),
      direction: diagram.direction,
      selected: selection.includes(key),
      twin: diagram.boxes.get(selection.at(-1) ?? "")?.place.event.id === event.id,
      moving: moving.some(({ gate, id }) => placeKey(gate, id) === key),
    })),
  );
  const palette = PALETTES[scene.scheme];
  const plain = lookOf(scene, box, direction);
  const look = event.id === DRAFT ? { ...plain, figure: "", unit: "" } : plain;
  const area = footprint({ ...box, x: 0, y: 0 }, direction);
  return (
    <svg
      className={classes.event}
      width={box.width}
      height={box.height}
      role="img"
      aria-label={event.id === DRAFT ? "New event" : describe(box, look)}
      aria-current={selected || undefined}
      data-place={key}
      data-moving={moving || undefined}
    >
      {box.lines.at(-1)?.endsWith("…") && <title>{event.label}</title>}
      <rect {...area} fill="transparent" />
      {twin && !selected && (
        <g strokeDasharray="3 3">
          <Ring box={box} gap={3} colour={palette.accent} />
        </g>
      )}
      {selected && (
        <g className={classes.selected}>
          <Ring box={box} gap={2} colour={palette.accent} />
        </g>
      )}
      {changer ? <Change box={box} user={changer} /> : <Colleagues box={box} />}
      <EventShape {...look} />
      {event.id !== DRAFT && (
        <Targets box={box} {...symbolOf(look)} isTransfer={look.symbol === "transfer"} />
      )}
      {children.length > 0 && (
        <g className={classes.onHover}>
          <Tag
            {...footOf(look)}
            text="−"
            fill={palette.surface}
            colour={palette.dim}
            command="fold"
            hint="Collapse"
          />
        </g>
      )}
      {threads && (
        <Tag
          x={box.width - 12}
          y={box.height}
          text={`❝${threads}`}
          fill={palette.surface}
          colour={palette.warning}
          command="comments"
          hint="Open comment threads"
        />
      )}
    </svg>
  );
}
