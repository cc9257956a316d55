import { Checkbox, SimpleGrid, Stack, Text } from "@mantine/core";
import { memo } from "react";
import { DECLARED } from "../../../shared/api/declared";
import type { Gate, ModelEvent } from "../../../shared/api/types";
import { changeType, existing, rename } from "../../../shared/editing/eventEdits";
import { update } from "../../../shared/editing/gesture";
import {
  CATEGORY_NAMES,
  type EventType,
  GATES,
  optionsOf,
  STAGE_NAMES,
  TYPE_NAMES,
  typeOf,
} from "../../../shared/model/eventTypes";
import { inheritedSource } from "../../../shared/model/leafModels";
import type { Fields } from "../../../shared/model/operations";
import { countOf } from "../../../shared/numbers/format";
import { useProject } from "../../../shared/project/useProject";
import { judgedBy } from "../../../shared/runs/judged";
import { NumberField } from "../../../shared/ui/NumberField";
import { SelectField } from "../../../shared/ui/SelectField";
import { TextField } from "../../../shared/ui/TextField";
import { useCursor, useEditor, useScene, useSession } from "../session/useEditor";
import { EventFigures } from "./EventFigures";
import { LeafFields } from "./LeafFields";
import { Relations } from "./Relations";

const MIXED = "mixed";

/** Category and stage, of one event or of many at once. */
function Classification({ events }: { events: readonly ModelEvent[] }) {
  const session = useSession();
  const canEdit = useProject((state) => state.canEdit);
  const select = (field: "category" | "stage", label: string, names: Record<string, string>) => {
    const values = new Set(events.map((event) => event[field] ?? ""));
    const mixed = values.size > 1 ? [{ value: MIXED, label: "Several", disabled: true }] : [];
    return (
      <SelectField
        label={label}
        size="xs"
        disabled={!canEdit}
        data={[...mixed, { value: "", label: "None" }, ...optionsOf(names)]}
        value={mixed.length ? MIXED : [...values][0]}
        onChoose={(value) =>
          session.apply({ operations: events.map(({ id }) => update(id, { [field]: value || null })) })
        }
      />
    );
  };
  return (
    <SimpleGrid cols={2} spacing={6}>
      {select("category", "Category", CATEGORY_NAMES)}
      {select("stage", "Stage", STAGE_NAMES)}
    </SimpleGrid>
  );
}

function GateFields({ event, gate }: { event: ModelEvent; gate: Gate }) {
  const session = useSession();
  const canEdit = useProject((state) => state.canEdit);
  return (
    <>
      <Text size="xs" c="dimmed">
        {GATES[gate].explanation}
      </Text>
      {gate === "atleast" && (
        <NumberField
          label={`Threshold k, of ${countOf(event.inputs.length, "input")}`}
          size="xs"
          optional
          integer
          min={1}
          max={Math.max(1, event.inputs.length)}
          readOnly={!canEdit}
          value={event.k}
          onCommit={(k) => session.apply({ operations: [update(event.id, { k })] })}
        />
      )}
    </>
  );
}

/** The mark changes only a frequency, so only a tree that is judged by one offers it. */
function Enabler({ event }: { event: ModelEvent }) {
  const session = useSession();
  const canEdit = useProject((state) => state.canEdit);
  const { result } = useScene();
  if (!event.enabler && (judgedBy(result) !== "frequency" || event.model?.type === "house")) return null;
  return (
    <Checkbox
      label="Enabler"
      description={DECLARED.kinds.event.fields.enabler.explanation}
      size="xs"
      checked={event.enabler}
      disabled={!canEdit}
      onChange={({ currentTarget }) =>
        session.apply({ operations: [update(event.id, { enabler: currentTarget.checked })] })
      }
    />
  );
}

const TEXT = { size: "xs", dir: "auto" } as const;

/** This and `Notes` take plain values, so that a changed number does not render them again. */
const Naming = memo(function Naming({ id, label, type }: { id: string; label: string; type: EventType }) {
  const session = useSession();
  const readOnly = !useProject((state) => state.canEdit);
  return (
    <>
      <TextField
        {...TEXT}
        readOnly={readOnly}
        label="Label"
        value={label}
        onCommit={(typed) => session.apply({ operations: [update(id, { label: typed.trim() })] })}
      />
      <SimpleGrid cols={2} spacing={6}>
        <TextField
          {...TEXT}
          readOnly={readOnly}
          label="Id"
          value={id}
          onCommit={(typed) => session.apply(rename(session.model, id, typed))}
        />
        <SelectField
          label="Type"
          size="xs"
          disabled={readOnly}
          data={optionsOf(TYPE_NAMES)}
          value={type}
          onChoose={(value) =>
            session.attempt(() => session.apply(changeType(existing(session.model, id), value as EventType)))
          }
        />
      </SimpleGrid>
    </>
  );
});

type NotesProps = Pick<ModelEvent, "id" | "description" | "source"> & { inherited: string | undefined };

const Notes = memo(function Notes({ id, description, source, inherited }: NotesProps) {
  const session = useSession();
  const readOnly = !useProject((state) => state.canEdit);
  const save = (set: Fields<ModelEvent>) => session.apply({ operations: [update(id, set)] });
  const text = { ...TEXT, readOnly, multiline: true };
  return (
    <>
      <TextField
        {...text}
        label="Description"
        value={description}
        onCommit={(description) => save({ description })}
      />
      <TextField
        {...text}
        label="Data source"
        placeholder={inherited}
        value={source}
        onCommit={(source) => save({ source })}
      />
    </>
  );
});

const EventFields = memo(function EventFields({ event }: { event: ModelEvent }) {
  const { id, label, description, source } = event;
  return (
    <Stack gap={6}>
      <Naming id={id} label={label} type={typeOf(event)} />
      {event.gate ? (
        <GateFields event={event} gate={event.gate} />
      ) : (
        <LeafFields key={typeOf(event)} event={event} />
      )}
      <Enabler event={event} />
      <EventFigures event={event} />
      <Classification events={[event]} />
      <Relations event={event} />
      <Notes id={id} description={description} source={source} inherited={inheritedSource(event)} />
    </Stack>
  );
});

export function Inspector() {
  const session = useSession();
  const id = useCursor()?.event.id;
  const several = useEditor((state) => state.selection.length > 1 && state.selection);
  const events = useProject((state) => state.model.events);
  const event = events.get(id ?? "");
  if (several) {
    const selected = [...new Set(session.selected.flatMap((place) => events.get(place.event.id) ?? []))];
    return (
      <Stack gap={6}>
        <Text size="sm">{countOf(selected.length, "event")} selected</Text>
        <Classification events={selected} />
      </Stack>
    );
  }
  return event ? (
    <EventFields key={event.id} event={event} />
  ) : (
    <Text size="sm">Select an event to see its details.</Text>
  );
}
