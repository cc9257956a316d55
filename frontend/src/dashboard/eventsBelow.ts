import type { ModelEvent } from "../api/types";
import type { Table } from "../project/table";

/** An event and all its causes, the nearest first. */
export function eventsBelow(events: Table<ModelEvent>, top: string): ModelEvent[] {
  const ids = new Set([top]);
  for (const id of ids) for (const input of events.get(id)?.inputs ?? []) ids.add(input);
  return [...ids].flatMap((id) => events.get(id) ?? []);
}
