/** The commands that add, change and remove events. */

import type { ModelEvent } from "../../../shared/api/types";
import { type Arrow, boxOf, centre, meaningOf } from "../../../shared/diagram/geometry";
import { footprint } from "../../../shared/diagram/layout";
import type { Place } from "../../../shared/diagram/outline";
import { changeType } from "../../../shared/editing/eventEdits";
import type { Edit } from "../../../shared/editing/gesture";
import { valueName } from "../../../shared/editing/leafValues";
import { type EventType, TYPE_NAMES, typeOf } from "../../../shared/model/eventTypes";
import { freshId } from "../../../shared/model/freshIds";
import { groupPath } from "../../../shared/project/paths";
import { startGroup, suggestedMembers } from "../edits/commonCause";
import { insertGate, move, remove } from "../edits/structure";
import { asUse, type Session } from "../session/session";
import { typeInto, typeNew } from "../session/typing";
import type { Command, Context } from "./command";

const indexOf = (place: Place) => place.parent?.children.indexOf(place) ?? 0;

function addSibling(session: Session, place: Place, offset: number): void {
  if (place.parent) typeNew(session, place.parent, "event", indexOf(place) + offset);
  else typeNew(session, place, "event");
}

function changeSelected(session: Session, change: (event: ModelEvent) => Edit): void {
  const edits = [...new Set(session.selected.map((place) => place.event))].map(change);
  const notes = [...new Set(edits.flatMap((edit) => edit.notes ?? []))];
  session.apply({ operations: edits.flatMap((edit) => edit.operations), notes });
}

function shift(session: Session, place: Place, arrow: Arrow): void {
  const meaning = meaningOf(session.state.diagram, arrow);
  const { parent } = place;
  if (!parent) return;
  const index = indexOf(place);
  const previous = parent.children[index - 1];
  const slot = {
    before: previous && { gate: parent.event.id, index: index - 1 },
    after: { gate: parent.event.id, index: index + 2 },
    gate: parent.parent && { gate: parent.parent.event.id, index: indexOf(parent) + 1 },
    input: previous && { gate: previous.event.id },
  }[meaning];
  if (slot) session.apply(move(session.model, [asUse(place)], slot));
}

function offerTypes(session: Session, place: Place): void {
  const { diagram } = session.state;
  const box = boxOf(diagram, place);
  if (!box || !session.camera) return;
  const area = footprint(box, diagram.direction);
  const beside = {
    x: diagram.direction === "down" ? centre(box).x + 24 : box.x,
    y: box.y + area.height - 32,
  };
  session.set({ menu: { ...session.camera.onScreen(beside), ofTypes: true } });
}

const membersAt = ({ model }: Session, { event, parent }: Place) =>
  suggestedMembers(model, event, parent?.event);

function addCommonCause(place: Place, { session, navigate }: Context): void {
  const id = freshId(session.model.groups, "CCF");
  session.apply(startGroup(id, membersAt(session, place)));
  navigate(groupPath(session.project.getState().id, id, "factors"));
}

const TYPE_KEYS: Record<EventType, string> = {
  or: "O",
  and: "A",
  atleast: "V",
  inhibit: "I",
  xor: "X",
  not: "N",
  nand: "Shift+A",
  nor: "Shift+O",
  basic: "B",
  undeveloped: "U",
  house: "H",
};

const build = { group: "Build", edits: true, menu: true } as const;

export const BUILDING: Command[] = [
  {
    ...build,
    on: "event",
    id: "add-input",
    title: "Add an input",
    keys: ["Tab", "Insert"],
    run: (place, { session }) => typeNew(session, place, "event"),
  },
  {
    ...build,
    on: "event",
    id: "add-sibling",
    title: "Add a sibling",
    keys: ["Enter"],
    run: (place, { session }) => addSibling(session, place, 1),
  },
  {
    ...build,
    on: "event",
    id: "add-sibling-before",
    title: "Add a sibling before",
    keys: ["Shift+Enter"],
    menu: false,
    run: (place, { session }) => addSibling(session, place, 0),
  },
  {
    ...build,
    on: "event",
    id: "reuse",
    title: "Reuse an existing event…",
    keys: ["R"],
    run: (_, { session }) => session.set({ dialog: "reuse" }),
  },
  {
    ...build,
    on: "event",
    id: "add-factor",
    title: "Add a hazard factor",
    keys: ["T"],
    run: (place, { session }) => typeNew(session, place, "factor"),
  },
  {
    ...build,
    on: "event",
    id: "insert-gate",
    title: "Insert a gate above",
    keys: ["G"],
    run: (_, { session }) =>
      session.apply(
        insertGate(session.model, session.treeId, session.subtrees.map(asUse), session.newIds()("G1")),
      ),
  },
  {
    ...build,
    on: "event",
    id: "common-cause",
    title: "Add a common cause…",
    when: (place, { session }) => membersAt(session, place).length > 0,
    run: addCommonCause,
  },
  {
    ...build,
    on: "event",
    id: "label",
    title: "Edit the label",
    keys: ["F2", "L"],
    run: (place, { session }) => typeInto(session, place, "label"),
  },
  {
    ...build,
    on: "event",
    id: "id",
    title: "Change the id",
    keys: ["Shift+F2"],
    menu: false,
    run: (place, { session }) => typeInto(session, place, "id"),
  },
  {
    ...build,
    on: "event",
    id: "value",
    title: "Set the value or threshold",
    keys: ["P", ..."0123456789"],
    when: (place) => valueName(place.event) !== null,
    run: (place, { session }, key) =>
      typeInto(session, place, "value", /\d/.test(key ?? "") ? key : undefined),
  },
  {
    ...build,
    on: "event",
    id: "choose-type",
    title: "Choose the gate or leaf…",
    menu: false,
    run: (place, { session }) => offerTypes(session, place),
  },
  {
    ...build,
    on: "event",
    id: "delete",
    title: "Delete",
    keys: ["Delete", "Backspace"],
    run: (_, { session }) => session.apply(remove(session.model, session.subtrees.map(asUse))),
  },
  ...(["Left", "Right", "Up", "Down"] as const).map(
    (arrow): Command => ({
      ...build,
      on: "event",
      id: `shift-${arrow}`,
      title: `Move the event ${arrow.toLowerCase()}`,
      keys: [`Alt+Arrow${arrow}`],
      menu: false,
      run: (place, { session }) => shift(session, place, arrow.toLowerCase() as Arrow),
    }),
  ),
  ...(Object.entries(TYPE_KEYS) as [EventType, string][]).map(
    ([type, key]): Command => ({
      ...build,
      on: "event",
      group: "Type",
      id: `type-${type}`,
      title: TYPE_NAMES[type],
      keys: [key],
      symbol: type,
      checked: ({ cursor }) => cursor !== undefined && typeOf(cursor.event) === type,
      run: (_, { session }) => changeSelected(session, (event) => changeType(event, type)),
    }),
  ),
];
