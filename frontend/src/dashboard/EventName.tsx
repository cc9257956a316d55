import { useCallback } from "react";
import { Link } from "react-router";
import type { Result } from "../api/types";
import { useProject } from "../project/context";
import { editorPath } from "../project/paths";
import classes from "./dashboard.module.css";
import { modelIds } from "./ranking";
import { useSubject } from "./subject";

/** An event's label as it is now. A common-cause failure, which the model lacks, is named by its members. */
export function useLabels(result: Result | null | undefined): (id: string) => string {
  const events = useProject((state) => state.model.events);
  return useCallback(
    (id) => {
      const members = result?.events[id]?.members?.map((member) => events.get(member)?.label || member);
      if (!members) return events.get(id)?.label ?? result?.events[id]?.label ?? "";
      return members.length === 1 ? `${members[0]} alone` : `Common cause: ${members.join(", ")}`;
    },
    [events, result],
  );
}

export const withLabel = (id: string, label: string) => (label && label !== id ? `${id} ${label}` : id);

export function IdAndLabel({ id, label }: { id: string; label: string }) {
  if (!label || label === id) return id;
  return (
    <>
      <span className={classes.id}>{id}</span> {label}
    </>
  );
}

/** Leads to the event in the diagram. */
export function EventName({ id, result, oneLine }: { id: string; result: Result; oneLine?: boolean }) {
  const { projectId, tree } = useSubject();
  const label = useLabels(result)(id);
  return (
    <Link
      to={editorPath(projectId, tree.id, { event: modelIds(result, [id])[0] })}
      className={oneLine ? `${classes.event} ${classes.oneLine}` : classes.event}
      title={oneLine ? withLabel(id, label) : undefined}
    >
      <IdAndLabel id={id} label={label} />
    </Link>
  );
}
