import { Anchor, Text, Title } from "@mantine/core";
import { Link } from "react-router";
import type { ModelEvent } from "../../../shared/api/types";
import { gatesOver } from "../../../shared/model/graph";
import { kindName, partName, treeName } from "../../../shared/model/partNames";
import { tableOf } from "../../../shared/model/projectModel";
import { editorPath, groupPath, measuresPath, partPath } from "../../../shared/project/paths";
import { useProject } from "../../../shared/project/useProject";
import { perform, useCommandContext } from "../commands/allCommands";
import { suggestedMembers } from "../edits/commonCause";
import { useCursor, useSession } from "../session/useEditor";
import { EventRow } from "./EventRow";

const MOST_GATES = 40;
const MOST_OF_A_KIND = 5;

/** Redundant leaves with one model are where a forgotten common cause does most harm. */
function CommonCauseOffer({ event }: { event: ModelEvent }) {
  const context = useCommandContext();
  const model = useProject((state) => state.model);
  const canEdit = useProject((state) => state.canEdit);
  const like = suggestedMembers(model, event, useCursor()?.parent?.event);
  if (!canEdit || like.length < 2) return null;
  return (
    <Text size="xs" c="dimmed">
      {like.length} inputs of {event.gate ? "this" : "its"} gate have the same figures, and are taken to fail
      independently.{" "}
      <Anchor component="button" inherit underline="always" onClick={() => perform("common-cause", context)}>
        Add a common cause…
      </Anchor>
    </Text>
  );
}

/** The other parts of the project that the event belongs to. */
export function Relations({ event }: { event: ModelEvent }) {
  const { treeId } = useSession();
  const projectId = useProject((state) => state.id);
  const model = useProject((state) => state.model);
  const gates = gatesOver(model, event.id);
  const decided = (["initiator", "barrier", "branch"] as const).flatMap((kind) =>
    tableOf(model, kind)
      .toArray()
      .filter((part) => part.event === event.id)
      .slice(0, MOST_OF_A_KIND)
      .map(({ id }) => [
        `Decides the ${kindName(kind)}`,
        partName(model, kind, id),
        partPath(projectId, model, kind, id),
      ]),
  );
  const links = [
    ...decided.filter(([, , path]) => path),
    ...model.trees
      .toArray()
      .filter((tree) => tree.top === event.id && tree.id !== treeId)
      .map((tree) => ["Top of the tree", treeName(model, tree), editorPath(projectId, tree.id)]),
    ...model.groups
      .toArray()
      .filter((group) => group.members.includes(event.id))
      .map((group) => ["In the common-cause group", group.label || group.id, groupPath(projectId, group.id)]),
    ...model.measures
      .toArray()
      .filter((measure) => measure.effects.some((effect) => effect.event === event.id))
      .map((measure) => [
        "Affected by the measure",
        measure.label || measure.id,
        measuresPath(projectId, treeId),
      ]),
  ] as [string, string, string][];

  return (
    <>
      {gates.length > 1 && (
        <section aria-label="Places">
          <Title order={2} fz="xs" fw={500}>
            A repeated event, used under {gates.length} gates
          </Title>
          {gates.slice(0, MOST_GATES).map((id) => {
            const gate = model.events.get(id);
            return gate && <EventRow key={id} event={gate} input={event.id} />;
          })}
          {gates.length > MOST_GATES && <Text size="xs">The key J leads through all of them.</Text>}
        </section>
      )}
      <CommonCauseOffer event={event} />
      {links.map(([relation, name, path]) => (
        <Text key={relation + name + path} size="xs" className="ht-user-text">
          {relation}{" "}
          <Anchor component={Link} to={path} inherit>
            {name}
          </Anchor>
        </Text>
      ))}
      {Object.keys(event.attributes).length > 0 && (
        <Text size="xs" c="dimmed" className="ht-user-text">
          Attributes:{" "}
          {Object.entries(event.attributes)
            .map(([name, value]) => `${name}: ${value}`)
            .join("; ")}
        </Text>
      )}
    </>
  );
}
