import type { Measure } from "../api/types";
import { useSubject } from "../dashboard/subject";
import { useProject } from "../project/context";

/** The project's measures that act on a cause of the subject. */
export function useRelevantMeasures(): Measure[] {
  const causes = useSubject().main.result?.events ?? {};
  const measures = useProject((state) => state.model.measures).toArray();
  return measures.filter(({ effects }) => effects.some(({ event }) => Object.hasOwn(causes, event)));
}
